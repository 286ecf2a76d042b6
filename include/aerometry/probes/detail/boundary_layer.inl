#pragma once
// The bodies of probes/boundary_layer.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/spacing.hpp>
#include <aerometry/probes/boundary_layer.hpp>
#include <aerometry/probes/calibration.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace aerometry::detail {

/// Where f first reaches 0.99, on a straight line between two points.
[[nodiscard]] inline measured<double> edge_of(const traverse& f) {
  constexpr double level = 0.99;
  const auto i = static_cast<std::size_t>(
      std::ranges::find_if(f.values, [&](const auto& each) { return each >= level; }) -
      f.values.begin());
  require(i > 0, "the first point is at the edge of the layer already");
  require(i + 1 < f.values.size(),
          "the profile has not levelled off: it must reach 99 % of the edge speed before its last "
          "point");
  const auto width = f.places[i] - f.places[i - 1];
  const auto rise = f.values[i] - f.values[i - 1];
  const auto along = (level - f.values[i - 1]) / rise;

  // A parabola leaves its chord by Δ² f″ t (1 - t) / 2. The limit is twice that, within the panel.
  const auto curvature = [&](std::size_t k) {
    return std::abs(curvature_at(values_of(f.places), values_of(f.values), k));
  };
  const double t = along.value();
  const double sag = square(width.value()) * std::max(curvature(i - 1), curvature(i)) * t * (1 - t);
  return f.places[i - 1] + along * width +
         measure("spacing of the points", 0.0,
                 bias(width.value() * std::min(sag / rise.value(), std::max(t, 1 - t))));
}

/// A sound profile stays at its edge speed, for some way beyond δ99.
[[nodiscard]] inline diagnostic_list doubts_of_edge(const traverse& f, double delta99) {
  constexpr double most_departure = 0.02;
  constexpr double least_reach = 1.15;  // of δ99; a 1/7 law that is cut anywhere reaches 1.07
  for (std::size_t i = 0; i < f.values.size(); ++i) {
    if (f.places[i] > delta99 && abs(f.values[i] - 1) > most_departure) {
      return warning("edge_not_level", "Beyond δ99 the profile has ",
                     format_number(f.values[i].value(), 3), " of the edge speed, at ",
                     format_number(f.places[i].value(), 3),
                     ". That point or the edge speed is wrong, and so are the thicknesses.");
    }
  }
  if (f.places.back() < least_reach * delta99) {
    return warning("traverse_short",
                   "The traverse ends just beyond δ99, so it may not have left the layer. If it "
                   "has not, all thicknesses are too small.");
  }
  return {};
}

/// What the gap at the wall adds to δ* and θ, if f follows the power m there.
template <real_scalar T>
[[nodiscard]] std::array<T, 2> wall_gap(const T& y, const T& f, const T& m) {
  return {y * (1.0 - f / (1.0 + m)), y * (f / (1.0 + m) - f * f / (1.0 + 2.0 * m))};
}

[[nodiscard]] inline measured<double> fit_log_law(const traverse& speeds, std::size_t first,
                                                  std::size_t end,
                                                  const measured<double>& viscosity,
                                                  const log_law& law, double guess) {
  measured_list distances;
  measured_list values;
  for (std::size_t i = first; i < end; ++i) {
    distances.push_back(speeds.places[i] / viscosity);
    values.push_back(speeds.values[i]);
  }
  const calibration_law form(
      [law]<class T>(std::span<const T> y, std::span<const T> friction, const T& misfit) -> T {
        return friction[0] * (log(y[0] * friction[0]) / law.kappa + law.intercept) + misfit;
      },
      {guess});
  return as_input("fit of the log law",
                  calibration("log law", form, {distances}, {values}).coefficients()[0]);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE layer_thicknesses thicknesses_of(const traverse& speeds,
                                                  const measured<double>& edge_speed) {
  using namespace detail;
  require_positive(edge_speed, "the edge speed");
  require_non_negative(speeds.places[0].value(), "the first distance from the wall");
  auto f = speeds;
  // A point at the wall only says that there is no slip, which the gap's law has too.
  if (f.places[0] == 0 && f.places.size() > 3) {
    f.places.erase(f.places.begin());
    f.values.erase(f.values.begin());
  }
  auto deficit = f;
  auto loss = f;
  for (std::size_t i = 0; i < f.values.size(); ++i) {
    f.values[i] /= edge_speed;
    deficit.values[i] = 1 - f.values[i];
    loss.values[i] = f.values[i] * deficit.values[i];
  }
  const auto delta99 = edge_of(f);

  const auto& y = f.places;
  const auto power = y[0] > 0 && f.values[0] > 0 && f.values[1] > 0
                         ? std::clamp<measured<double>>(
                               log(f.values[1] / f.values[0]) / log(y[1] / y[0]), 0.0, 1.0)
                         : 1.0;
  const auto gap = wall_gap(y[0], f.values[0], power);
  // The limit of its error is the difference from a straight line.
  const auto straight = wall_gap(y[0].value(), f.values[0].value(), 1.0);
  const auto doubt = measure("gap at the wall", 0.0, bias(1));
  layer_thicknesses found{delta99,
                          deficit.integral() + gap[0] + doubt * (straight[0] - gap[0].value()),
                          loss.integral() + gap[1] + doubt * (straight[1] - gap[1].value()),
                          doubts_of_edge(f, delta99.value())};
  attach_warnings(found.warnings, found.delta99, found.displacement, found.momentum);
  return found;
}

AEROMETRY_INLINE measured<double> friction_velocity(const traverse& speeds, double delta99,
                                                    const measured<double>& viscosity,
                                                    const log_law& law) {
  using namespace detail;
  constexpr double least_wall_units = 50;
  constexpr double most_of_layer = 0.2;
  constexpr double usual_ratio = 25;  // of the edge speed to u_τ
  require_positive(viscosity, "the kinematic viscosity");
  require_positive(law.kappa, "κ");
  const auto y = values_of(speeds.places);
  const auto count_below = [&](double place) {
    return static_cast<std::size_t>(std::ranges::lower_bound(y, place) - y.begin());
  };
  const std::size_t end = count_below(most_of_layer * delta99);

  // The range depends on u_τ. Points are only ever dropped, so that it cannot swing between two.
  measured<double> friction = speeds.values.back().value() / usual_ratio;
  std::size_t first = count_below(least_wall_units / 2 * viscosity.value() / friction.value());
  for (;; ++first) {
    require(first + 3 <= end, "Clauser's fit needs 3 points above y⁺ = ", least_wall_units,
            " and below ", most_of_layer, " of δ99");
    friction = fit_log_law(speeds, first, end, viscosity, law, friction.value());
    if (y[first] * friction.value() / viscosity.value() >= least_wall_units) {
      break;
    }
  }
  double limit = 0;
  for (const log_law other : {log_law{0.41, 5.0}, log_law{0.41, 5.2}, log_law{0.384, 4.17}}) {
    limit = std::max(
        limit,
        std::abs((fit_log_law(speeds, first, end, viscosity, other, friction.value()) - friction)
                     .value()));
  }
  return friction + measure("constants of the log law", 0.0, bias(limit));
}

}  // namespace aerometry
