#pragma once
// Runs a calibration's curve on SIMD registers.

#include <aerometry/numeric/detail/pack_math.hpp>
#include <aerometry/probes/calibration.hpp>

#include <algorithm>
#include <array>
#include <span>

namespace aerometry::detail {

/// For calibration_law::on_rows. `curve` takes packs of the predictors, and the coefficients.
template <class Curve>
[[nodiscard]] auto on_packs(Curve curve) {
  return [curve](std::span<const std::span<const double>> columns,
                 std::span<const double> coefficients, std::span<double> values) {
    with_best_set([&]<class Set>(Set) {
      using lanes = quadruple_pack<Set>;
      std::array<lanes, max_predictors> at;
      for (std::size_t i = 0; i < values.size(); i += lanes::size) {
        std::ranges::transform(columns, at.begin(),
                               [i](auto column) { return lanes::load(column, i); });
        curve(std::span<const lanes>(at.data(), columns.size()), coefficients).store(values, i);
      }
    });
  };
}

}  // namespace aerometry::detail
