#pragma once
// A range of numbers, for brackets, windows and coverage intervals.

namespace aerometry {

/// A closed range of numbers.
struct interval {
  double low = 0;
  double high = 0;

  /// Whether both ends are the same.
  bool operator==(const interval&) const = default;
};

}  // namespace aerometry
