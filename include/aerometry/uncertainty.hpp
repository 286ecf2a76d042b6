#pragma once
// The uncertainty engine: inputs, propagation, budgets, Monte Carlo and fits.

#include <aerometry/numeric/roots.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/uncertainty/asymmetric.hpp>
#include <aerometry/uncertainty/black_box.hpp>
#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/fit.hpp>
#include <aerometry/uncertainty/format.hpp>
#include <aerometry/uncertainty/instrument.hpp>
#include <aerometry/uncertainty/line_fit.hpp>
#include <aerometry/uncertainty/linear_algebra.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/measured_numbers.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>
#include <aerometry/uncertainty/parse.hpp>
#include <aerometry/uncertainty/planning.hpp>
#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>
#include <aerometry/uncertainty/rows.hpp>
#include <aerometry/uncertainty/sample_summary.hpp>
#include <aerometry/uncertainty/series.hpp>
#include <aerometry/uncertainty/source.hpp>
#include <aerometry/uncertainty/student_limit.hpp>
#include <aerometry/uncertainty/surface_fit.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <iomanip>  // programs written for release 0.1 may rely on getting it here
