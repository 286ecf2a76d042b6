#pragma once
// Duals, complex numbers, SIMD, solvers and unit literals.

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/cmath.hpp>
#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/diagnostic.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/exceptions.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/numeric/lookup.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/numeric/roots.hpp>
#include <aerometry/numeric/sample_source.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/numeric/simd.hpp>
#include <aerometry/numeric/units.hpp>
