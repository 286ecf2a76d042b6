#pragma once
// The bodies of probes/hot_wire.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/detail/law_on_packs.hpp>
#include <aerometry/probes/hot_wire.hpp>
#include <aerometry/uncertainty/line_fit.hpp>

#include <cmath>
#include <utility>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE calibration calibrate_king(std::string label, const measured_numbers& voltages,
                                            const measured_numbers& speeds) {
  constexpr double usual_exponent = 0.45;
  detail::require(voltages.size() == speeds.size(), "the columns of ", label,
                  " must be equally long");
  measured_list x;
  measured_list y;
  std::vector<double> powers;
  std::vector<double> squares;
  for (std::size_t i = 0; i < speeds.size(); ++i) {
    detail::require_non_negative(speeds.values()[i], "a speed of ", label);
    if (speeds.values()[i] > 0) {
      x.push_back(voltages[i]);
      y.push_back(speeds[i]);
      powers.push_back(std::pow(speeds.values()[i], usual_exponent));
      squares.push_back(square(voltages.values()[i]));
    }
  }
  const auto line = fit_line(powers, squares);
  detail::require(line.slope() > 0, "King's law needs a voltage that rises with the speed");
  calibration_law law(
      []<class T>(std::span<const T> voltage, std::span<const T> p, const T& misfit) {
        return king_speed<T>(square(voltage[0]) - misfit, p[0], p[1], p[2]);
      },
      {line.intercept().value(), line.slope().value(), usual_exponent});
  law.on_rows = detail::on_packs([]<class T>(std::span<const T> voltage, auto p) {
    const T power = detail::king_power<T>(voltage[0] * voltage[0], p[0], p[1]);
    return select(power > T(0.0), detail::exp(detail::log(power) * (1 / p[2])), T(0.0));
  });
  law.misfit = [](auto voltage, auto p, const auto& speed) {
    return square(voltage[0]) - p[0] - p[1] * pow(speed, p[2]);
  };
  return {std::move(label), std::move(law), {x}, {y}};
}

}  // namespace aerometry
