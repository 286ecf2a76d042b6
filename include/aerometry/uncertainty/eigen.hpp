#pragma once
// Makes `measured` and `dual` scalars of Eigen 3.4. No other header includes this one. Include it
// before using them in a matrix, with Eigen on the include path.
//
// Eigen skips work on an element that equals 0, which would lose the error of an uncertain 0. The
// specialisations here tell it apart in dense solves and in LU, Cholesky and Householder QR.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/dual.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <Eigen/Core>

#include <limits>

namespace aerometry::detail {

template <std::floating_point T>
[[nodiscard]] bool is_constant(T /*x*/) {
  return true;
}

template <class T>
[[nodiscard]] bool is_constant(const measured<T>& x) {
  const auto terms = x.gradient().terms();
  return std::all_of(terms.begin(), terms.end(),
                     [](const term& each) { return each.sensitivity == 0; });
}

template <class T, std::size_t N>
[[nodiscard]] bool is_constant(const dual<T, N>& x) {
  return is_constant(x.value()) &&
         std::all_of(x.derivatives().begin(), x.derivatives().end(),
                     [](const T& each) { return each == 0 && is_constant(each); });
}

}  // namespace aerometry::detail

/// @cond
// NOLINTBEGIN(readability-identifier-naming): the names are Eigen's.
template <aerometry::differentiable D>
struct aerometry::detail::eigen_traits<D> : Eigen::GenericNumTraits<D> {
  enum { RequireInitialization = 1, ReadCost = 4, AddCost = 16, MulCost = 16 };
  static D dummy_precision() {
    return Eigen::NumTraits<decltype(aerometry::value_of(D()))>::dummy_precision();
  }
  static constexpr int digits10() { return std::numeric_limits<D>::digits10; }
  static constexpr int digits() { return std::numeric_limits<D>::digits; }
};

namespace Eigen {

template <aerometry::differentiable D, class Operation>
struct ScalarBinaryOpTraits<D, double, Operation> {
  using ReturnType = D;
};

template <aerometry::differentiable D, class Operation>
struct ScalarBinaryOpTraits<double, D, Operation> {
  using ReturnType = D;
};

namespace internal {

/// A reflection is skipped if the squares below the diagonal are at most the smallest normal
/// number. The square of an uncertain 0 is made just more than that.
template <aerometry::differentiable D>
struct abs2_impl<D> {
  static D run(const D& x) {
    return x == 0 && !aerometry::detail::is_constant(x) ? x * x + 4 * std::numeric_limits<D>::min()
                                                        : x * x;
  }
};

/// Substitution without Eigen's test for a right-hand side of 0.
template <class Lhs, class Rhs, int Side, int Mode>
  requires aerometry::differentiable<typename Rhs::Scalar>
struct triangular_solver_selector<Lhs, Rhs, Side, Mode, NoUnrolling, 1> {
  static void run(const Lhs& lhs, Rhs& rhs) {
    constexpr bool forward = ((Mode & Lower) != 0) == (Side == OnTheLeft);
    const Index n = rhs.size();
    for (Index step = 0; step < n; ++step) {
      const Index i = forward ? step : n - 1 - step;
      for (Index j = forward ? 0 : i + 1; j < (forward ? i : n); ++j) {
        rhs(i) -= (Side == OnTheLeft ? lhs(i, j) : lhs(j, i)) * rhs(j);
      }
      if ((Mode & UnitDiag) == 0 && !(rhs(i) == 0 && aerometry::detail::is_constant(rhs(i)))) {
        rhs(i) /= lhs(i, i);
      }
    }
  }
};

}  // namespace internal
}  // namespace Eigen
// NOLINTEND(readability-identifier-naming)

/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
