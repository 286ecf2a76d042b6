#pragma once
// The independent ways in which a set of quantities can be in error. Monte Carlo draws along
// them, and the linearity check steps along them.

#include <aerometry/uncertainty/measured.hpp>

#include <span>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// One standard deviation of one independent error moves these quantities by these amounts.
struct error_direction {
  std::string label;  ///< the inputs that it acts on
  const source_traits* traits = nullptr;
  std::vector<std::pair<std::size_t, double>> moves;
};

/// Which of the sources that belong to one input alone may be joined into one direction.
enum class joining {
  plain_normal,  ///< those whose sum is normal again
  same_kind,
  all
};

/// The directions of some quantities, which must outlive them.
[[nodiscard]] std::vector<error_direction> error_directions(
    std::span<const measured<double>> quantities, joining rule);

/// Moves a point by so many standard deviations along a direction.
template <class T>
void displace(std::vector<T>& point, const error_direction& direction, const T& deviations) {
  for (const auto& [index, move] : direction.moves) {
    point[index] += deviations * move;
  }
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/directions.inl>
#endif
