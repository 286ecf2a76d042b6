#pragma once
// What the public fits share around the core: checks, centring and prediction.

#include <aerometry/uncertainty/detail/fit/fit_problem.hpp>
#include <aerometry/uncertainty/fit_result.hpp>

#include <memory>
#include <string>
#include <vector>

namespace aerometry::detail {

/// Checks the points and options, and fits them.
[[nodiscard]] fit_result fit_points(fit_problem problem, const fit_options& options);

/// Makes each parameter one labelled input, if the user named them or no point is an input.
void label_parameters(fit_result& fit, const fit_problem& problem, const fit_options& options);

/// A predictor's scale that runs from -1 to 1 over the points.
struct centring {
  double origin = 0;
  double unit = 1;

  [[nodiscard]] static centring of(const measured_numbers& x);

  template <class T>
  [[nodiscard]] T operator()(const T& x) const {
    return (x - origin) / unit;
  }

  /// By how much the terms of a line in x exceed its change over the points.
  [[nodiscard]] double cancellation() const { return std::abs(origin) / unit; }
};

/// A linear model's coefficients on centred predictors. Far from x = 0, as on Unix times, its
/// ordinary coefficients cancel so much that no prediction can be made from them.
struct centred_form {
  std::vector<centring> scales;
  measured_list coefficients;
  std::vector<double> parameters;  ///< the ordinary ones that it stands for

  /// `accurate` are the fitted coefficients, and `derived` the same as computed back from the
  /// parameters, which gives them their sensitivities to those. Null if cancellation is harmless.
  [[nodiscard]] static std::shared_ptr<const centred_form> make(std::vector<centring> scales,
                                                                double cancellation,
                                                                const measured_list& accurate,
                                                                const measured_list& derived,
                                                                const measured_list& parameters);
};

/// The form to compute with: the centred one, unless there is none or the parameters were changed.
[[nodiscard]] inline centred_form working_form(const std::shared_ptr<const centred_form>& centred,
                                               const measured_list& parameters,
                                               std::size_t predictors) {
  return centred && centred->parameters == values_of(parameters)
             ? *centred
             : centred_form{std::vector<centring>(predictors), parameters, {}};
}

/// function(x, p) with its uncertainty, also where a term of it overflows harmlessly.
template <class Function>
[[nodiscard]] measured<double> predict_with(const Function& function, const centred_form& form,
                                            measured_list x) {
  for (std::size_t k = 0; k < x.size(); ++k) {
    x[k] = form.scales[k](x[k]);
  }
  try {
    return function(std::as_const(x), form.coefficients);
  } catch (const domain_error&) {
    x.insert(x.begin(), form.coefficients.begin(), form.coefficients.end());
    const auto plain = at_one_point(function, form.coefficients.size());
    const auto point = values_of(x);
    gradient slopes;
    for (std::size_t k = 0; k < x.size(); ++k) {
      const double slope = slope_if_smooth(plain, point, k);
      if (!std::isfinite(slope) || !std::isfinite(plain(point))) {
        throw;
      }
      slopes.add(x[k].gradient(), slope);
    }
    return {plain(point), std::move(slopes)};
  }
}

/// The result, with a warning if x is outside the range of the fit's points.
[[nodiscard]] inline measured<double> noting_extrapolation(const measured<double>& result,
                                                           interval range, double x) {
  return with_warnings(result, extrapolation_warning("A fit", range, x));
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/fit_front.inl>
#endif
