#pragma once
// The bodies of velocity/velocity_log.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/velocity/velocity_log.hpp>

#include <algorithm>
#include <array>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE std::string_view name_of(row_status status) {
  constexpr std::array<std::string_view, 6> names{"ok",       "anemometer", "near_zero",
                                                  "wind_off", "reversed",   "inconsistent"};
  return names.at(static_cast<std::size_t>(status));
}

}  // namespace aerometry

namespace aerometry::detail {

/// sqrt(ΔP), with a slope no steeper than the secant from zero to `limit`, the U95 of ΔP. The
/// tangent, 1 / (2 sqrt(ΔP)), has that slope at a quarter of the limit.
template <real_scalar T>
[[nodiscard]] T bounded_root(const T& pressure, double limit) {
  if (pressure > limit / 4) {
    return sqrt(pressure);
  }
  return chain(pressure, std::sqrt(std::max(value_of(pressure), 0.0)),
               limit > 0 ? 1 / std::sqrt(limit) : 0.0);
}

[[nodiscard]] inline row_status status_of(double pressure, double limit) {
  if (pressure <= 0) {
    return pressure < -2 * limit && limit > 0 ? row_status::reversed : row_status::wind_off;
  }
  // At 0.33 ΔP below ΔP, sqrt departs from its tangent by 10 % of the change: linearity_tolerance.
  return limit > 0.33 * pressure ? row_status::near_zero : row_status::ok;
}

AEROMETRY_INLINE std::pair<std::vector<bool>, diagnostic_list> use_redundancy(
    velocity_inputs& inputs) {
  if (!inputs.total_depression) {
    return {};
  }
  auto adjusted = adjust_pressures(
      {inputs.static_depression, *inputs.total_depression, inputs.dynamic_pressure});
  // One adjusted reading may serve a log of other quantities.
  const auto keep = [](measured_array& rows) {
    return rows.size() == 1 ? per_row(rows[0]) : per_row(std::move(rows));
  };
  inputs.dynamic_pressure = keep(adjusted.dynamic_pressure);
  inputs.static_depression = keep(adjusted.static_depression);
  inputs.total_depression.reset();
  return {std::move(adjusted.inconsistent), std::move(adjusted.warnings)};
}

inline void add_log_warnings(velocity_log& log, const velocity_inputs& inputs,
                             const velocity_model& model) {
  const auto warn = [&](const char* code, const auto& applies, const char* words) {
    std::size_t count = 0;
    std::size_t first = 0;
    for (std::size_t i = log.status.size(); i-- > 0;) {
      if (applies(i)) {
        ++count;
        first = i;
      }
    }
    if (count > 0) {
      log.warnings.add(warning(
          code, words,
          log.status.size() > 1 ? text(" (", count, " row(s), from row ", first + 1, ").") : "."));
    }
  };
  const auto is = [&](row_status status) {
    return [&log, status](std::size_t i) { return log.status[i] == status; };
  };
  const auto outside = [](const per_row& x, double low, double high) {
    return [&x, low, high](std::size_t i) { return x.value(i) < low || x.value(i) > high; };
  };
  warn("wind_off", is(row_status::wind_off),
       "The dynamic pressure is zero or negative, as with the wind off: the velocity is given as "
       "0, and first order does not hold");
  warn("flow_reversed", is(row_status::reversed),
       "The dynamic pressure is clearly negative, and the velocity is given as 0: look for swapped "
       "hoses or a zero offset");
  warn("near_zero_speed", is(row_status::near_zero),
       "The dynamic pressure is near zero, where first order does not hold for the velocity");
  if (const auto& probe = inputs.anemometer) {
    warn(
        "anemometer_reads_low",
        [&](std::size_t i) {
          return log.status[i] != row_status::anemometer &&
                 probe->factor.value() * probe->reading.value(i) < probe->used_below;
        },
        "The anemometer reads low while the dynamic pressure is clearly that of a faster wind, so "
        "the dynamic pressure is used");
    warn("anemometer_negative", outside(probe->reading, 0, HUGE_VAL),
         "The anemometer's reading is negative: look for a zero offset");
  }
  if (model.density == density_model::tsagi) {
    warn("temperature_out_of_range",
         outside(inputs.temperature, celsius_zero + 10, celsius_zero + 35),
         "The tsagi vapour pressure is used outside 10 to 35 °C");
  } else {
    warn("temperature_out_of_range",
         outside(inputs.temperature, celsius_zero + 15, celsius_zero + 27),
         "CIPM-2007 is used outside the 15 to 27 °C that it is stated for");
    warn("pressure_out_of_range", outside(inputs.atmospheric_pressure, 6e4, 11e4),
         "CIPM-2007 is used outside the 600 to 1100 hPa that it is stated for");
  }
  if (model.correction == compressibility::first_order) {
    warn(
        "compressible",
        [&](std::size_t i) {
          // The next term of the series changes V by 0.1 (ΔP / p)², which is 0.05 % at 0.07.
          return inputs.dynamic_pressure.value(i) >
                 0.07 * (inputs.atmospheric_pressure.value(i) - inputs.static_depression.value(i));
        },
        "The first-order compressibility correction is off by over 0.05 %: use the isentropic one");
  }
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE velocity_log reduce_velocity(const velocity_inputs& inputs,
                                              const velocity_model& model) {
  auto used = inputs;
  auto [inconsistent, warnings] = detail::use_redundancy(used);
  velocity_log log;
  log.warnings = std::move(warnings);
  const auto& pressure = used.dynamic_pressure;
  const auto& depression = used.static_depression;
  const per_row limit = pressure.rows() != nullptr
                            ? per_row(measured_array(pressure.rows()->limits().expanded))
                            : per_row(pressure[0].expanded_uncertainty());
  const auto anemometer = inputs.anemometer.value_or(thermal_anemometer{0.0, 1.0, -HUGE_VAL});
  detail::require_positive(anemometer.factor, "the anemometer's factor");
  const auto reads_low = [&](double reading) {
    return anemometer.factor.value() * reading < anemometer.used_below;
  };
  // A dead or saturated anemometer reads low whatever the wind. So it is overruled if ΔP, even less
  // twice its U95, means a speed above its limit. The chosen margin of 25 % keeps the two sensors'
  // ordinary disagreement at the hand-over from doing so.
  const auto uses_anemometer = [&](double reading, double dp, double dp_limit, double rho) {
    return reads_low(reading) &&
           2 * (dp - 2 * dp_limit) / rho < square(1.25 * anemometer.used_below);
  };

  auto [velocity, density] = propagate_rows(
      [&]<class T>(T dp, T pa, T t, T humidity, T mu, T p, T dp_limit, T reading, T k) {
        const flow_readings<T> flow{dp, pa, t, humidity, mu, p};
        flow.air().validate();
        const T rho = air_density(flow.air(), model.density);
        if (uses_anemometer(value_of(reading), value_of(dp), value_of(dp_limit), value_of(rho))) {
          return std::array{k * reading, rho};
        }
        const T root = detail::bounded_root(dp, value_of(dp_limit));
        return std::array{detail::pneumometric_velocity(flow, root, rho, model.correction), rho};
      },
      pressure, inputs.atmospheric_pressure, inputs.temperature, inputs.relative_humidity,
      inputs.field_factor, depression, limit, anemometer.reading, anemometer.factor);

  for (std::size_t i = 0; i < velocity.size(); ++i) {
    const double reading = anemometer.reading.value(i);
    const auto status =
        uses_anemometer(reading, pressure.value(i), limit.value(i), density.values()(i))
            ? row_status::anemometer
            : detail::status_of(pressure.value(i), limit.value(i));
    const bool disagrees =
        reads_low(reading) || (!inconsistent.empty() && inconsistent[i % inconsistent.size()]);
    log.status.push_back(status == row_status::ok && disagrees ? row_status::inconsistent : status);
  }
  log.velocity = std::move(velocity);
  log.density = std::move(density);
  detail::add_log_warnings(log, inputs, model);
  detail::attach_warnings(log.warnings, log.velocity, log.density);
  return log;
}

}  // namespace aerometry
