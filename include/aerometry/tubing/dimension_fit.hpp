#pragma once
// Fits dimensions of a line to its measured response. The radius dominates the budget and is the
// hardest to measure, so this is how its uncertainty is shrunk.

#include <aerometry/numeric/detail/hide_macros.hpp>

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
    const auto of_amplitude = target.amplitude.limits().expanded;
    const auto of_phase = target.phase.limits().expanded;
    for (std::size_t i = 0; i < target.size(); ++i) {
      require_positive(target.amplitude.values()(i), "the measured amplitude at ",
                       target.frequencies(i), " Hz");
      errors_.push_back(of_amplitude(i) / target.amplitude.values()(i) / default_coverage_factor);
      if (options.use_phase) {
        errors_.push_back(of_phase(i) / default_coverage_factor);
      }
    }
    weighted_ = std::all_of(errors_.begin(), errors_.end(), [](double u) { return u > 0; });
    if (!weighted_) {
      errors_.assign(errors_.size(), 1.0);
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
    const auto solution = solve(guess, labels);
    dimension_fit fit{line_, {}, rms_miss(residuals(guess)), rms_miss(solution.residuals)};

    // The scatter that the stated uncertainties do not explain. A model error runs on from point
    // to point, so it is worth fewer of them.
    const auto dof = static_cast<double>(errors_.size() - free_.size());
    const double variance = solution.sum_of_squares / dof;
    const double widening = correlation_widening(solution.residuals.values, parts_);
    const double unexplained = std::sqrt(std::max(variance - (weighted_ ? 1 : 0), 0.0)) * widening;
    fit.dimensions =
        fitted_parameters(solution, labels, unexplained, std::max(dof / square(widening), 1.0));
    add_inherited_errors(fit, solution);

    fit.warnings = transfer_function(fit.line, target_.frequencies).warnings;
    constexpr double good_residual = 0.03;
    if (fit.residual > good_residual && (!weighted_ || variance > 2)) {
      fit.warnings.push_back(text("The fit is poor: it misses the measured response by ",
                                  format_number(100 * fit.residual, 2),
                                  " % RMS. Rigid-tube theory with these dimensions free does not "
                                  "explain it; correct with the measured response instead."));
    }
    return fit;
  }

 private:
  [[nodiscard]] least_squares_solution solve(const std::vector<double>& guess,
                                             const std::vector<std::string>& labels) const {
    std::string below_zero;  // the dimension that a trial last made negative, if any
    const auto trial = [&](const std::vector<double>& p) {
      const auto least = std::min_element(p.begin(), p.end());
      below_zero = *least < 0 ? labels[static_cast<std::size_t>(least - p.begin())] : below_zero;
      return residuals(p);
    };
    try {
      return minimise_squares(trial, guess);
    } catch (const solve_error&) {
      if (below_zero.empty()) {
        throw;
      }
      fail<solve_error>("the best fit would make the ", below_zero,
                        " negative; hold that dimension fixed");
    }
  }

  [[nodiscard]] linearisation residuals(const std::vector<double>& dimensions) const {
    auto trial = map_line<measured<double>>(
        line_, [](const auto& x) { return measured<double>(x.value()); });
    measured_list unknowns;
    for (std::size_t k = 0; k < free_.size(); ++k) {
      unknowns.push_back(dimension_of(trial, free_[k]) = measure("dimension", dimensions[k]));
    }
    const auto model = transfer_function(trial, target_.frequencies);
    linearisation result{std::vector<double>(errors_.size()), matrix(errors_.size(), free_.size())};
    for (std::size_t k = 0; k < free_.size(); ++k) {
      const auto of_amplitude = sensitivity(model.amplitude, unknowns[k]);
      const auto of_phase = sensitivity(model.phase, unknowns[k]);
      for (std::size_t row = 0; row < errors_.size(); ++row) {
        const std::size_t i = row / parts_;
        const double amplitude = model.amplitude.values()(i);
        const bool is_phase = row % parts_ == 1;
        result.values[row] = (is_phase ? model.phase.values()(i) - target_.phase.values()(i)
                                       : std::log(amplitude / target_.amplitude.values()(i))) /
                             errors_[row];
        result.jacobian(row, k) =
            (is_phase ? of_phase(i) : of_amplitude(i) / amplitude) / errors_[row];
      }
    }
    return result;
  }

  [[nodiscard]] double rms_miss(const linearisation& misses) const {
    root_sum_square sum;
    for (std::size_t row = 0; row < errors_.size(); ++row) {
      sum.add(misses.values[row] * errors_[row]);
    }
    return sum.value() / std::sqrt(static_cast<double>(target_.size()));
  }

  /// A change dr of the residuals moves the solution by -(JᵀJ)⁻¹ Jᵀ dr. It comes from the measured
  /// response, and from the inputs of the line that were held fixed.
  void add_inherited_errors(dimension_fit& fit, const least_squares_solution& solution) const {
    for (std::size_t k = 0; k < free_.size(); ++k) {
      dimension_of(fit.line, free_[k]) = solution.parameters[k];
    }
    const auto model = transfer_function(fit.line, target_.frequencies);
    const auto& factor = solution.error_factor;
    for (std::size_t k = 0; k < free_.size(); ++k) {
      std::array weights{std::vector<double>(target_.size()), std::vector<double>(target_.size())};
      for (std::size_t j = 0; j < free_.size(); ++j) {
        double covariance = 0;
        for (std::size_t m = 0; m < free_.size(); ++m) {
          covariance += factor(k, m) * factor(j, m);
        }
        for (std::size_t row = 0; row < errors_.size(); ++row) {
          weights[row % parts_][row / parts_] +=
              covariance * solution.residuals.jacobian(row, j) / errors_[row];
        }
      }
      const auto pull = [&](const frequency_response& response) {
        const auto relative = tabulate(target_.size(), [&](std::size_t i) {
          return weights[0][i] / response.amplitude.values()(i);
        });
        return variation(weighted_sum(response.amplitude, relative) +
                         weighted_sum(response.phase, weights[1]));
      };
      const auto& scatter = *sole_term(fit.dimensions[k]).origin;
      fit.dimensions[k] = as_input(scatter.label, fit.dimensions[k] + pull(target_)) - pull(model);
      dimension_of(fit.line, free_[k]) = fit.dimensions[k];
    }
  }

  const measured_line& line_;
  const frequency_response& target_;
  const std::vector<free_dimension>& free_;
  std::size_t parts_;           ///< residuals for each frequency
  std::vector<double> errors_;  ///< the standard uncertainty of each residual, or all 1
  bool weighted_ = false;
};

}  // namespace detail

/// Least squares on ln H, from the line's own dimensions as first guess. Points are weighted by
/// their uncertainties if all have some.
[[nodiscard]] inline dimension_fit fit_dimensions(const measured_line& line,
                                                  const frequency_response& measured_response,
                                                  const std::vector<free_dimension>& free,
                                                  const dimension_fit_options& options = {}) {
  return detail::dimension_fitter(line, measured_response, free, options).run();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
