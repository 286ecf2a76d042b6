#pragma once
// Arithmetic on measured_arrays, element by element, in time and memory that are linear in their
// length.
//
//   const measured_array speeds = sqrt(2.0 * pressures / density);
//
// Each step keeps an array of its own, so propagate_rows is quicker for a long equation.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/rows.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <ostream>
#include <vector>

namespace aerometry {

namespace detail {

template <class T>
concept uncertain_array = std::same_as<T, measured_array>;

/// One is an array, and the other an array of its length or a single quantity.
template <class A, class B>
concept array_pair = (uncertain_array<A> && (uncertain_array<B> || quantity<B>)) ||
                     (quantity<A> && uncertain_array<B>);

}  // namespace detail

#define AEROMETRY_OF_PAIRS(name, result)                                              \
  /** Element by element; one operand may be a single quantity. */                    \
  template <class A, class B>                                                         \
    requires detail::array_pair<A, B>                                                 \
  [[nodiscard]] measured_array name(const A& a, const B& b) {                         \
    return propagate_rows([](const auto& x, const auto& y) { return result; }, a, b); \
  }
AEROMETRY_OF_PAIRS(operator+, x + y)
AEROMETRY_OF_PAIRS(operator-, x - y)
AEROMETRY_OF_PAIRS(operator*, x* y)
AEROMETRY_OF_PAIRS(operator/, x / y)
AEROMETRY_OF_PAIRS(pow, pow(x, y))
AEROMETRY_OF_PAIRS(hypot, hypot(x, y))
AEROMETRY_OF_PAIRS(atan2, atan2(x, y))
AEROMETRY_OF_PAIRS(fmin, fmin(x, y))
AEROMETRY_OF_PAIRS(fmax, fmax(x, y))
AEROMETRY_OF_PAIRS(fmod, fmod(x, y))
AEROMETRY_OF_PAIRS(remainder, remainder(x, y))
AEROMETRY_OF_PAIRS(copysign, copysign(x, y))
#undef AEROMETRY_OF_PAIRS

#define AEROMETRY_IN_PLACE(name, op)                    \
  /** Replaces the array by the result. */              \
  template <class B>                                    \
    requires detail::array_pair<measured_array, B>      \
  measured_array& name(measured_array& a, const B& b) { \
    return a = a op b;                                  \
  }
AEROMETRY_IN_PLACE(operator+=, +)
AEROMETRY_IN_PLACE(operator-=, -)
AEROMETRY_IN_PLACE(operator*=, *)
AEROMETRY_IN_PLACE(operator/=, /)
#undef AEROMETRY_IN_PLACE

#define AEROMETRY_OF_EACH(name, result)                             \
  /** Element by element. */                                        \
  template <detail::uncertain_array A>                              \
  [[nodiscard]] measured_array name(const A& a) {                   \
    return propagate_rows([](const auto& x) { return result; }, a); \
  }
AEROMETRY_OF_EACH(operator+, x)
AEROMETRY_OF_EACH(operator-, -x)
AEROMETRY_OF_EACH(abs, abs(x))
AEROMETRY_OF_EACH(fabs, fabs(x))
AEROMETRY_OF_EACH(sqrt, sqrt(x))
AEROMETRY_OF_EACH(cbrt, cbrt(x))
AEROMETRY_OF_EACH(exp, exp(x))
AEROMETRY_OF_EACH(exp2, exp2(x))
AEROMETRY_OF_EACH(expm1, expm1(x))
AEROMETRY_OF_EACH(log, log(x))
AEROMETRY_OF_EACH(log2, log2(x))
AEROMETRY_OF_EACH(log10, log10(x))
AEROMETRY_OF_EACH(log1p, log1p(x))
AEROMETRY_OF_EACH(sin, sin(x))
AEROMETRY_OF_EACH(cos, cos(x))
AEROMETRY_OF_EACH(tan, tan(x))
AEROMETRY_OF_EACH(asin, asin(x))
AEROMETRY_OF_EACH(acos, acos(x))
AEROMETRY_OF_EACH(atan, atan(x))
AEROMETRY_OF_EACH(sinh, sinh(x))
AEROMETRY_OF_EACH(cosh, cosh(x))
AEROMETRY_OF_EACH(tanh, tanh(x))
AEROMETRY_OF_EACH(asinh, asinh(x))
AEROMETRY_OF_EACH(acosh, acosh(x))
AEROMETRY_OF_EACH(atanh, atanh(x))
AEROMETRY_OF_EACH(erf, erf(x))
AEROMETRY_OF_EACH(erfc, erfc(x))
AEROMETRY_OF_EACH(tgamma, tgamma(x))
AEROMETRY_OF_EACH(lgamma, lgamma(x))
AEROMETRY_OF_EACH(floor, floor(x))
AEROMETRY_OF_EACH(ceil, ceil(x))
AEROMETRY_OF_EACH(round, round(x))
AEROMETRY_OF_EACH(trunc, trunc(x))
#undef AEROMETRY_OF_EACH

/// The elements from `first` up to `end`, which is left out, in steps of `step`.
[[nodiscard]] inline measured_array slice(const measured_array& elements, std::size_t first,
                                          std::size_t end, std::size_t step = 1) {
  detail::require(first <= end && end <= elements.size() && step > 0, "the slice from ", first,
                  " to ", end, " in steps of ", step, " does not fit an array of ",
                  elements.size());
  std::vector<std::size_t> positions((end - first) / step + ((end - first) % step > 0 ? 1 : 0));
  for (std::size_t k = 0; k < positions.size(); ++k) {
    positions[k] = first + k * step;
  }
  return take(elements, positions);
}

/// As [1.0 ± 0.1, 2.0 ± 0.1]. Of a long array, only the ends.
inline std::ostream& operator<<(std::ostream& out, const measured_array& elements) {
  constexpr std::size_t at_each_end = 3;
  constexpr std::size_t longest = 10;
  out << '[';
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (i == at_each_end && elements.size() > longest) {
      out << ", ...";
      i = elements.size() - at_each_end;
    }
    out << (i > 0 ? ", " : "") << elements[i];
  }
  return out << ']';
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
