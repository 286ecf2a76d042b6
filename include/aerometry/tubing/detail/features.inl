#pragma once
// The bodies of tubing/features.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/features.hpp>

#include <utility>

namespace aerometry {

AEROMETRY_INLINE std::vector<resonance> detail::extremes_of(const pressure_line<double>& line,
                                                            double sign, double max_frequency,
                                                            std::size_t max_count) {
  using probe = dual<double, 1>;
  const auto constant = map_line<probe>(line, [](double x) { return probe(x); });
  const auto slope = [&](double frequency) {
    return sign * line_response(constant, probe::variable(frequency, 0)).amplitude.derivative(0);
  };
  std::vector<resonance> found;
  resonance before{0, 1};
  resonance last{0, 1};
  scan_amplitude(line, max_frequency, [&](double frequency, double amplitude) {
    if (sign * last.amplitude > sign * before.amplitude &&
        sign * last.amplitude > sign * amplitude && slope(before.frequency) > 0 &&
        slope(frequency) < 0) {
      const double place = bracketed_root(slope, {before.frequency, frequency}, 1e-12);
      if (place <= max_frequency && found.size() < max_count) {
        found.push_back({place, line_response(line, place).amplitude});
      }
    }
    before = std::exchange(last, {frequency, amplitude});
    return found.size() < max_count;
  });
  return found;
}

AEROMETRY_INLINE std::vector<resonance> notches(const pressure_line<double>& line,
                                                double max_frequency) {
  if (tube_count(line) == line.tubes.size()) {
    return {};
  }
  auto echoless = line;
  detail::for_each_tube(echoless.tubes, [](tube<double>& each, const auto& place) {
    if (place.depth > 0 && place.after == nullptr) {
      each.end = tube_end::matched;
      each.end_volume = {};
    }
  });
  constexpr std::size_t most_troughs = 100;
  auto found = detail::extremes_of(line, -1, max_frequency, most_troughs);
  std::erase_if(found, [&](const resonance& each) {
    return 1.5 * each.amplitude > line_response(echoless, each.frequency).amplitude;
  });
  return found;
}

AEROMETRY_INLINE diagnostic_list notch_warnings(const pressure_line<double>& line, double cutoff) {
  constexpr double reach = 2;  // the flank of a notch lowers the amplitude so far below it
  const auto found = notches(line, reach * cutoff);
  if (found.empty()) {
    return {};
  }
  const auto& [frequency, amplitude] = found[0];
  return detail::warning("branch_notch", "A side branch makes a notch at ",
                         format_number(frequency, 4), " Hz, where the amplitude is ",
                         format_number(amplitude, 2),
                         frequency < cutoff ? ". The correction amplifies the noise there, and "
                                              "depends strongly on the branch's length."
                                            : ". The correction ends below it.");
}

}  // namespace aerometry
