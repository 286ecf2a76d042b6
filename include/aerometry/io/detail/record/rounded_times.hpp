#pragma once
// Finds the even clock behind times that were written with too few digits, so that they repeat or
// advance by unequal steps.

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/numeric/interval.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace aerometry::detail {

struct even_clock {
  double start = 0;
  double step = 0;
};

class rounded_times {
 public:
  explicit rounded_times(const growing_column& times) : times_(times) {}

  /// The roundest rate or step that puts every time within its rounding, if there is one.
  [[nodiscard]] std::optional<even_clock> clock();

  /// Whether only their last digit parts them from an even grid. Whole numbers must lie on it.
  [[nodiscard]] bool are_even();

 private:
  /// Finds the last decimal place in use, and the most significant digits. False if the times fall.
  [[nodiscard]] bool find_digits();

  [[nodiscard]] static double leading_place(double time) {
    return std::pow(10.0, std::floor(std::log10(std::abs(time)) + 1e-13));
  }

  /// The unit of a time's last digit, whether decimals or significant digits were counted.
  [[nodiscard]] double place_of(double time) const {
    return time == 0 ? last_place_ : std::max(last_place_, relative_place_ * leading_place(time));
  }

  /// One missing or doubled row also looks like rounding, of a slightly different rate. So the
  /// steps must change often.
  [[nodiscard]] bool rounding_recurs() const;

  /// By least squares through the places where the time changes, at which it is known best.
  [[nodiscard]] double fitted_step() const;

  /// The starts from which this step keeps each time within `slack` units of its last digit.
  [[nodiscard]] interval starts_for(double step, double slack) const;

  const growing_column& times_;
  double last_place_ = HUGE_VAL;
  double relative_place_ = 1;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/rounded_times.inl>
#endif
