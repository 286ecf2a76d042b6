#pragma once
// What the points of a test show of a column, beyond what the screen sees in its rows alone.

#include <aerometry/lab/detail/reduction/points_section.hpp>

namespace aerometry::lab::detail {

class column_stillness {
 public:
  /// Looks at the points from `first` on.
  void take(const log_column& column, const test_points& points, std::size_t first);

  /// A warning if the column is still at some points though noisy at others, as a dead or railed
  /// channel is; if it piles up at its extreme; or if it hops between two steps that its stated
  /// errors do not hold.
  [[nodiscard]] diagnostic_list doubts(const log_column& column) const;

 private:
  std::vector<std::string> still_;
  std::size_t noisy_ = 0;
  std::size_t moving_ = 0;
  std::size_t dithering_ = 0;      ///< points that hop over three steps or more
  std::size_t longest_still_ = 0;  ///< in rows
  std::vector<std::string> piled_;
  double step_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/still_columns.inl>
#endif
