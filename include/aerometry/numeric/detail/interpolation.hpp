#pragma once
// Linear interpolation in a table, of any scalar.

#include <aerometry/numeric/detail/function_ref.hpp>

#include <cstddef>

namespace aerometry::detail {

/// How far `place` is from one knot to the next: below 0 or above 1 outside them.
template <class T>
[[nodiscard]] T way_between(const T& start, const T& end, const T& place) {
  return (place - start) / (end - start);
}

/// Exact at both ends.
template <class T, class Way>
[[nodiscard]] T between(const T& start, const T& end, const Way& way) {
  return (1.0 - way) * start + way * end;
}

/// The segment of a table that holds a place; beyond the table, the nearest one.
struct table_segment {
  std::size_t end = 1;  ///< the knot that ends it
  double way = 0;
};

/// There are two knots or more, knot(0) to knot(count - 1), which all rise or all fall.
[[nodiscard]] table_segment segment_at(double place, std::size_t count,
                                       function_ref<double(std::size_t)> knot);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/interpolation.inl>
#endif
