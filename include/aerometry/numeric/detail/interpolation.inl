#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/interpolation.hpp>

#include <boost/iterator/counting_iterator.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE table_segment segment_at(double place, std::size_t count,
                                          function_ref<double(std::size_t)> knot) {
  const double sense = knot(1) > knot(0) ? 1 : -1;
  using index = boost::counting_iterator<std::size_t>;
  const std::size_t end = *std::partition_point(
      index(1), index(count - 1), [&](std::size_t k) { return sense * knot(k) < sense * place; });
  return {end, way_between<double>(knot(end - 1), knot(end), place)};
}

}  // namespace aerometry::detail
