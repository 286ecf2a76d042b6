#pragma once
// A design's goal and constraints as curves over frequency, with their exact gradients.

#include <aerometry/numeric/detail/minimax.hpp>
#include <aerometry/tubing/design_settings.hpp>

#include <span>
#include <vector>

namespace aerometry::detail {

/// The independent errors of a line in which some sizes are still to be chosen.
class design_errors {
 public:
  /// One standard deviation of an error moves a parameter of the line by this much.
  struct move {
    std::size_t parameter;  ///< in the order of map_line
    double size;
    const error_source* tolerance = nullptr;  ///< for a chosen dimension, whose size it follows
    std::size_t choice = 0;
  };

  std::vector<std::vector<move>> directions;
  /// The parameters of the choices, in their order; then the others that are uncertain.
  std::vector<std::size_t> varying;

  /// The choices must outlive this.
  design_errors(measured_line line, const std::vector<design_choice>& choices);
};

class design_criterion {
 public:
  design_criterion(const measured_line& line, const std::vector<design_choice>& choices,
                   const design_options& options, std::size_t frequencies);

  void evaluate(const std::vector<double>& sizes, sampled_curves& out);

  /// The gradient of each of these values by the sizes `wanted`.
  [[nodiscard]] std::vector<double> slopes(const std::vector<double>& sizes,
                                           const std::vector<std::size_t>& rows,
                                           const std::vector<std::size_t>& wanted);

 private:
  enum class curve { above_one, below_one, uncertainty, lead, lag, too_faint };
  static constexpr double out_of_bounds = 1e100;
  /// Constraints are aimed inside their limits by this fraction, so that any grid finds them met.
  static constexpr double margin = 2e-4;

  [[nodiscard]] bool uses_errors() const { return options_.goal != design_goal::flattest; }
  /// ∂parameter/∂size
  [[nodiscard]] double per_size(std::size_t k) const { return choices_[k].as_diameter ? 0.5 : 1; }

  /// `limit` is the U95 of the amplitude, and `phase` the departure from linear.
  template <real_scalar T>
  [[nodiscard]] T height_of(curve kind, const T& amplitude, const T& limit, const T& phase) const {
    switch (kind) {
      case curve::above_one:
        return amplitude - 1.0 + limit;
      case curve::below_one:
        return 1.0 - amplitude + limit;
      case curve::uncertainty:
        return limit / amplitude;
      case curve::too_faint:
        return 1.0 + margin - amplitude / *options_.least_amplitude;
      default:
        return (kind == curve::lead ? phase : -phase) / *options_.phase_limit - 1.0 + margin;
    }
  }

  void take_out_delay(std::span<double> phase) const {
    add_scaled(phase, -dot_product(phase, numbers(weights_).span()), numbers(frequencies_).span());
  }

  /// The response, with its slopes by the first `count` of the varying parameters.
  bool sweep_at(const std::vector<double>& sizes, std::size_t count);

  void link_constants(std::size_t parameter);

  [[nodiscard]] double move_size(const design_errors::move& move, double size) const {
    return move.tolerance->standard_at(size, "") * per_size(move.choice);
  }

  void set_limits(const std::vector<double>& sizes);

  /// ∂U95/∂parameter of choice k. U95 is the slope of |H| along the worst combination of errors, so
  /// this is a second derivative; and a tolerance in per cent grows with its size.
  [[nodiscard]] double limit_slope(std::size_t i, std::size_t k, double size) const;

  pressure_line<double> line_;
  const std::vector<design_choice>& choices_;
  const design_options& options_;
  design_errors errors_;
  array_1d frequencies_;
  array_1d weights_;
  std::vector<double> amplitude_;
  std::vector<double> phase_;
  std::vector<double> limit_;
  jacobian_rows amplitude_slopes_;
  jacobian_rows phase_slopes_;
  std::vector<std::size_t> row_of_;  ///< each varying parameter's, in those
  std::vector<constant_link> links_;
  std::vector<curve> curves_;
  std::size_t cost_curves_ = 0;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/design_criterion.inl>
#endif
