#pragma once
// Whether the first-order uncertainty of a line holds: the linearity check and Monte Carlo.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/linearity.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <span>
#include <vector>

namespace aerometry {
namespace detail {

/// The equation from drawn_parameters to H at some frequencies, with the model's error. It keeps
/// references to the line and the frequencies.
class drawn_response {
 public:
  drawn_response(const measured_line& line, std::span<const double> frequencies)
      : line_(&line), frequencies_(frequencies), error_(line.unexplained.factor(frequencies)) {}

  /// |H| at each frequency.
  [[nodiscard]] std::vector<double> amplitudes(const std::vector<double>& parameters) const;

  /// |H| and the phase at each frequency, side by side.
  [[nodiscard]] std::vector<double> operator()(const std::vector<double>& parameters) const;

 private:
  /// `phase` may be empty.
  void fill(const std::vector<double>& parameters, std::span<double> amplitude,
            std::span<double> phase) const;

  const measured_line* line_;
  std::span<const double> frequencies_;
  frequency_response error_;
};

/// The line's own parameters, and then the inputs of the model's error.
[[nodiscard]] measured_list drawn_parameters(const measured_line& line);

}  // namespace detail

/// The linearity check on ln H, so that amplitude and phase are judged together, at up to 256 of
/// the frequencies.
[[nodiscard]] linearity_check check_linearity(const measured_line& line,
                                              const numbers& frequencies);

/// The ends of probabilistically symmetric intervals.
struct band {
  array_1d low;
  array_1d high;
};

/// Monte Carlo coverage intervals of H, with one element for each frequency.
struct response_bands {
  band amplitude;
  band phase;  ///< rad
  std::size_t trials = 0;
  std::size_t rejected = 0;  ///< trials that drew a line that cannot exist
  diagnostic_list warnings{};
};

/// Monte Carlo bands of H. Every frequency sees the same draws, so the bands are smooth.
[[nodiscard]] response_bands monte_carlo(const measured_line& line, const numbers& frequencies,
                                         const monte_carlo_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/validity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
