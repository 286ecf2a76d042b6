#pragma once
// What a fit hands to the one fitting core, and the models that do so.

#include <aerometry/numeric/detail/jacobian.hpp>
#include <aerometry/uncertainty/detail/fit/point_errors.hpp>

#include <functional>
#include <string>
#include <vector>

namespace aerometry::detail {

/// A model at every point, with its slopes.
struct model_values {
  linearisation by_parameter;
  coordinate_values by_predictor{};  ///< [predictor][point], if they were asked for
};

/// model(parameters, predictors, with slopes by predictor)
using model_function =
    std::function<model_values(const std::vector<double>&, const coordinate_values&, bool)>;

struct fit_problem {
  const measured_numbers* y = nullptr;
  std::vector<const measured_numbers*> x{};
  model_function model{};
  std::vector<double> guess{};
  bool linear = false;    ///< in the parameters
  bool straight = false;  ///< whether it is height + slope × x, of which every minimum is sought
  std::vector<double> deviations{};  ///< a further independent error of each y, or empty
  /// The relative sizes of the scatter, for when the stated errors cannot weigh the points.
  std::vector<double> relative{};
  /// The signal at each point, if unweighted scatter may grow with it; or empty.
  std::vector<double> levels{};
  /// Whether a misfit beyond chance is added as an error. If not, it draws a warning.
  bool widen = false;
  /// Whether residuals that run on from point to point widen that error. If not, they draw a
  /// warning.
  bool serial = false;
  bool y_may_be_exact = false;  ///< whether a y with no errors of its own is taken at its word
  std::size_t stride = 1;       ///< from one point to the next of its kind
  std::vector<std::string> labels{};
  std::string subject = "The fit";
};

/// One function of a linear model at one point, and its slope by the one predictor that it has.
struct basis_value {
  double value = 0;
  std::size_t predictor = 0;
  double slope = 0;
};

/// Σ pⱼ basis(x, i, j), at each point i.
template <std::invocable<const coordinate_values&, std::size_t, std::size_t> Basis>
[[nodiscard]] model_function linear_model(std::size_t points, Basis basis) {
  return [=](const std::vector<double>& p, const coordinate_values& x, bool with_slopes) {
    model_values at{{std::vector<double>(points), matrix(points, p.size())},
                    coordinate_values(with_slopes ? x.size() : 0, std::vector<double>(points))};
    for (std::size_t i = 0; i < points; ++i) {
      for (std::size_t j = 0; j < p.size(); ++j) {
        const basis_value each = basis(x, i, j);
        at.by_parameter.values[i] += p[j] * each.value;
        at.by_parameter.jacobian(i, j) = each.value;
        if (with_slopes) {
          at.by_predictor[each.predictor][i] += p[j] * each.slope;
        }
      }
    }
    return at;
  };
}

/// A model as a function of one point's parameters followed by its predictors.
using point_function = std::function<double(const std::vector<double>&)>;

/// The slope by one argument where the chain rule has none. Far out on a logistic curve, exp
/// overflows and the rule gives ∞ / ∞, though the curve is level. NaN unless two steps agree.
[[nodiscard]] double slope_if_smooth(const point_function& function, std::vector<double> point,
                                     std::size_t k);

/// function(x, p) for a vector of predictors x and of parameters p, on any scalar.
template <class Function>
[[nodiscard]] point_function at_one_point(const Function& function, std::size_t parameters) {
  return [&function, parameters](const std::vector<double>& point) {
    const auto split = point.begin() + static_cast<std::ptrdiff_t>(parameters);
    return value_of(function(std::vector<pass_dual>(split, point.end()),
                             std::vector<pass_dual>(point.begin(), split)));
  };
}

void mend_slopes(model_values& at, const point_function& function, const std::vector<double>& p,
                 const coordinate_values& x);

/// The model of such a function, which must outlive it.
template <class Function>
[[nodiscard]] model_function general_model(const Function& function) {
  return [&function](const std::vector<double>& p, const coordinate_values& x, bool with_slopes) {
    // With `varied` past the last predictor, all are constants.
    const auto at_all = [&](const std::vector<pass_dual>& parameters, std::size_t varied) {
      std::vector<pass_dual> values(x[0].size());
      std::vector<pass_dual> point(x.size());
      for (std::size_t i = 0; i < values.size(); ++i) {
        for (std::size_t k = 0; k < x.size(); ++k) {
          point[k] = k == varied ? pass_dual::variable(x[k][i], 0) : pass_dual(x[k][i]);
        }
        values[i] = function(std::as_const(point), parameters);
      }
      return values;
    };
    model_values at{
        linearise([&](const auto& parameters) { return at_all(parameters, x.size()); }, p)};
    for (std::size_t k = 0; k < x.size() && with_slopes; ++k) {
      auto& slopes = at.by_predictor.emplace_back();
      for (const auto& each : at_all({p.begin(), p.end()}, k)) {
        slopes.push_back(each.derivative(0));
      }
    }
    mend_slopes(at, at_one_point(function, p.size()), p, x);
    return at;
  };
}

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/fit_problem.inl>
#endif
