#pragma once
// Linear interpolation in a table, of any scalar.

#include <aerometry/numeric/detail/function_ref.hpp>

#include <boost/iterator/counting_iterator.hpp>

#include <algorithm>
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
[[nodiscard]] inline table_segment segment_at(double place, std::size_t count,
                                              function_ref<double(std::size_t)> knot) {
  const double sense = knot(1) > knot(0) ? 1 : -1;
  using index = boost::counting_iterator<std::size_t>;
  const std::size_t end = *std::partition_point(
      index(1), index(count - 1), [&](std::size_t k) { return sense * knot(k) < sense * place; });
  return {end, way_between<double>(knot(end - 1), knot(end), place)};
}

}  // namespace aerometry::detail
