#pragma once
// The bodies of signal/static_gain.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/signal/static_gain.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE static_gain_estimate estimate_static_gain(const frequency_response& table) {
  detail::require_consistent(table);
  detail::require(table.size() >= 2, "a response needs at least 2 points; it has ", table.size());
  const auto& f = table.frequencies;
  const auto& amplitudes = table.amplitude.values();
  const auto& phases = table.phase.values();
  detail::require_positive(amplitudes(0), "the response's first amplitude");
  std::size_t count = std::min<std::size_t>(table.size(), 3);
  // The trend ends where the phase has moved by 0.3 rad, on the way to a resonance.
  while (count < std::min<std::size_t>(table.size(), 30) && f(count) <= 3 * f(0) &&
         std::abs(phases(count) - phases(0)) < 0.3) {
    ++count;
  }
  struct intercept {
    double value;
    double uncertainty;
  };
  const auto extrapolate = [&](double power, const auto& y) -> intercept {
    detail::qr_accumulator line(2);
    double misses = 0;
    for (std::size_t i = 0; i < count; ++i) {
      std::vector row{1.0, std::pow(f(i) / f(count - 1), power), y(i)};
      line.add_row(row);
      misses += square(row[2]);
    }
    const auto factor = line.inverse_factor();
    const double scatter = count > 2 ? std::sqrt(misses / static_cast<double>(count - 2)) : 0.0;
    return {line.solution()[0], scatter * std::hypot(factor(0, 0), factor(0, 1))};
  };
  const double turns = std::round(phases(0) / pi);
  const bool inverts = std::abs(turns) == 1 && std::abs(phases(0) - turns * pi) < 0.5 &&
                       std::abs(extrapolate(1, phases).value - turns * pi) < 0.2;
  const double sign = inverts ? -1 : 1;
  if (f(0) == 0) {
    return {sign * amplitudes(0), 0, inverts || std::abs(amplitudes(0) - 1) > 1e-9};
  }
  const double first = std::log(amplitudes(0));
  auto [logarithm, scatter] =
      extrapolate(2, [&](std::size_t i) { return std::log(std::max(amplitudes(i), 1e-300)); });
  if (!(scatter < 0.5)) {  // the points are too close together or too noisy to show a trend
    logarithm = first;
    scatter = 0.5;
  }
  // The terms beyond f² are of the order of the phase to the fourth.
  const double beyond = std::pow(phases(0) - (inverts ? turns * pi : 0.0), 4);
  const double doubt = std::hypot(scatter, logarithm - first, beyond);
  return {sign * std::exp(logarithm),
          std::hypot(scatter, (logarithm - first) / 2, std::min(beyond, 0.3)),
          inverts || std::abs(logarithm) > std::max(4 * doubt, 1e-4) ||
              std::abs(first) > std::log(1e3)};
}

}  // namespace aerometry
