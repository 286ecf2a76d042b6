#pragma once
// The response of pneumatic tubing.

#include <aerometry/tubing/ambient_change.hpp>
#include <aerometry/tubing/design.hpp>
#include <aerometry/tubing/design_settings.hpp>
#include <aerometry/tubing/dimension_fit.hpp>
#include <aerometry/tubing/end_corrections.hpp>
#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/fit_settings.hpp>
#include <aerometry/tubing/large_changes.hpp>
#include <aerometry/tubing/line.hpp>
#include <aerometry/tubing/line_quality.hpp>
#include <aerometry/tubing/model.hpp>
#include <aerometry/tubing/settling.hpp>
#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/tubing/validity.hpp>
