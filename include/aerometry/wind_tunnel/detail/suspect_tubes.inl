#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/scalar.hpp>
#include <aerometry/wind_tunnel/detail/suspect_tubes.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

namespace aerometry::detail {

struct tube_departure {
  double size = 0;
  double deviations = 0;
};

/// From a Gaussian through the three tubes on either side, which is a parabola in the logarithm.
[[nodiscard]] inline tube_departure departure_of(std::size_t tube, std::span<const double> y,
                                                 std::span<const double> deficits, double noise) {
  constexpr std::size_t reach = 3;
  constexpr std::size_t fewest_in_wake = 4;
  const std::size_t first = tube - std::min(tube, reach);
  const std::size_t end = std::min(tube + reach + 1, y.size());
  const auto place = [&](std::size_t i) { return (y[i] - y[tube]) / (y[end - 1] - y[first]); };
  qr_accumulator parabola(3);
  std::size_t used = 0;
  for (std::size_t i = first; i < end; ++i) {
    if (const double d = deficits[i]; i != tube && d > 2 * noise) {
      std::vector row{d, d * place(i), d * square(place(i)), d * std::log(d)};
      parabola.add_row(row);
      ++used;
    }
  }
  if (used < fewest_in_wake) {
    return {};
  }
  const auto p = parabola.solution();
  const auto fitted = [&](std::size_t i) {
    return std::exp(p[0] + place(i) * (p[1] + place(i) * p[2]));
  };
  double squares = 0;
  for (std::size_t i = first; i < end; ++i) {
    squares += i != tube ? square(deficits[i] - fitted(i)) : 0;
  }
  const auto factor = parabola.inverse_factor();
  const double leverage =
      square(fitted(tube)) * (square(factor(0, 0)) + square(factor(0, 1)) + square(factor(0, 2)));
  const double size = std::abs(deficits[tube] - fitted(tube));
  const double scatter = std::max(noise, std::sqrt(squares / static_cast<double>(end - first - 4)));
  return {size, size / (scatter * std::sqrt(1 + leverage))};
}

AEROMETRY_INLINE std::optional<std::size_t> tube_out_of_line(std::span<const double> places,
                                                             std::span<const double> deficits,
                                                             double noise) {
  // In parts of the wake's depth: real wakes are Gaussian to about the first, and less than the
  // second hardly moves the drag.
  constexpr double shape_error = 0.01;
  constexpr double least_departure = 0.08;
  double most_deviations = 6;
  const double depth = std::ranges::max(deficits);
  std::optional<std::size_t> found;
  for (std::size_t i = 1; i + 1 < places.size(); ++i) {
    if (const auto [size, deviations] =
            departure_of(i, places, deficits, std::max(noise, shape_error * depth));
        size > least_departure * depth && deviations > most_deviations) {
      most_deviations = deviations;
      found = i;
    }
  }
  return found;
}

}  // namespace aerometry::detail
