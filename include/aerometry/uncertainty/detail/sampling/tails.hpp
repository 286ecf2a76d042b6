#pragma once
// The lowest and the highest values of a sample, in order, without sorting the rest.

#include <array>
#include <numeric>
#include <span>
#include <vector>

namespace aerometry::detail {

/// The `count` lowest values, and minus the `count` highest, both sorted. The first draws tell
/// where the tails begin.
[[nodiscard]] std::array<std::vector<double>, 2> sorted_tails(std::span<const double> sample,
                                                              std::size_t count);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/tails.inl>
#endif
