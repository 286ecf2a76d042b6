#pragma once

#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE spacing spacing_of(const growing_column& times) {
  const std::size_t n = times.size();
  spacing found{(times[n - 1] - times[0]) / static_cast<double>(n - 1), 0, {}};
  std::array<double, 2> worst{-1, -1};  // of a step, and of a position
  std::array<std::size_t, 2> rows{1, 1};
  for (std::size_t i = 1; i < n; ++i) {
    const std::array misses{std::abs(times[i] - times[i - 1] - found.step),
                            std::abs(times[i] - times[0] - static_cast<double>(i) * found.step)};
    for (std::size_t k = 0; k < 2; ++k) {
      if (misses[k] > worst[k]) {
        worst[k] = misses[k];
        rows[k] = i;
      }
    }
  }
  found.jitter = worst[1] / found.step;
  if (!(found.step > 0 && std::isnormal(1 / found.step)) || worst[0] > 0.3 * found.step) {
    found.fault = rows[0];
  } else if (found.jitter > 0.3) {
    found.fault = rows[1];
  }
  return found;
}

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
