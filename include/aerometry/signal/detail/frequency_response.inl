#pragma once
// The bodies of signal/frequency_response.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/signal/frequency_response.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE void require_consistent(const frequency_response& response) {
  const auto& inputs = response.amplitude.inputs();
  const auto same = [](const array_input& a, const array_input& b) {
    return a.common && b.common && a.id() == b.id();
  };
  require(response.amplitude.size() == response.size() &&
              response.phase.size() == response.size() &&
              std::ranges::equal(inputs, response.phase.inputs(), same),
          "a response's amplitude and phase must have a value at each frequency and the same "
          "inputs, none of them a logged column; "
          "make both in one call of propagate_rows, or use response_from_points");
}

/// dH at element i, from the changes of its amplitude and phase.
[[nodiscard]] inline std::complex<double> complex_change(const frequency_response& response,
                                                         std::size_t i, double amplitude_change,
                                                         double phase_change) {
  return std::polar(1.0, response.phase.values()(i)) *
         std::complex(amplitude_change, response.amplitude.values()(i) * phase_change);
}

AEROMETRY_INLINE void attach_warnings(frequency_response& response) {
  response.warnings.merge(warnings_of(response.amplitude));
  response.warnings.merge(warnings_of(response.phase));
  response.amplitude.doubt(doubts(response.warnings));
  response.phase.doubt(doubts(response.warnings));
}

AEROMETRY_INLINE frequency_response make_response(array_1d frequencies, measured_array amplitude,
                                                  measured_array phase) {
  auto values = unset_complex_array(frequencies.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values(i) = amplitude.values()(i) * std::polar(1.0, phase.values()(i));
  }
  frequency_response response{std::move(frequencies), std::move(values), std::move(amplitude),
                              std::move(phase)};
  attach_warnings(response);
  return response;
}

AEROMETRY_INLINE frequency_response chained(const frequency_response& a,
                                            const frequency_response& b, bool divide) {
  require_consistent(a);
  require_consistent(b);
  auto inputs = a.amplitude.inputs();
  inputs.insert(inputs.end(), b.amplitude.inputs().begin(), b.amplitude.inputs().end());
  merge_equal(inputs, std::mem_fn(&array_input::id), [](auto&, auto&) {});
  const double sign = divide ? -1 : 1;
  const auto& of_a = a.amplitude.values();
  const auto& of_b = b.amplitude.values();
  // Where b has underflowed to 0, a quotient is left as a.
  const auto factor = tabulate(a.size(), [&](std::size_t i) {
    return !divide ? of_b(i) : std::isnormal(of_b(i)) ? 1 / of_b(i) : 1.0;
  });
  auto amplitude = jacobian_rows::filled(inputs.size(), a.size(), 0);
  auto phase = jacobian_rows::filled(inputs.size(), a.size(), 0);
  for (const auto* part : {&a, &b}) {
    for (std::size_t k = 0; k < part->amplitude.inputs().size(); ++k) {
      const auto row = static_cast<std::size_t>(
          std::ranges::lower_bound(inputs, part->amplitude.inputs()[k].id(), {}, &array_input::id) -
          inputs.begin());
      for (std::size_t i = 0; i < a.size(); ++i) {
        const double slope = part->amplitude.jacobian()[k][i];
        amplitude[row][i] += part == &a ? slope * factor(i)
                             : divide   ? -(of_a(i) * factor(i)) * (slope * factor(i))
                                        : slope * of_a(i);
        phase[row][i] += (part == &a ? 1 : sign) * part->phase.jacobian()[k][i];
      }
    }
  }
  auto doubted = a.amplitude.doubted();
  doubted.add(b.amplitude.doubted());
  return make_response(
      a.frequencies,
      {tabulate(a.size(), [&](std::size_t i) { return of_a(i) * factor(i); }), inputs,
       std::move(amplitude), doubted},
      {tabulate(a.size(),
                [&](std::size_t i) { return a.phase.values()(i) + sign * b.phase.values()(i); }),
       inputs, std::move(phase)});
}

AEROMETRY_INLINE void require_frequency(double frequency) {
  require(frequency >= 0 && frequency <= max_frequency, "the frequency ", frequency,
          " Hz must be from 0 to 1e12 Hz");
}

AEROMETRY_INLINE double highest_of(const numbers& frequencies) {
  const auto [lowest, highest] = range_of(frequencies.span());
  if (!(lowest >= 0 && highest <= max_frequency && all_finite(frequencies.span()))) {
    std::for_each(frequencies.begin(), frequencies.end(), require_frequency);
  }
  return std::max(highest, 0.0);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE complex_array sensitivity(const frequency_response& response,
                                           const measured<double>& input) {
  const auto of_amplitude = sensitivity(response.amplitude, input);
  const auto of_phase = sensitivity(response.phase, input);
  auto slopes = detail::unset_complex_array(response.size());
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    slopes(i) = detail::complex_change(response, i, of_amplitude(i), of_phase(i));
  }
  return slopes;
}

AEROMETRY_INLINE complex_array mccarthy_jones_uncertainty(const frequency_response& response) {
  detail::require_consistent(response);
  const auto& inputs = response.amplitude.inputs();
  auto result = detail::unset_complex_array(response.size());
  for (std::size_t i = 0; i < result.size(); ++i) {
    std::complex<double> sum = 0;
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      const double limit = default_coverage_factor * inputs[k].common->uncertainty.combined();
      sum += square(limit * detail::complex_change(response, i, response.amplitude.jacobian()[k][i],
                                                   response.phase.jacobian()[k][i]));
    }
    result(i) = std::sqrt(sum);
  }
  return result;
}

}  // namespace aerometry
