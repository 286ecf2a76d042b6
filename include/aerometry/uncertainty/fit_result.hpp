#pragma once
// What every least-squares fit takes and gives.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_numbers.hpp>

#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// The weights of a fit's points, and the names of its parameters.
struct fit_options {
  /// A standard uncertainty for each y, besides any that it has as a measured. With neither, the
  /// scatter about the curve sets the parameters' uncertainty.
  std::vector<double> standard_uncertainties{};
  /// Takes `standard_uncertainties` as relative weights only, and their scale from the scatter. If
  /// the points have errors of their own, it adds the scatter that those do not explain.
  bool scale_by_scatter = false;
  std::vector<std::string>
      labels{};  ///< of the parameters, which a budget then shows, not the points
};

/// What every fit gives. The parameters are correlated, so whatever is computed from them has the
/// right uncertainty.
struct fit_result {
  measured_list parameters;
  std::vector<double> residuals;  ///< y minus the curve
  double sum_of_squares = 0;      ///< of the residuals; χ² if the points had uncertainties
  double dof = 0;                 ///< points minus parameters
  /// The error of one further y like those fitted, for `reading`.
  /// It exists if the points had equal weights.
  std::optional<error_source> scatter;
  interval range;            ///< of x, or of the first predictor
  diagnostic_list warnings;  ///< the parameters carry them too

  /// sqrt(sum_of_squares / dof): the scatter of y, or for weighted points the scatter over their
  /// stated uncertainties. It is 0 if there are no degrees of freedom.
  [[nodiscard]] double residual_deviation() const {
    return dof > 0 ? std::sqrt(sum_of_squares / dof) : 0.0;
  }

  /// What `predict` gave, with the scatter of one new reading too: the prediction interval.
  [[nodiscard]] measured<double> with_scatter(const measured<double>& predicted) const {
    return predicted + reading("scatter about the fit", {0.0});
  }

  /// The mean of new readings of y, each with the scatter of the fitted points.
  [[nodiscard]] measured<double> reading(const std::string& label, const numbers& readings) const {
    detail::require(scatter.has_value(), "a weighted fit does not tell the uncertainty of ", label,
                    "; give it as a measured");
    detail::require(!readings.empty(), label, " has no readings");
    const auto n = static_cast<double>(readings.size());
    return measure(label, std::accumulate(readings.begin(), readings.end(), 0.0) / n,
                   scatter.value().with_size(residual_deviation() / std::sqrt(n)));
  }
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
