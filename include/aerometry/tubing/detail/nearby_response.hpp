#pragma once
// ln H of a long line in which a few neighbouring tubes have changed, from those tubes alone.
//
// What lies beyond them is a load that has not changed. What lies before them is a two-port, so
// p_tap = (A + B Y) p, with the admittance Y and the pressure p at their near end. A new Y thus
// divides H by exactly 1 - λ ΔY, where λ = ∂ln H/∂Y = -B / (A + B Y). Both Y and A/B are passive,
// so that factor turns by less than 180°, and its principal logarithm is the right one.

#include <aerometry/tubing/detail/line_constants.hpp>
#include <aerometry/tubing/detail/tube_waves.hpp>

#include <optional>
#include <span>
#include <vector>

namespace aerometry::detail {

class nearby_response {
 public:
  nearby_response(const pressure_line<double>& line, std::span<const double> frequencies);

  /// ln |H| and the phase at each frequency, side by side, for these parameters_of the line.
  /// Nothing for a network, if the gas has changed, or if a sweep of the whole line is as quick.
  [[nodiscard]] std::optional<std::vector<double>> operator()(
      const std::vector<double>& parameters) const;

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
                                              std::size_t first) const;

  pressure_line<double> line_;
  std::vector<double> parameters_;
  std::span<const double> frequencies_;
  std::vector<complex<double>> logarithms_;
  std::vector<std::vector<station>> stations_;  ///< tube by tube, and then the closed end
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/nearby_response.inl>
#endif
