#pragma once
// A line's resonances and usable bandwidth. They are found on a grid of their own, so they do not
// depend on the frequencies that a user asked for.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/roots.hpp>
#include <aerometry/signal/frequency_response.hpp>
#include <aerometry/tubing/detail/frequency_sweep.hpp>
#include <aerometry/tubing/model.hpp>

#include <optional>
#include <vector>

namespace aerometry {

/// A local maximum of |H|, or for a notch a minimum.
struct resonance {
  double frequency = 0;  ///< Hz
  double amplitude = 0;
};

namespace detail {

/// Calls visit(frequency, amplitude) upwards from far below the line's slowest time scale, with
/// some 30 points to a resonance, until it returns false or `highest` is passed.
template <class Visit>
void scan_amplitude(const pressure_line<double>& line, double highest, const Visit& visit) {
  require_frequency(highest);
  const auto constants = constants_of(line);
  double resistance = 0;
  double inertance = 0;
  double compliance = 0;
  for (const auto& section : constants.sections) {
    resistance += 8 * section.resistance;
    inertance += section.resistance * section.viscous_time;
    compliance += section.compliance + section.volume_compliance + section.wall_compliance;
  }
  const double slowest =
      resistance * compliance + std::sqrt(inertance * compliance) + line.filter_time_constant;
  const double widest_step = line.ambient.sound_speed() / (64 * whole_length(line));
  std::vector<double> frequencies(256);
  std::vector<double> amplitudes(frequencies.size());
  double frequency = std::min(1e-3 / slowest, highest);
  constexpr int max_rounds = 4000;
  for (int round = 0; round < max_rounds; ++round) {
    for (double& each : frequencies) {
      each = frequency;
      frequency += std::min(0.02 * frequency, widest_step);
    }
    sweep_frequencies(constants, frequencies, {.amplitude = amplitudes});
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      if (!visit(frequencies[i], amplitudes[i]) || amplitudes[i] < 1e-30 ||
          (i > 0 && frequencies[i - 1] >= highest)) {
        return;
      }
    }
  }
  fail("the line has too many resonances below ", highest, " Hz to search");
}

/// The local maxima of |H| for a sign of 1, and its minima for -1.
[[nodiscard]] std::vector<resonance> extremes_of(const pressure_line<double>& line, double sign,
                                                 double max_frequency, std::size_t max_count);

}  // namespace detail

/// The peaks of the amplitude up to a frequency [Hz], in rising order; at most `max_count`.
template <real_scalar T>
[[nodiscard]] std::vector<resonance> resonances(const pressure_line<T>& line, double max_frequency,
                                                std::size_t max_count = 100) {
  return detail::extremes_of(nominal(line), 1, max_frequency, max_count);
}

/// The troughs of the amplitude up to a frequency [Hz] that side branches make: those under two
/// thirds of what the line would pass if no branch had an echo.
[[nodiscard]] std::vector<resonance> notches(const pressure_line<double>& line,
                                             double max_frequency);

/// A warning of a notch in or near the band of a correction with this cut-off [Hz].
[[nodiscard]] diagnostic_list notch_warnings(const pressure_line<double>& line, double cutoff);

/// The lowest frequency [Hz] at which the amplitude falls to `level`, if it does by
/// `max_frequency`.
template <real_scalar T>
[[nodiscard]] std::optional<double> amplitude_limit(const pressure_line<T>& line,
                                                    double level = usable_amplitude,
                                                    double max_frequency = 1e6) {
  detail::require(level >= 1e-6 && level < 1, "the amplitude level is ", level,
                  "; it must be from 1e-6 to below 1");
  const auto plain = nominal(line);
  std::optional<double> limit;
  double last = 0;
  detail::scan_amplitude(plain, max_frequency, [&](double frequency, double amplitude) {
    if (amplitude < level * (1 - 1e-12)) {
      limit = detail::bracketed_root(
          [&](double f) { return line_response(plain, f).amplitude - level; }, {last, frequency},
          1e-12);
    } else if (amplitude > level * (1 + 1e-12)) {
      last = frequency;
    }
    return !limit;
  });
  return limit > max_frequency ? std::nullopt : limit;
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/features.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
