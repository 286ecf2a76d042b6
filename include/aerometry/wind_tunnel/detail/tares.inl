#pragma once
// The bodies of wind_tunnel/tares.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/interpolation.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>
#include <aerometry/wind_tunnel/tares.hpp>

#include <array>
#include <cmath>
#include <utility>

namespace aerometry::detail {

/// Fits the parameters of weight_from that act on some components, with a constant for each
/// component. One that the attitudes do not tell apart from the others stays as it is.
inline void fit_weight_part(const std::vector<std::size_t>& components,
                            const std::vector<balance_axis>& axes,
                            const std::vector<wind_off_point>& loads, measured_list& parameters) {
  measured_list y;
  std::vector<std::vector<double>> columns(components.size() + parameters.size());
  for (const auto& point : loads) {
    for (const std::size_t component : components) {
      y.push_back(point.readings[component]);
      for (std::size_t j = 0; j < components.size(); ++j) {
        columns[j].push_back(components[j] == component ? 1 : 0);
      }
      for (std::size_t j = 0; j < parameters.size(); ++j) {
        std::vector<double> unit(parameters.size());
        unit[j] = 1;
        const double effect = weight_from(unit).loads(point.held, axes)[component];
        columns[components.size() + j].push_back(std::abs(effect) > 1e-12 ? effect : 0);
      }
    }
  }
  std::vector<std::size_t> fitted;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    fitted.push_back(j);
    qr_accumulator system(fitted.size());
    for (std::size_t i = 0; i < y.size(); ++i) {
      std::vector<double> row(fitted.size() + 1);
      std::ranges::transform(fitted, row.begin(), [&](std::size_t k) { return columns[k][i]; });
      system.add_row(row);
    }
    fitted.resize(system.first_undetermined());
  }
  if (fitted.size() == components.size()) {
    return;
  }
  const measured_numbers values(y);
  const auto basis = [&](const coordinate_values&, std::size_t i, std::size_t j) {
    return basis_value{columns[fitted[j]][i]};
  };
  const auto fit = generalised_fit({.y = &values,
                                    .model = linear_model(y.size(), basis),
                                    .guess = std::vector<double>(fitted.size()),
                                    .linear = true,
                                    .widen = true,
                                    .labels = {fitted.size(), "scatter of the wind-off points"},
                                    .subject = "The fit of the model's weight"})
                       .run();
  for (std::size_t j = components.size(); j < fitted.size(); ++j) {
    parameters[fitted[j] - components.size()] = fit.parameters[j];
  }
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE model_weight<measured<double>> fit_weight(
    mounted_balance<measured<double>> balance, const std::vector<wind_off_point>& points) {
  std::vector<std::pair<double, double>> attitudes;
  for (const auto& [held, readings] : points) {
    if (std::ranges::none_of(attitudes, [&held = held](const auto& known) {
          return std::hypot(known.first - held.pitch, known.second - held.roll) < 1e-3;
        })) {
      attitudes.emplace_back(held.pitch, held.roll);
    }
  }
  detail::require(attitudes.size() >= 4, "the model's weight needs wind-off points at 4 attitudes ",
                  "or more; they have ", attitudes.size());
  std::array<std::vector<std::size_t>, 2> forces_and_moments;
  for (std::size_t i = 0; i < balance.axes.size(); ++i) {
    forces_and_moments.at(balance.axes[i].axis <= body_axis::z ? 0 : 1).push_back(i);
  }
  // The weight sets the balance's working point, which is all that the later passes refine.
  measured_list parameters(4);
  for (int pass = 0; pass < 4; ++pass) {
    const auto known = values_of(parameters);
    balance.model = detail::weight_from(measured_list(known.begin(), known.end()));
    auto loads = points;
    for (auto& [held, readings] : loads) {
      readings = balance.air_loads(readings, balance.zeroed_at);
    }
    for (const auto& components : forces_and_moments) {
      detail::fit_weight_part(components, balance.axes, loads, parameters);
    }
  }
  return detail::weight_from(parameters);
}

AEROMETRY_INLINE tare_table::tare_table(std::vector<wind_off_point> points) {
  detail::require(!points.empty(), "there are no wind-off points");
  std::ranges::stable_sort(points, {}, [](const auto& each) { return each.held.pitch; });
  for (const auto& each : points) {
    detail::require(each.readings.size() == points[0].readings.size(),
                    "the wind-off points differ in their number of readings");
    detail::require_finite(each.held.pitch, "the pitch of a wind-off point");
  }
  for (auto first = points.begin(); first != points.end();) {
    const auto last = std::find_if(first, points.end(), [&](const auto& each) {
      return each.held.pitch - first->held.pitch > same_angle;
    });
    rows_.push_back(mean_of({first, last}));
    first = last;
  }
}

AEROMETRY_INLINE measured_list tare_table::at(double pitch) const {
  const auto angle = [this](std::size_t k) { return rows_[k].held.pitch; };
  auto readings = rows_[0].readings;
  const auto segment =
      rows_.size() > 1 ? detail::segment_at(pitch, rows_.size(), angle) : detail::table_segment();
  const std::size_t k = segment.end;
  for (std::size_t i = 0; i < readings.size() && rows_.size() > 1; ++i) {
    const auto slope = [&](std::size_t end) {
      return (rows_[end].readings[i] - rows_[end - 1].readings[i]) / (angle(end) - angle(end - 1));
    };
    readings[i] = detail::between(rows_[k - 1].readings[i], rows_[k].readings[i], segment.way);
    if (const std::size_t end = std::max<std::size_t>(k, 2); end < rows_.size()) {
      const double curvature =
          (slope(end).value() - slope(end - 1).value()) / (angle(end) - angle(end - 2));
      const double missed = curvature * (pitch - angle(k - 1)) * (pitch - angle(k));
      readings[i] += detail::grouped(measure("", 0.0, standard(std::abs(missed))),
                                     "interpolation of the wind-off points");
    }
  }
  if (pitch < angle(0) - same_angle || pitch > angle(rows_.size() - 1) + same_angle) {
    readings[0] =
        with_warnings(readings[0], detail::warning("tare_extrapolated",
                                                   "The pitch lies outside that of the wind-off "
                                                   "points, so the tare is extrapolated."));
  }
  return readings;
}

AEROMETRY_INLINE wind_off_point tare_table::mean_of(std::span<const wind_off_point> same) {
  const auto count = static_cast<double>(same.size());
  wind_off_point mean{{}, measured_list(same[0].readings.size())};
  for (const auto& [held, readings] : same) {
    mean.held.pitch += held.pitch / count;
    for (std::size_t i = 0; i < readings.size(); ++i) {
      mean.readings[i] += readings[i] / count;
    }
  }
  for (std::size_t i = 0; i < mean.readings.size() && same.size() > 1; ++i) {
    double unexplained = 0;
    for (const auto& each : same) {
      const auto miss = each.readings[i] - mean.readings[i];
      unexplained += (square(miss.value()) - square(miss.standard_uncertainty())) / (count - 1);
    }
    mean.readings[i] +=
        detail::grouped(measure("", 0.0, standard(std::sqrt(std::max(unexplained, 0.0)))),
                        "repeats of the wind-off points");
  }
  return mean;
}

AEROMETRY_INLINE measured<double> zero_drift::at(double fraction) const {
  detail::require(fraction >= 0 && fraction <= 1, detail::coded("outside_zeros"),
                  "the fraction of the run is ", fraction,
                  "; a point must lie between its two zeros");
  return fraction * change_ + change_.value() * std::sqrt(fraction * (1 - fraction)) * path_;
}

}  // namespace aerometry
