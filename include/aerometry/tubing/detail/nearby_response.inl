#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/gradient.hpp>
#include <aerometry/tubing/detail/nearby_response.hpp>
#include <aerometry/tubing/model.hpp>

#include <algorithm>
#include <tuple>

namespace aerometry::detail {

AEROMETRY_INLINE nearby_response::nearby_response(const pressure_line<double>& line,
                                                  std::span<const double> frequencies)
    : line_(line), parameters_(parameters_of(line)), frequencies_(frequencies) {
  if (line.tubes.size() < least_ratio || !is_plain_series(line)) {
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

AEROMETRY_INLINE std::optional<std::vector<double>> nearby_response::operator()(
    const std::vector<double>& parameters) const {
  if (stations_.empty()) {
    return std::nullopt;
  }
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
  const auto part = with_parameters(shape, own);
  return is_plain_series(part)
             ? std::optional(with_part(constants_of(part), static_cast<std::size_t>(first)))
             : std::nullopt;
}

AEROMETRY_INLINE std::vector<double> nearby_response::with_part(const line_constants<double>& part,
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

}  // namespace aerometry::detail
