#pragma once
// Completes a calibration that gives amplitudes alone, or that is good only within a band.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/signal/response_model.hpp>

#include <cmath>
#include <vector>

namespace aerometry {

/// The most points for with_minimum_phase, whose time grows with the square of their number.
inline constexpr std::size_t max_minimum_phase_points = 20'000;

/// The points of a table within a band [Hz], with the amplitude held level outside them, from 0 Hz
/// to 1000 times the last. The phase is held above, and runs to 0 below.
[[nodiscard]] inline frequency_response held_outside(const frequency_response& table,
                                                     interval band) {
  detail::require_table(table);
  std::vector<double> inside;
  std::copy_if(
      table.frequencies.begin(), table.frequencies.end(), std::back_inserter(inside),
      [&](double f) { return f >= band.low * (1 - 1e-12) && f <= band.high * (1 + 1e-12); });
  detail::require(inside.size() >= 2, "the band from ", band.low, " to ", band.high, " Hz holds ",
                  inside.size(), " of the response's points; it needs at least 2");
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

/// What with_minimum_phase assumes above a table's last point.
enum class beyond_table {
  same_slope,  ///< the amplitude goes on falling as it does over the last fifth, or stays level
  left_out     ///< Bode's integral ends there, as in hydrophone calibrations
};

namespace detail {

/// Bode's relation, φ(f) = (1/π) ∫ (d ln A / dx) ln |(x + f) / (x - f)| dx, for a ln A that is
/// straight between the frequencies and level outside them.
class bode_weights {
 public:
  explicit bode_weights(const array_1d& frequencies)
      : f_(frequencies), integral_(primitive(0)), below_(f_.size()) {}

  /// ∂φ/∂ln A of the next point in turn, at every frequency.
  [[nodiscard]] std::vector<double> next() {
    auto weights = below_;
    if (++point_ < f_.size()) {
      const auto further = primitive(point_);
      for (std::size_t i = 0; i < f_.size(); ++i) {
        below_[i] = (further[i] - integral_[i]) / (pi * (f_(point_) - f_(point_ - 1)));
        weights[i] -= below_[i];
      }
      integral_ = further;
    }
    return weights;
  }

 private:
  [[nodiscard]] std::vector<double> primitive(std::size_t point) const {
    const auto term = [](double x) { return x == 0 ? 0.0 : x * std::log(std::abs(x)); };
    std::vector<double> values(f_.size());
    for (std::size_t i = 0; i < f_.size(); ++i) {
      values[i] = term(f_(point) + f_(i)) - term(f_(point) - f_(i));
    }
    return values;
  }

  const array_1d& f_;
  std::vector<double> integral_;
  std::vector<double> below_;  ///< the mean of the kernel over the piece below the point
  std::size_t point_ = 0;
};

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

}  // namespace detail

/// The table with the least lag that its amplitudes allow, and the uncertainty that they give it. A
/// quarter of the final slope counts as a further error. Most transducers have this phase; a delay,
/// such as a tube's, does not show in the amplitudes and is missed.
[[nodiscard]] inline frequency_response with_minimum_phase(
    const frequency_response& table, beyond_table beyond = beyond_table::same_slope) {
  detail::require_table(table);
  const std::size_t count = table.size();
  detail::require(count <= max_minimum_phase_points, "the response has ", count,
                  " points; the limit for a minimum phase is ", max_minimum_phase_points);
  const auto& f = table.frequencies;
  const auto& amplitudes = table.amplitude.values();
  const double slope = detail::final_slope(table);
  auto inputs = table.amplitude.inputs();
  const std::size_t own = inputs.size();
  auto of_amplitude = table.amplitude.jacobian();
  if (std::abs(slope) > 1e-9 && own > 0) {
    inputs.push_back(
        {detail::sole_term(measure("slope beyond the table", slope, standard(std::abs(slope) / 4)))
             .origin});
    of_amplitude.append(detail::jacobian_rows::filled(1, count, 0));
  }
  auto of_phase = detail::jacobian_rows::filled(inputs.size(), count, 0);
  auto phases = tabulate(count, [](std::size_t) { return 0.0; });

  // What a level amplitude above the table adds to the integral, for a unit of ln A(last) - ln
  // A(f).
  const auto tail = tabulate(count, [&](std::size_t i) {
    return beyond == beyond_table::left_out && i + 1 < count
               ? std::log((f(count - 1) + f(i)) / (f(count - 1) - f(i))) / pi
               : 0.0;
  });
  detail::bode_weights bode(f);
  for (std::size_t j = 0; j < count; ++j) {
    detail::require_positive(amplitudes(j), "the amplitude at ", f(j), " Hz");
    auto weights = bode.next();
    weights[j] += tail(j);
    if (j + 1 == count) {
      std::transform(weights.begin(), weights.end(), tail.begin(), weights.begin(), std::minus<>());
    }
    const auto add = [&](std::span<double> sums, double change) {
      for (std::size_t i = 0; i < count && change != 0; ++i) {
        sums[i] += weights[i] * change;
      }
    };
    add(detail::span_of(phases), std::log(amplitudes(j) / amplitudes(0)));
    for (std::size_t k = 0; k < own; ++k) {
      add(of_phase[k], table.amplitude.jacobian()[k][j] / amplitudes(j));
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const double unit = detail::phase_of_unit_slope(f(i) / f(count - 1));
    phases(i) += beyond == beyond_table::same_slope ? std::min(slope, 0.0) * unit : 0.0;
    if (inputs.size() > own) {
      of_phase[own][i] = unit;
    }
  }
  auto response = detail::make_response(
      f, {amplitudes, inputs, std::move(of_amplitude), table.amplitude.doubted()},
      {std::move(phases), inputs, std::move(of_phase)});
  if (slope > 0.1) {
    response.warnings.emplace_back(
        "The amplitude still rises at the end of the table, so a resonance lies beyond it, whose "
        "lag the minimum phase lacks.");
    detail::attach_warnings(response);
  }
  return response;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
