#pragma once
// The bodies of signal/minimum_phase.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/bode_integral.hpp>
#include <aerometry/signal/minimum_phase.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>
#include <vector>

namespace aerometry {

AEROMETRY_INLINE frequency_response held_outside(const frequency_response& table, interval band) {
  detail::require_table(table);
  std::vector<double> inside;
  std::copy_if(
      table.frequencies.begin(), table.frequencies.end(), std::back_inserter(inside),
      [&](double f) { return f >= band.low * (1 - 1e-12) && f <= band.high * (1 + 1e-12); });
  detail::require(inside.size() >= 2, detail::about_option("response_table_options::band"),
                  "the band from ", band.low, " to ", band.high, " Hz holds ", inside.size(),
                  " of the response's points; it needs at least 2");
  // The further points give a minimum phase room to change.
  std::vector<double> frequencies;
  for (int k = 0; k < 10 && inside[0] > 0; ++k) {
    frequencies.push_back(inside[0] * k / 10);
  }
  frequencies.insert(frequencies.end(), inside.begin(), inside.end());
  for (int k = 0; k <= 90; ++k) {
    frequencies.push_back(inside.back() * (1 + std::pow(10.0, k / 15.0 - 3)));
  }
  std::erase_if(frequencies, [](double f) { return f > detail::max_frequency; });
  const auto held = tabulate(frequencies.size(), [&](std::size_t i) {
    return std::clamp(frequencies[i], inside[0], inside.back());
  });
  const auto phase = detail::interpolate_response(table.frequencies, table.phase, held);
  auto values = phase.values();
  auto slopes = phase.jacobian();  // shares the rows of `phase`, which goes no further
  for (std::size_t i = 0; frequencies[i] < inside[0]; ++i) {
    values(i) *= frequencies[i] / inside[0];
    for (std::size_t k = 0; k < phase.inputs().size(); ++k) {
      slopes[k][i] *= frequencies[i] / inside[0];
    }
  }
  return detail::make_response(
      to_array(frequencies), detail::interpolate_response(table.frequencies, table.amplitude, held),
      {std::move(values), phase.inputs(), std::move(slopes), phase.doubted()});
}

}  // namespace aerometry

namespace aerometry::detail {

/// The phase, at a fraction of the last frequency, of an amplitude that rises in proportion to
/// frequency above it: 2/π times Legendre's χ₂.
[[nodiscard]] inline double phase_of_unit_slope(double fraction) {
  double sum = 0;
  double power = fraction;
  for (int odd = 1; odd < 4000 && power > 1e-12; odd += 2, power *= fraction * fraction) {
    sum += power / odd / odd;
  }
  return 2 / pi * sum;
}

/// d ln A / d ln f over the last fifth of a table.
[[nodiscard]] inline double final_slope(const frequency_response& table) {
  const auto& f = table.frequencies;
  const std::size_t last = table.size() - 1;
  std::size_t from = last - 1;
  while (from > 0 && f(from) > 0.8 * f(last)) {
    --from;
  }
  return f(from) > 0 ? std::log(table.amplitude.values()(last) / table.amplitude.values()(from)) /
                           std::log(f(last) / f(from))
                     : 0.0;
}

/// ln A in row 0, and then its slope by each of the table's inputs.
[[nodiscard]] inline jacobian_rows log_amplitudes(const frequency_response& table) {
  const auto& amplitudes = table.amplitude.values();
  const std::size_t inputs = table.amplitude.inputs().size();
  jacobian_rows rows(1 + inputs, table.size());
  for (std::size_t i = 0; i < table.size(); ++i) {
    require_positive(amplitudes(i), "the amplitude at ", table.frequencies(i), " Hz");
    rows[0][i] = std::log(amplitudes(i) / amplitudes(0));
  }
  for (std::size_t k = 0; k < inputs; ++k) {
    std::ranges::transform(table.amplitude.jacobian()[k], amplitudes.storage(), rows[k + 1].begin(),
                           std::divides<>());
  }
  return rows;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE frequency_response with_minimum_phase(const frequency_response& table,
                                                       beyond_table beyond) {
  detail::require_table(table);
  const std::size_t count = table.size();
  detail::require(count <= max_minimum_phase_points, "the response has ", count,
                  " points; the limit for a minimum phase is ", max_minimum_phase_points);
  const auto& f = table.frequencies;
  const auto& amplitudes = table.amplitude.values();
  auto inputs = table.amplitude.inputs();
  const std::size_t rows = 1 + inputs.size();
  const auto logarithms = detail::log_amplitudes(table);
  auto integrals = detail::bode_integral({f.data(), count}, logarithms, rows).phases();
  if (beyond == beyond_table::left_out) {
    // Takes out what the level amplitude above the table adds to the integral.
    const auto tail = tabulate(count - 1, [&](std::size_t i) {
      return std::log((f(count - 1) + f(i)) / (f(count - 1) - f(i))) / pi;
    });
    for (std::size_t k = 0; k < rows; ++k) {
      for (std::size_t i = 0; i + 1 < count; ++i) {
        integrals[k][i] -= tail(i) * (logarithms[k].back() - logarithms[k][i]);
      }
    }
  }

  const double slope = detail::final_slope(table);
  detail::jacobian_rows of_slope(1, count);
  for (std::size_t i = 0; i < count; ++i) {
    of_slope[0][i] = detail::phase_of_unit_slope(f(i) / f(count - 1));
  }
  const double kept_slope = beyond == beyond_table::same_slope ? std::min(slope, 0.0) : 0.0;
  auto phases =
      tabulate(count, [&](std::size_t i) { return integrals[0][i] + kept_slope * of_slope[0][i]; });
  auto of_amplitude = table.amplitude.jacobian();
  auto of_phase = integrals.split(1);
  if (std::abs(slope) > 1e-9 && !inputs.empty()) {
    inputs.push_back(
        {detail::sole_term(measure("slope beyond the table", slope, standard(std::abs(slope) / 4)))
             .origin});
    of_amplitude.append(detail::jacobian_rows::filled(1, count, 0));
    of_phase.append(of_slope);
  }
  auto response = detail::make_response(
      f, {amplitudes, inputs, std::move(of_amplitude), table.amplitude.doubted()},
      {std::move(phases), inputs, std::move(of_phase)});
  if (slope > 0.1) {
    response.warnings.add(detail::warning(
        "resonance_beyond_table",
        "The amplitude still rises at the end of the table, so a resonance lies beyond it, whose "
        "lag the minimum phase lacks."));
    detail::attach_warnings(response);
  }
  return response;
}

}  // namespace aerometry
