#pragma once
// The fit behind fit_dimensions.

#include <aerometry/signal/detail/misfit_size.hpp>
#include <aerometry/signal/detail/response_fit.hpp>
#include <aerometry/tubing/fit_settings.hpp>

#include <array>
#include <vector>

namespace aerometry::detail {

/// The parameters are the free dimensions, then the delay and ln(gain) if those are fitted.
class dimension_fitter {
 public:
  dimension_fitter(measured_line line, const frequency_response& target,
                   const std::vector<free_dimension>& free, const dimension_fit_options& options);

  [[nodiscard]] dimension_fit run() const;

 private:
  [[nodiscard]] std::size_t gain_index() const {
    return free_.size() + (options_.fit_delay ? 1 : 0);
  }

  [[nodiscard]] measured_list logarithm(const frequency_response& response) const {
    return response_points(response, parts_, [](const auto& amplitude, const auto& phase) {
      return std::array{log(amplitude), phase};
    });
  }

  /// Takes a delay [s] out of the phases.
  void add_delay(measured_list& points, const measured<double>& delay) const {
    for (std::size_t i = 0; i < target_.size() && parts_ == 2; ++i) {
      points[2 * i + 1] += 2 * pi * target_.frequencies(i) * delay;
    }
  }

  /// The gain is left out where it could only hide something else: among few points, in a response
  /// that the theory meets exactly, and where a smooth misfit is all the evidence for it.
  [[nodiscard]] fit_solution best_fit(const std::vector<double>& guess) const;

  [[nodiscard]] fit_solution solve(const std::vector<double>& guess) const;

  [[nodiscard]] linearisation curve(const std::vector<double>& p) const;

  [[nodiscard]] double rms_miss(const std::vector<double>& misses) const {
    return std::sqrt(sum_of_squares(misses) / static_cast<double>(target_.size()));
  }

  /// Of the amplitudes and of the phases. If the phases were ignored, the amplitudes stand for
  /// them.
  [[nodiscard]] std::array<misses, 2> misses_of(const fit_solution& found) const;

  /// Phases that the fit ignored still show how far the model misses them.
  [[nodiscard]] std::vector<model_error::knot> knots_of(const fit_solution& found,
                                                        const measured_line& fitted) const;

  [[nodiscard]] bool is_explained(const measured<double>& gain) const {
    const auto& stated = options_.transducer_gain;
    return stated.standard_uncertainty() > 0 &&
           std::abs(std::log(gain.value())) <= log(gain * stated).expanded_uncertainty();
  }

  [[nodiscard]] double gain_mismatch(const measured<double>& gain) const {
    return is_explained(gain)
               ? 0.0
               : mismatch_of_gains(std::log(gain.value()), log(gain).standard_uncertainty());
  }

  /// An input that is held fixed moves the model, as the opposite error of the points would.
  void add_errors_of_held_inputs(dimension_fit& fit, const fit_solution& found) const;

  measured_line line_;
  const frequency_response& target_;
  const std::vector<free_dimension>& free_;
  const dimension_fit_options& options_;
  std::size_t parts_;     ///< residuals for each frequency
  measured_list points_;  ///< ln |H| and the phase in turn
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/dimension_fitter.inl>
#endif
