#pragma once
// Which points of a test repeat one state, and how they differ.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Whether a baseline or a slope takes each file for a configuration of its own.
[[nodiscard]] bool compares_files(const setting& root);

/// The quantities whose values make a state: `repeats` of [points], or else the keys of `by`, with
/// the file if the settings compare files. There are none if repeats are not to be pooled.
[[nodiscard]] std::vector<std::string> names_of_state(const setting& root, const test_plan& plan,
                                                      const point_lookup& lookup);

/// An uneven scatter is pooled over so many neighbouring states.
inline constexpr std::size_t nearby_states = 5;

/// A point of a state that has several.
struct repeat {
  std::size_t index = 0;  ///< among the points
  double direction =
      0;  ///< 1 where the swept quantity has risen to it, -1 where it has fallen, or 0
  std::optional<std::size_t> neighbour{};  ///< the point beside it in its sweep
};

using repeated_state = std::vector<repeat>;

[[nodiscard]] std::vector<repeated_state> repeated_states(const std::vector<test_point>& points,
                                                          const std::vector<std::string>& names,
                                                          const std::string& swept,
                                                          const point_lookup& lookup);

/// How one result scatters within the states.
struct repeat_scatter {
  std::vector<double> residuals;  ///< about the mean of their state, state by state
  std::vector<double> variances;  ///< that each state's points lack, beyond their precision
  double squares = 0;             ///< of the residuals
  double expected = 0;            ///< what the precision makes of that sum
  double dof = 0;

  double least_variance = HUGE_VAL;  ///< beyond the precision, of the state that repeats best
  bool is_uneven = false;  ///< whether some states repeat clearly worse than others, as in stall

  /// `result` is the place among a point's values.
  repeat_scatter(const std::vector<repeated_state>& states, const std::vector<test_point>& points,
                 std::size_t result, const std::string& swept, const point_lookup& lookup);

  /// The part of the residuals that follows a property of the points, which is NaN where they have
  /// none.
  struct trend {
    double slope = 0;
    double squares = 0;
  };
  [[nodiscard]] trend trend_with(const std::vector<repeated_state>& states,
                                 const std::function<double(const repeat&)>& property) const;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/repeat_states.inl>
#endif
