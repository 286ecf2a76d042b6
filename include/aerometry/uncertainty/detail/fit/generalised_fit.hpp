#pragma once
// The one fitting core: generalised least squares on the full covariance of the points.
//
// Where the stated errors cover every way in which the points can miss the model, they give the
// weights and χ². Where they do not, because the points are plain numbers or have only errors in
// common, the points count equally and their scatter becomes an error. Either way each stated error
// reaches the parameters through the estimator.

#include <aerometry/uncertainty/detail/fit/fit_criterion.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::detail {

struct fit_solution {
  measured_list parameters;       ///< they carry the warnings
  std::vector<double> residuals;  ///< y minus the model at x as read
  double sum_of_squares = 0;
  double dof = 0;
  bool by_stated_errors = false;  ///< whether those gave the weights, so that the sum is χ²
  double scatter = 0;             ///< what they leave unexplained, for a point of unit weight
  identity ensemble = 0;          ///< of that estimate
  matrix by_y{};                  ///< ∂parameter/∂y, points × parameters, unless all are plain
  diagnostic_list warnings{};
};

/// Σ weightᵢ elementᵢ, less its value.
[[nodiscard]] gradient weighted_variation(const measured_numbers& elements,
                                          const std::vector<double>& weights);

class generalised_fit {
 public:
  explicit generalised_fit(fit_problem problem);

  [[nodiscard]] fit_solution run();

 private:
  /// A curve is astray if it misses the points by so many times the least sum of squares. Where a
  /// poor fit draws a warning anyway, only a curve that is plainly off is replaced.
  static constexpr double astray_if_widened = 2;
  static constexpr double astray_if_warned = 50;
  /// An unknown variance is sought to this part of the whole scatter's, far within its own
  /// uncertainty. The secant method takes a few steps for that.
  static constexpr double variance_tolerance = 1e-4;
  static constexpr int max_secant_steps = 20;
  /// Minima of χ² that differ by less are one, but for rounding.
  static constexpr double same_minimum = 1e-9;
  /// A rival line within 2² of the best χ² lies inside the 95 % region. It is another line if its
  /// slope differs by a tenth of the slope's uncertainty, which is far above the solver's error.
  static constexpr double rival_chi_squared = 4;
  static constexpr double rival_slope = 0.1;
  /// A fit that is to be widened is so once χ² is one deviation high, lest half of all be padded.
  static constexpr double widening_chance = 0.1587;
  /// Uncertainties that are too small by these make a 95 % interval cover about 92 and 90 %.
  static constexpr double notable_variance_deficit = 0.2;
  static constexpr double notable_widening = 1.2;
  /// Residuals below this part of y are the rounding of an exact fit.
  static constexpr double rounding = 1e-12;

  [[nodiscard]] static std::vector<const measured_numbers*> coordinates_of(
      const fit_problem& problem) {
    auto all = problem.x;
    all.insert(all.begin(), problem.y);
    return all;
  }

  [[nodiscard]] std::size_t points() const { return problem_.y->size(); }

  /// The state and the parameters of a fit by the points' own errors of y, or with equal weights.
  [[nodiscard]] std::pair<fit_state, std::vector<double>> first_fit() const;

  /// Whether errors that the points share have been bent to explain a misfit of the model. They
  /// can do that only at far beyond their size, and take the curve away from the points.
  [[nodiscard]] bool is_led_astray();

  /// Whether only x has errors of its own. Taken at their word, those would have to explain all the
  /// scatter, however small they are.
  [[nodiscard]] bool lacks_errors_of_y() const;

  /// Gives y the scatter that makes χ² equal its degrees of freedom, if any is needed for that
  /// (Paule and Mandel 1982, J. Res. NBS 87). 1 / χ² is nearly a straight function of its square.
  [[nodiscard]] bool minimise_with_unknown_scatter();

  /// False if they cannot weigh the points.
  [[nodiscard]] bool minimise_by_stated_errors();

  bool size_gains(fit_state state) {
    state.x.insert(state.x.begin(), std::move(state.model.by_parameter.values));
    return errors_.size_gains_at(state.x);
  }

  void take_lowest_minimum(const std::vector<std::vector<double>>& starts);

  /// Sets the scatter that the stated errors do not explain, and returns its degrees of freedom.
  double judge_misfit();

  [[nodiscard]] bool beyond_rounding() const {
    const auto& y = problem_.y->values();
    return sum_of_squares(found_.residuals) > square(rounding) * sum_of_squares(y);
  }

  void set_parameters(const fit_state& state);

  /// A factor of the parameters' covariance, for independent errors of y.
  [[nodiscard]] matrix factor_for(const std::vector<double>& deviations) const;

  /// For a scatter of 1.
  [[nodiscard]] matrix factor_of_scatter(const fit_state& state, bool plain) const;

  /// A misfit says that the points' own errors are larger than stated, but nothing of shared ones.
  /// Points that have none of their own are scaled as a whole.
  [[nodiscard]] matrix factor_of_misfit(const fit_state& state) const;

  fit_problem problem_;
  std::vector<const measured_numbers*> coordinates_;
  point_errors errors_;
  std::optional<fit_criterion> criterion_;
  least_squares_solution best_;
  fit_solution found_;
  std::array<bool, 2> gains_sought_{};  ///< in y, and in the predictors
  bool scatter_in_weights_ = false;     ///< whether problem_.deviations were estimated here
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/generalised_fit.inl>
#endif
