#pragma once
// Fits dimensions of a line to its measured response. The radius dominates the budget and is the
// hardest to measure, so this is how its uncertainty is shrunk.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/detail/response_fit.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/tubing/transfer_function.hpp>
#include <aerometry/uncertainty/fit.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// What can be fitted of a tube. The volume is the one at its end.
enum class tube_dimension { radius, length, volume };

/// One unknown of fit_dimensions.
struct free_dimension {
  tube_dimension dimension = tube_dimension::radius;
  std::size_t tube = 0;  ///< from 0
};

/// What fit_dimensions compares.
struct dimension_fit_options {
  bool use_phase = true;  ///< false fits the amplitude alone
};

/// The result of fit_dimensions. The dimensions are in SI, in the order in which they were named.
struct dimension_fit {
  measured_line line;        ///< with the fitted dimensions, ready for transfer_function
  measured_list dimensions;  ///< correlated with each other and with the line's other inputs
  /// The RMS of ln(H_model / H_measured): nearly the relative miss in amplitude and the miss in
  /// phase [rad], combined.
  double residual_before = 0;
  double residual = 0;
  warning_list warnings{};
};

namespace detail {

template <class Line>
[[nodiscard]] auto& dimension_of(Line& line, const free_dimension& free) {
  require(free.tube < line.tubes.size(), "the line has no tube ", free.tube + 1, " to fit");
  auto& tube = line.tubes[free.tube];
  return free.dimension == tube_dimension::radius   ? tube.radius
         : free.dimension == tube_dimension::length ? tube.length
                                                    : tube.end_volume.size;
}

class dimension_fitter {
 public:
  dimension_fitter(const measured_line& line, const frequency_response& target,
                   const std::vector<free_dimension>& free, const dimension_fit_options& options)
      : line_(line), target_(target), free_(free), parts_(options.use_phase ? 2 : 1) {
    require(!free.empty() && parts_ * target.size() > free.size(), "a fit of ", free.size(),
            " dimension(s) needs at least one, and more points than dimensions; there are ",
            target.size());
    for (std::size_t i = 0; i < target.amplitude.size(); ++i) {
      require_positive(target.amplitude.values()(i), "the measured amplitude at ",
                       target.frequencies(i), " Hz");
    }
  }

  [[nodiscard]] dimension_fit run() const {
    std::vector<double> guess;
    std::vector<std::string> labels;
    for (const auto& each : free_) {
      constexpr std::array names{"radius", "length", "volume"};
      guess.push_back(dimension_of(line_, each).value());
      labels.push_back(text("fitted ", names.at(static_cast<std::size_t>(each.dimension)),
                            " of tube ", each.tube + 1));
    }
    const auto points = logarithm(target_);
    const auto found = solve(points, guess, labels);
    auto before = curve(guess).values;
    std::transform(before.begin(), before.end(), points.begin(), before.begin(),
                   [](double a, const auto& b) { return a - b.value(); });
    dimension_fit fit{line_, found.parameters, rms_miss(before), rms_miss(found.residuals)};
    add_errors_of_held_inputs(fit, found);
    fit.warnings = model_warnings(nominal(fit.line), highest_of(target_.frequencies));
    constexpr double good_residual = 0.03;
    if (fit.residual > good_residual &&
        (!found.by_stated_errors || found.sum_of_squares > 2 * found.dof)) {
      fit.warnings.push_back(text("The fit is poor: it misses the measured response by ",
                                  format_number(100 * fit.residual, 2),
                                  " % RMS. Rigid-tube theory with these dimensions free does not "
                                  "explain it; correct with the measured response instead."));
    }
    for (std::size_t k = 0; k < free_.size(); ++k) {
      attach_warnings(fit.warnings, fit.dimensions[k]);
      dimension_of(fit.line, free_[k]) = fit.dimensions[k];
    }
    return fit;
  }

 private:
  [[nodiscard]] measured_list logarithm(const frequency_response& response) const {
    return response_points(response, parts_, [](const auto& amplitude, const auto& phase) {
      return std::array{log(amplitude), phase};
    });
  }

  [[nodiscard]] fit_solution solve(const measured_list& points, const std::vector<double>& guess,
                                   const std::vector<std::string>& labels) const {
    std::string below_zero;  // the dimension that a trial last made negative, if any
    const auto trial = [&](const std::vector<double>& p, const coordinate_values&, bool) {
      const auto least = std::min_element(p.begin(), p.end());
      below_zero = *least < 0 ? labels[static_cast<std::size_t>(least - p.begin())] : below_zero;
      return model_values{curve(p)};
    };
    try {
      return fit_response(points, parts_,
                          {.model = trial,
                           .guess = guess,
                           .relative = amplitude_weights(target_, parts_, true),
                           .labels = labels});
    } catch (const solve_error&) {
      if (below_zero.empty()) {
        throw;
      }
      fail<solve_error>("the best fit would make the ", below_zero,
                        " negative; hold that dimension fixed");
    }
  }

  [[nodiscard]] linearisation curve(const std::vector<double>& dimensions) const {
    auto trial = map_line<measured<double>>(
        line_, [](const auto& x) { return measured<double>(x.value()); });
    measured_list unknowns;
    for (std::size_t k = 0; k < free_.size(); ++k) {
      unknowns.push_back(dimension_of(trial, free_[k]) = measure("dimension", dimensions[k]));
    }
    const auto model = transfer_function(trial, target_.frequencies);
    const std::size_t rows = parts_ * target_.size();
    linearisation result{std::vector<double>(rows), matrix(rows, free_.size())};
    for (std::size_t k = 0; k < free_.size(); ++k) {
      const auto of_amplitude = sensitivity(model.amplitude, unknowns[k]);
      const auto of_phase = sensitivity(model.phase, unknowns[k]);
      for (std::size_t row = 0; row < rows; ++row) {
        const std::size_t i = row / parts_;
        const double amplitude = model.amplitude.values()(i);
        const bool is_phase = row % parts_ == 1;
        result.values[row] = is_phase ? model.phase.values()(i) : std::log(amplitude);
        result.jacobian(row, k) = is_phase ? of_phase(i) : of_amplitude(i) / amplitude;
      }
    }
    return result;
  }

  [[nodiscard]] double rms_miss(const std::vector<double>& misses) const {
    return std::sqrt(sum_of_squares(misses) / static_cast<double>(target_.size()));
  }

  /// An input that is held fixed moves the model, as the opposite error of the points would.
  void add_errors_of_held_inputs(dimension_fit& fit, const fit_solution& found) const {
    for (std::size_t k = 0; k < free_.size(); ++k) {
      dimension_of(fit.line, free_[k]) = found.parameters[k].value();
    }
    const measured_numbers model(logarithm(transfer_function(fit.line, target_.frequencies)));
    for (std::size_t k = 0; k < free_.size(); ++k) {
      fit.dimensions[k] -= measured<double>(0, weighted_variation(model, column_of(found.by_y, k)));
    }
  }

  const measured_line& line_;
  const frequency_response& target_;
  const std::vector<free_dimension>& free_;
  std::size_t parts_;  ///< residuals for each frequency
};

}  // namespace detail

/// Generalised least squares on ln H, from the line's own dimensions as first guess. The scatter
/// that the points' errors do not explain is added to the dimensions' uncertainty.
[[nodiscard]] inline dimension_fit fit_dimensions(const measured_line& line,
                                                  const frequency_response& measured_response,
                                                  const std::vector<free_dimension>& free,
                                                  const dimension_fit_options& options = {}) {
  return detail::dimension_fitter(line, measured_response, free, options).run();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
