#pragma once

#include <aerometry/io/detail/record/rounded_times.hpp>
#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/error.hpp>

#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE std::optional<even_clock> rounded_times::clock() {
  if (!find_digits() || !rounding_recurs()) {
    return std::nullopt;
  }
  const double fitted = fitted_step();
  for (int digits = 1; digits <= 12 && fitted > 0; ++digits) {
    for (const double step :
         {1 / round_to_digits(1 / fitted, digits), round_to_digits(fitted, digits)}) {
      // A time that was rounded twice is off by up to 0.55. The last try allows for the error of
      // the fit too.
      const auto starts = starts_for(step, digits < 12 ? 0.5501 : 0.65);
      if (starts.low <= starts.high) {
        return even_clock{std::clamp(times_[0], starts.low, starts.high), step};
      }
    }
  }
  return std::nullopt;
}

AEROMETRY_INLINE bool rounded_times::are_even() {
  constexpr double single_precision = 2e-7;  // in which many programs keep their times
  const auto [step, jitter, fault] = spacing_of(times_);
  if (jitter * step <=
      single_precision * std::max(std::abs(times_[0]), std::abs(times_[times_.size() - 1]))) {
    return true;
  }
  // The step is from the ends, which are rounded too.
  const auto starts = find_digits() && last_place_ < 1 ? starts_for(step, 1) : interval{1, 0};
  return starts.low <= starts.high;
}

AEROMETRY_INLINE bool rounded_times::find_digits() {
  constexpr int most_digits = 14;
  const double largest = std::max(std::abs(times_[0]), std::abs(times_[times_.size() - 1]));
  for (std::size_t i = 0; i < times_.size(); ++i) {
    const double time = times_[i];
    if (i > 0 && !(time >= times_[i - 1])) {
      return false;
    }
    if (time == 0 || (i > 0 && time == times_[i - 1])) {
      continue;
    }
    const double leading = leading_place(time);
    int digits = 1;
    double place = leading;
    for (; digits < most_digits && std::abs(std::remainder(time, place)) > 1e-14 * largest;
         ++digits) {
      place /= 10;
    }
    last_place_ = std::min(last_place_, place);
    relative_place_ = std::min(relative_place_, place / leading);
  }
  return std::isfinite(last_place_);
}

AEROMETRY_INLINE bool rounded_times::rounding_recurs() const {
  std::size_t changes = 0;
  for (std::size_t i = 2; i < times_.size(); ++i) {
    changes += std::abs(times_[i] - 2 * times_[i - 1] + times_[i - 2]) > last_place_ / 2 ? 1U : 0U;
  }
  return changes >= 16;
}

AEROMETRY_INLINE double rounded_times::fitted_step() const {
  qr_accumulator line(2);
  std::vector<double> row;
  for (std::size_t i = 1; i < times_.size(); ++i) {
    if (times_[i] != times_[i - 1]) {
      row = {1, static_cast<double>(i), (times_[i] + times_[i - 1]) / 2 - times_[0]};
      line.add_row(row);
    }
  }
  return line.first_undetermined() == 2 ? line.solution()[1] : 0.0;
}

AEROMETRY_INLINE interval rounded_times::starts_for(double step, double slack) const {
  interval starts{-HUGE_VAL, HUGE_VAL};
  double margin = 0;
  for (std::size_t i = 0; i < times_.size() && starts.low <= starts.high; ++i) {
    margin = i > 0 && times_[i] == times_[i - 1] ? margin : slack * place_of(times_[i]);
    const double start = times_[i] - static_cast<double>(i) * step;
    starts = {std::max(starts.low, start - margin), std::min(starts.high, start + margin)};
  }
  return starts;
}

}  // namespace aerometry::detail
