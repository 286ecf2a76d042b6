#pragma once
// linear_range_warnings, of tubing/large_changes.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/welch.hpp>
#include <aerometry/tubing/large_changes.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// The model itself is seldom better than this, so no smaller error is told.
inline constexpr double notable_nonlinearity = 0.02;

/// The correction d errs by d |p_stated / p − 1|, at the mean pressure p across the line.
[[nodiscard]] inline diagnostic_list level_warnings(const measured_line& line,
                                                    const line_records& records,
                                                    const channel_summary& filtered,
                                                    bool is_absolute) {
  const double stated = line.ambient.pressure.value();
  const auto departure = [&](double sample) {
    constexpr double thinnest = 1e-3;  // of the stated pressure, which keeps the ratio finite
    return std::abs(stated / std::max(records.pascals * sample + (is_absolute ? 0 : stated),
                                      thinnest * stated) -
                    1);
  };
  const double high = filtered.highest.value();
  const double low = filtered.lowest.value();
  const double furthest = departure(high) > departure(low) ? high : low;
  if (departure(furthest) < notable_nonlinearity) {
    return {};
  }
  if (!has_matched_end(line)) {
    const auto lag = lag_constant(line) / line.ambient.pressure;
    if (departure(furthest) < lag.expanded_uncertainty() / lag.value()) {
      return {};
    }
  }
  double worst = 0;
  std::vector<double> buffer;
  records.tap.for_each_block([&](std::size_t first, std::span<const double> tap) {
    const auto read = records.transducer.part(first, tap.size(), buffer);
    for (std::size_t i = 0; i < tap.size(); ++i) {
      worst = std::max(worst, std::abs(tap[i] - read[i]) * departure((tap[i] + read[i]) / 2));
    }
  });
  constexpr double negligible = 0.002;  // of the record's swing
  if (worst <= negligible * (high - low)) {
    return {};
  }
  return warning(
      "beyond_linear_level", "The pressure reaches ",
      round_to_digits(records.pascals * furthest, 3),
      !is_absolute   ? " Pa, taken as counted from the line's "
      : records.zero ? " Pa absolute, and the line is stated at "
                     : " Pa, which may be absolute, and the line is stated at ",
      stated, " Pa. A line's lag goes as 1 / p, so the result may be off by ",
      round_to_digits(records.pascals * worst, 2),
      " Pa, which its uncertainty does not hold. State the pressure of the run, or for a slow "
      "change see ",
      option_named("correct_options::nonlinear"), ".",
      records.zero ? "" : " A unit such as kPaa or kPag tells what the record counts from.");
}

/// A record that does not say so may be absolute if it stays above 0, and is not small beside the
/// line's pressure. It may be counted from that unless it starts above half of it.
[[nodiscard]] inline diagnostic_list level_warnings(const measured_line& line,
                                                    const line_records& records,
                                                    const channel_summary& filtered) {
  if (records.zero) {
    return level_warnings(line, records, filtered, records.zero == pressure_zero::absolute);
  }
  const double start = records.pascals * records.transducer.at(0) / line.ambient.pressure.value();
  if (start > 0.5 || (start > notable_nonlinearity && filtered.lowest > 0)) {
    if (auto found = level_warnings(line, records, filtered, true); !found.empty() || start > 0.5) {
      return found;
    }
  }
  return level_warnings(line, records, filtered, false);
}

/// At the busier end of one section, summed over a spectrum.
struct section_flow {
  double variance = 0;    ///< of the volume flow
  double omega = 0;       ///< weighted by that
  double admittance = 0;  ///< |Y|, likewise
};

[[nodiscard]] inline std::vector<section_flow> flows_in(const line_constants<double>& line,
                                                        const line_records& records,
                                                        double cutoff) {
  constexpr double bins_in_band = 64;
  const auto length =
      std::min(records.tap.size(), std::bit_ceil(static_cast<std::size_t>(std::clamp(
                                       bins_in_band * records.rate / cutoff, 256.0, 8192.0))));
  const auto density =
      welch_estimator(length, records.rate, length).sampled_density(records.tap, 8);
  const double width = records.rate / static_cast<double>(length);
  const std::size_t count = line.sections.size();
  std::vector<section_state<double>> states(count);
  std::vector<double> far_pressures(count);  // for a unit at the tap
  std::vector<section_flow> flows(count);
  for (std::size_t k = 1; k < density.size() && static_cast<double>(k) * width <= cutoff; ++k) {
    const double omega = 2 * pi * static_cast<double>(k) * width;
    std::ignore = sweep(line, omega, std::span(states));
    for (std::size_t j = 0; j < count; ++j) {
      const auto& state = states[j];
      const double entering = j > 0 ? far_pressures[line.sections[j].feeder] : 1;
      far_pressures[j] = entering * abs(state.transmission) * std::exp(-state.propagation.real());
      const double part = density[k] * width *
                          square(records.pascals * std::max(entering * abs(state.input_admittance),
                                                            far_pressures[j] * abs(state.load)));
      flows[j].variance += part;
      flows[j].omega += part * omega;
      flows[j].admittance += part * abs(state.input_admittance);
    }
  }
  return flows;
}

/// The jets at a tube's ends lose K ρ U² / 2. For a sine that is a resistance 4 K ρ U / (3 π A),
/// which changes H by about itself times |Y|. The flow is laminar up to a Reynolds number of 2000,
/// or of 400 times the shear number (Merkli and Thomann, JFM 68, 567, 1975; second-hand).
[[nodiscard]] inline diagnostic_list amplitude_warnings(const pressure_line<double>& line,
                                                        const line_records& records,
                                                        const channel_summary& filtered) {
  constexpr double loss = 1.5;  // K
  constexpr std::size_t fewest_samples = 64;
  if (records.tap.size() < fewest_samples || filtered.rms == 0) {
    return {};
  }
  const auto constants = constants_of(line);
  const auto flows = flows_in(constants, records, filtered.cutoff);
  const double density = line.ambient.density();
  const double notable =
      std::max(notable_nonlinearity, filtered.rms.expanded_uncertainty() / filtered.rms.value());
  diagnostic_list found;
  std::size_t j = 0;
  for_each_tube(line.tubes, [&](const tube<double>& each, const auto& place) {
    while (constants.sections[j].compliance == 0) {  // an end correction
      ++j;
    }
    const auto& section = constants.sections[j];
    const auto& [variance, omega, admittance] = flows[j++];
    const double area = static_cast<double>(each.count) * pi * square(each.radius);
    const double speed = std::sqrt(2 * variance) / area;
    // Gas that moves by less than a radius forms no jet.
    if (!found.empty() || !(speed > omega / variance * each.radius)) {
      return;
    }
    const double change = 4 * loss * density * speed / (3 * pi * area) * admittance / variance;
    const bool is_turbulent =
        2 * each.radius * speed * density / line.ambient.viscosity() >
        std::max(2000.0, 400 * std::sqrt(omega / variance * section.viscous_time));
    if (change > notable || is_turbulent) {
      found.add(warning(
          "beyond_linear_amplitude", "The gas in tube ", place.number + 1, " swings at about ",
          round_to_digits(speed, 2), " m/s, so ",
          is_turbulent ? "it may be turbulent"
                       : text("jets at its ends change the response by roughly ",
                              round_to_digits(100 * change, 1), " %"),
          ". A real line damps more than the linear model, which the uncertainty does not hold."));
    }
  });
  return found;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE diagnostic_list linear_range_warnings(const measured_line& line,
                                                       const line_records& records,
                                                       const channel_summary& filtered) {
  auto found = detail::level_warnings(line, records, filtered);
  found.merge(detail::amplitude_warnings(nominal(line), records, filtered));
  return found;
}

}  // namespace aerometry
