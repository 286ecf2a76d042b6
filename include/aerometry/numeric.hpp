#pragma once
// Duals, complex numbers, SIMD, solvers and unit literals.

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/batch_group.hpp>
#include <aerometry/numeric/bessel.hpp>
#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/fft.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/numeric/jacobian.hpp>
#include <aerometry/numeric/least_squares.hpp>
#include <aerometry/numeric/matrix.hpp>
#include <aerometry/numeric/memory.hpp>
#include <aerometry/numeric/ode.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/numeric/roots.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/numeric/simd.hpp>
#include <aerometry/numeric/small_vector.hpp>
#include <aerometry/numeric/units.hpp>
