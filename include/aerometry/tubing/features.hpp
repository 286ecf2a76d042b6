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

/// A local maximum of |H|.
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
  double length = 0;
  double resistance = 0;
  double inertance = 0;
  double compliance = 0;
  for (std::size_t j = 0; j < line.tubes.size(); ++j) {
    const auto& section = constants.sections[j];
    length += line.tubes[j].length;
    resistance += 8 * section.resistance;
    inertance += section.resistance * section.viscous_time;
    compliance += section.compliance + section.volume_compliance;
  }
  const double slowest =
      resistance * compliance + std::sqrt(inertance * compliance) + line.filter_time_constant;
  const double widest_step = line.ambient.sound_speed() / (64 * length);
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

}  // namespace detail

/// The peaks of the amplitude up to a frequency [Hz], in rising order; at most `max_count`.
template <real_scalar T>
[[nodiscard]] std::vector<resonance> resonances(const pressure_line<T>& line, double max_frequency,
                                                std::size_t max_count = 100) {
  using probe = dual<double, 1>;
  const auto plain = nominal(line);
  const auto constant = detail::map_line<probe>(plain, [](double x) { return probe(x); });
  const auto slope = [&](double frequency) {
    return line_response(constant, probe::variable(frequency, 0)).amplitude.derivative(0);
  };
  std::vector<resonance> peaks;
  resonance before{0, 1};
  resonance last{0, 1};
  detail::scan_amplitude(plain, max_frequency, [&](double frequency, double amplitude) {
    if (last.amplitude > before.amplitude && last.amplitude > amplitude &&
        slope(before.frequency) > 0 && slope(frequency) < 0) {
      const double peak = detail::bracketed_root(slope, {before.frequency, frequency}, 1e-12);
      if (peak <= max_frequency && peaks.size() < max_count) {
        peaks.push_back({peak, line_response(plain, peak).amplitude});
      }
    }
    before = std::exchange(last, {frequency, amplitude});
    return peaks.size() < max_count;
  });
  return peaks;
}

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

#include <aerometry/numeric/detail/restore_macros.hpp>
