#pragma once
// How much of a stated random error stays in the mean of many readings.

#include <aerometry/numeric/units.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// Whether it is an error of rounding, as `resolution` makes one.
[[nodiscard]] inline bool is_rounding(const source_traits& traits) {
  return traits.kind == error_kind::random && traits.shape != distribution::normal &&
         traits.shape < distribution::log_normal;
}

/// The share of the error that readings of this RMS neither show nor average away.
///
/// Noise shows in the readings, unless they are too quiet to have it. Rounding to steps q averages
/// out as exp(-2π² σ²/q²) under Gaussian noise σ (Widrow's quantising theorem). Readings that hop
/// between two steps scatter with next to no noise, so σ² is taken as their variance less q²/6,
/// the most for which the limit still reaches the threshold between those steps.
[[nodiscard]] inline double undithered_share(const component& part, double rms) {
  if (!is_rounding(*part.traits)) {
    return rms < std::abs(part.size) / 2 ? 1 : 0;
  }
  const double step = std::sqrt(12.0) * part.size;
  const double share =
      step != 0 ? std::exp(-2 * pi * pi * std::max(square(rms / step) - 1.0 / 6, 0.0)) : 0;
  constexpr double negligible = 1e-6;
  return share > negligible ? share : 0;
}

}  // namespace aerometry::detail
