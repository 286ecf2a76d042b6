#pragma once
// The sweeps across which something is fitted or integrated.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

struct sweep {
  std::string ending;                 ///< for the names of its quantities: " at flap = 10 deg"
  std::vector<std::size_t> all;       ///< its points, by their indices
  std::vector<std::size_t> within{};  ///< those between `from` and `to`
};

/// One for each value of the setting's `for_each`, or of the keys besides x.
[[nodiscard]] std::vector<sweep> sweeps_of(const setting& given, const shown_quantity& x,
                                           const point_lookup& lookup,
                                           const std::vector<test_point>& points, job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_sweeps.inl>
#endif
