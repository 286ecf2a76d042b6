#pragma once
// What a balance reads besides the air load: the model's weight, and a zero that drifts (Barlow,
// Rae and Pope, Low-Speed Wind Tunnel Testing, ch. 7).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/wind_tunnel/axes.hpp>
#include <aerometry/wind_tunnel/balance.hpp>

#include <algorithm>
#include <functional>
#include <span>
#include <vector>

namespace aerometry {

/// What one component of a balance measures. One that reads normal force is {body_axis::z, -1}.
struct balance_axis {
  body_axis axis = body_axis::x;
  double sign = 1;
};

/// A balance's loads in body axes; those that it does not measure are 0.
template <real_scalar T>
[[nodiscard]] body_loads<T> to_body_axes(const std::vector<T>& loads,
                                         const std::vector<balance_axis>& axes) {
  detail::require(loads.size() == axes.size(), "there are ", loads.size(), " loads for ",
                  axes.size(), " axes");
  body_loads<T> body;
  for (std::size_t i = 0; i < axes.size(); ++i) {
    body[axes[i].axis] = axes[i].sign * loads[i];
  }
  return body;
}

/// The weight of all that a balance carries.
template <real_scalar T>
struct model_weight {
  T weight{};               ///< W [N]
  body_vector<T> moment{};  ///< W times the centre of gravity's place from the balance centre [N m]

  /// Its load on each component of a balance that turns with the model.
  [[nodiscard]] std::vector<T> loads(const model_attitude<T>& held,
                                     const std::vector<balance_axis>& axes) const {
    const body_vector<T> down{-sin(held.pitch), cos(held.pitch) * sin(held.roll),
                              cos(held.pitch) * cos(held.roll)};
    const body_loads<T> body{{weight * down.x, weight * down.y, weight * down.z},
                             moment.cross(down)};
    std::vector<T> on_components;
    on_components.reserve(axes.size());
    for (const auto& [axis, sign] : axes) {
      on_components.push_back(sign * body[axis]);
    }
    return on_components;
  }
};

/// A balance that turns with its model, and whose zero was read with the model on.
template <real_scalar T>
struct mounted_balance {
  balance_calibration<T> calibration;
  std::vector<balance_axis> axes;
  model_weight<T> model{};
  model_attitude<T> zeroed_at{};

  /// The air loads, for readings less that zero. The zero holds the weight, which is put back
  /// before the calibration is applied, because a balance is not linear.
  [[nodiscard]] std::vector<T> air_loads(std::vector<T> readings,
                                         const model_attitude<T>& held) const {
    const auto of_weight = balance_readings(calibration, model.loads(zeroed_at, axes));
    for (std::size_t i = 0; i < std::min(readings.size(), of_weight.size()); ++i) {
      readings[i] += of_weight[i];
    }
    auto loads = balance_loads(calibration, readings);
    const auto weight = model.loads(held, axes);
    std::transform(loads.begin(), loads.end(), weight.begin(), loads.begin(), std::minus<>());
    return loads;
  }
};

/// A balance's readings with the wind off.
struct wind_off_point {
  model_attitude<double> held;
  measured_list readings;
};

namespace detail {

/// W, then the three parts of its moment.
template <real_scalar T>
[[nodiscard]] model_weight<T> weight_from(const std::vector<T>& parameters) {
  return {parameters[0], {parameters[1], parameters[2], parameters[3]}};
}

}  // namespace detail

/// The model's weight from wind-off readings, less the zero, at four attitudes or more. The weight
/// that `balance` holds is not used. What the attitudes do not show comes out as 0, so they must
/// span those of the test.
[[nodiscard]] model_weight<measured<double>> fit_weight(mounted_balance<measured<double>> balance,
                                                        const std::vector<wind_off_point>& points);

/// Wind-off readings against the pitch. For a nearly linear balance, subtracting them removes the
/// zero and the weight at once.
class tare_table {
 public:
  /// Points within 0.05° of each other are averaged. What they disagree by, beyond their own
  /// errors, is a further error.
  explicit tare_table(std::vector<wind_off_point> points);

  /// The readings at a pitch [rad], linear between the points. The curvature that a third point
  /// shows is a further error. Beyond the ends they carry a warning.
  [[nodiscard]] measured_list at(double pitch) const;

 private:
  static constexpr double same_angle = 0.05 * pi / 180;

  [[nodiscard]] static wind_off_point mean_of(std::span<const wind_off_point> same);

  std::vector<wind_off_point> rows_;
};

/// The change of a zero during a run, from a reading before it and one after.
class zero_drift {
 public:
  zero_drift(const measured<double>& before, const measured<double>& after)
      : change_(after - before),
        path_(detail::grouped(measure("", 0.0, standard(1.0)), "zero drift")) {}

  /// The change after a fraction of the run. It is taken as linear in time. Half-way, its 95 %
  /// limit is the whole change, which covers a drift one way but not a zero that wanders and
  /// returns.
  [[nodiscard]] measured<double> at(double fraction) const;

 private:
  measured<double> change_;
  measured<double> path_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/tares.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
