#pragma once

#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE bool mostly_rises(const growing_column& values) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    rises += values[i] > values[i - 1] ? 1U : 0U;
    falls += values[i] < values[i - 1] ? 1U : 0U;
  }
  return rises > 10 * falls;
}

AEROMETRY_INLINE bool are_test_points(const growing_column& times) {
  std::vector<double> steps(times.size() - 1);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = times[i + 1] - times[i];
  }
  std::sort(steps.begin(), steps.end());
  const double median = steps[steps.size() / 2];
  const auto usual = std::count_if(steps.begin(), steps.end(), [&](double step) {
    return std::abs(step - median) < 0.01 * median;
  });
  return median >= 2 && steps.back() - steps.front() > 1.001 &&
         4 * static_cast<std::size_t>(usual) < 3 * steps.size();
}

}  // namespace aerometry::detail
