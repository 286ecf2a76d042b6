#pragma once
// ln H of a long line in which a few neighbouring tubes have changed, from those tubes alone.
//
// What lies beyond them is a load that has not changed. What lies before them is a two-port, so
// p_tap = (A + B Y) p, with the admittance Y and the pressure p at their near end. A new Y thus
// divides H by exactly 1 - λ ΔY, where λ = ∂ln H/∂Y = -B / (A + B Y). Both Y and A/B are passive,
// so that factor turns by less than 180°, and its principal logarithm is the right one.

#include <aerometry/tubing/detail/gradient.hpp>
#include <aerometry/tubing/model.hpp>

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace aerometry::detail {

class nearby_response {
 public:
  nearby_response(const pressure_line<double>& line, std::span<const double> frequencies)
      : line_(line), parameters_(parameters_of(line)), frequencies_(frequencies) {
    if (line.tubes.size() < least_ratio) {
      return;
    }
    const auto constants = constants_of(line);
    std::vector<section_state<double>> states(line.tubes.size());
    stations_.assign(states.size() + 1, std::vector<station>(frequencies.size()));
    for (std::size_t i = 0; i < frequencies.size(); ++i) {
      const auto response = sweep(constants, 2 * pi * frequencies[i], std::span(states));
      logarithms_.emplace_back(response.log_amplitude(), response.phase());
      for (std::size_t j = 0; j < states.size(); ++j) {
        auto& here = stations_[j][i];
        here.admittance = states[j].input_admittance;
        here.log_transmission = log_transmission(states[j]);
        stations_[j + 1][i].effect = effect_at_far_end(states[j], here.effect);
      }
    }
  }

  /// ln |H| and the phase at each frequency, side by side, for these parameters_of the line.
  /// Nothing if the gas has changed, or if a sweep of the whole line is as quick.
  [[nodiscard]] std::optional<std::vector<double>> operator()(
      const std::vector<double>& parameters) const {
    const auto tubes_begin = parameters.end() - numbers_per_tube * std::ssize(line_.tubes);
    const auto changes_begin =
        std::mismatch(parameters.begin(), parameters.end(), parameters_.begin()).first;
    const auto changes_end =
        std::mismatch(parameters.rbegin(), parameters.rend(), parameters_.rbegin()).first.base();
    if (changes_begin < tubes_begin || changes_begin == parameters.end()) {
      return std::nullopt;
    }
    const auto first = (changes_begin - tubes_begin) / numbers_per_tube;
    const auto end = (changes_end - 1 - tubes_begin) / numbers_per_tube + 1;
    const auto count = static_cast<std::size_t>(end - first);
    if (count * least_ratio > line_.tubes.size()) {
      return std::nullopt;
    }
    std::vector<double> own(parameters.begin(), tubes_begin);
    own.insert(own.end(), tubes_begin + numbers_per_tube * first,
               tubes_begin + numbers_per_tube * end);
    const pressure_line<double> shape{line_.ambient, std::vector<tube<double>>(count)};
    return with_part(constants_of(with_parameters(shape, own)), static_cast<std::size_t>(first));
  }

 private:
  /// A tube costs as much here as about this many do in the SIMD sweep of the whole line.
  static constexpr std::size_t least_ratio = 32;

  /// The near end of a tube of the unchanged line, at one frequency.
  struct station {
    complex<double> admittance;
    complex<double> effect;  ///< λ
    complex<double> log_transmission;
  };

  /// ln (p_out / p_in).
  [[nodiscard]] static complex<double> log_transmission(const section_state<double>& state) {
    return log(state.transmission) - state.propagation;
  }

  [[nodiscard]] std::vector<double> with_part(const line_constants<double>& part,
                                              std::size_t first) const {
    std::vector<section_state<double>> states(part.sections.size());
    std::vector<double> results;
    for (std::size_t i = 0; i < frequencies_.size(); ++i) {
      std::ignore = sweep(part, 2 * pi * frequencies_[i], std::span(states),
                          stations_[first + states.size()][i].admittance);
      const station& entry = stations_[first][i];
      auto change = -log(1.0 - entry.effect * (states[0].input_admittance - entry.admittance));
      for (std::size_t j = 0; j < states.size(); ++j) {
        change += log_transmission(states[j]) - stations_[first + j][i].log_transmission;
      }
      const auto changed = logarithms_[i] + change;
      results.insert(results.end(), {changed.real(), changed.imag()});
    }
    return results;
  }

  pressure_line<double> line_;
  std::vector<double> parameters_;
  std::span<const double> frequencies_;
  std::vector<complex<double>> logarithms_;
  std::vector<std::vector<station>> stations_;  ///< tube by tube, and then the closed end
};

}  // namespace aerometry::detail
