#pragma once
// The bodies of probes/calibration.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/least_squares.hpp>
#include <aerometry/probes/calibration.hpp>
#include <aerometry/probes/detail/law_on_packs.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/uncertainty/detail/fit/fit_front.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

AEROMETRY_INLINE diagnostic beyond_calibration(const std::string& label,
                                               const std::string& extent) {
  return warning("beyond_calibration", "The calibration ", naming(label),
                 " is used outside its points", extent, ", where its interval does not hold.");
}

/// Horner's scheme in the first predictor, whose coefficients are polynomials in the others.
template <real_scalar T, std::convertible_to<T> Coefficient>
[[nodiscard]] T all_terms(std::span<const T> x, const centring* scale, std::size_t degree,
                          const Coefficient*& coefficient) {
  const T along = (*scale)(x[0]);
  T sum(0.0);
  for (std::size_t rest = 0; rest <= degree; ++rest) {
    sum =
        std::move(sum) * along +
        (x.size() == 1 ? T(*coefficient++) : all_terms(x.subspan(1), scale + 1, rest, coefficient));
  }
  return sum;
}

/// L, where L Lᵀ is the covariance of these series about 0.
[[nodiscard]] inline matrix joint_factor(const std::vector<std::span<const double>>& series,
                                         double dof) {
  qr_accumulator joint(series.size());
  for (std::size_t i = 0; i < series[0].size(); ++i) {
    std::vector<double> row(series.size() + 1);
    std::ranges::transform(series, row.begin(), [i](const auto& each) { return each[i]; });
    joint.add_row(row);
  }
  return scaled(joint.transposed_factor(), 1 / std::sqrt(dof));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE calibration::calibration(std::string label, calibration_law law,
                                          const std::vector<measured_numbers>& x,
                                          const std::vector<measured_numbers>& y)
    : label_(std::move(label)), law_(std::move(law)) {
  using namespace detail;
  const std::size_t terms = law_.guess.size();
  require(!x.empty() && x.size() <= max_predictors, label_, " has ", x.size(),
          " predictors; it needs from 1 to ", max_predictors);
  require(terms > 0 && terms <= max_calibration_terms, label_, " needs from 1 to ",
          max_calibration_terms, " coefficients");
  require(y.size() == 1 || (y.size() > 1 && law_.is_linear), label_,
          " needs one output, or a linear law for several");
  require(x[0].size() > terms, label_, " has ", x[0].size(), " points; its ", terms,
          " coefficients need more, to show the scatter");
  for (const auto* columns : {&x, &y}) {
    for (const auto& each : *columns) {
      require(each.size() == x[0].size(), "the columns of ", label_, " must be equally long");
      require_all_finite(each.values(), label_);
    }
  }
  point_list points(x[0].size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::ranges::for_each(x, [&](const auto& each) { points[i].push_back(each[i]); });
  }
  region_ = fitted_region(x, law_.waves);

  matrix factor;
  std::vector<double> unexplained;
  for (const auto& each : y) {
    factor = fit(points, each);
    unexplained.push_back(carry_errors(points, each, factor));
  }
  add_scatter(factor, unexplained);
}

AEROMETRY_INLINE measured<double> calibration::misfit_of(const measured_list& x,
                                                         const measured_list& coefficients,
                                                         const measured<double>& y) const {
  return law_.misfit ? law_.misfit(x, coefficients, y) : y - law_.on_measured(x, coefficients, 0.0);
}

AEROMETRY_INLINE detail::matrix calibration::fit(const point_list& points,
                                                 const measured_numbers& y) {
  using namespace detail;
  const std::size_t terms = law_.guess.size();
  linearisation found{std::vector<double>(points.size()), {}};
  const auto misfits = [&](const std::vector<double>& guess) {
    const bool knows_slopes = law_.is_linear && !law_.misfit && found.jacobian.rows() > 0;
    found.jacobian = knows_slopes ? found.jacobian : matrix(points.size(), terms);
    measured_list seeds;
    std::ranges::for_each(guess,
                          [&](double value) { seeds.push_back(measure("coefficient", value)); });
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto x = values_of(points[i]);
      const auto misfit = knows_slopes ? y.values()[i] - law_.on_numbers(x, guess, 0.0)
                                       : misfit_of({x.begin(), x.end()}, seeds, y.values()[i]);
      found.values[i] = misfit.value();
      for (std::size_t j = 0; j < terms && !knows_slopes; ++j) {
        found.jacobian(i, j) = sensitivity(misfit, seeds[j]);
      }
    }
    return found;
  };
  auto solution = law_.is_linear ? solve_linear(misfits, law_.guess)
                                 : minimise_squares_persistently(misfits, law_.guess);

  basis_ = matrix(points.size(), terms);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t j = 0; j < terms; ++j) {
      for (std::size_t k = 0; k < terms; ++k) {
        basis_(i, k) += solution.residuals.jacobian(i, j) * solution.error_factor(j, k);
      }
    }
  }
  outputs_.push_back({std::move(solution.parameters), std::move(solution.residuals.values),
                      std::sqrt(solution.sum_of_squares / dof())});
  return solution.error_factor;
}

AEROMETRY_INLINE double calibration::carry_errors(const point_list& points,
                                                  const measured_numbers& y,
                                                  const detail::matrix& factor) {
  auto& output = outputs_.back();
  const measured_list exact(output.values.begin(), output.values.end());
  output.coefficients = exact;
  const auto is_exact = [](const measured<double>& each) {
    return each.standard_uncertainty() == 0;
  };
  measured_list along_basis(exact.size());
  measured<double> previous;
  double own_variance = 0;  // from neighbours' differences, in which a common error cancels
  for (std::size_t i = 0; i < points.size(); ++i) {
    const auto error = is_exact(y[i]) && std::ranges::all_of(points[i], is_exact)
                           ? 0.0
                           : detail::variation(misfit_of(points[i], exact, y[i]));
    own_variance += i == 0 ? 0 : square((error - previous).gradient().uncertainty().random) / 2;
    previous = error;
    for (std::size_t k = 0; k < exact.size(); ++k) {
      along_basis[k].add_multiple(basis_(i, k), error);
    }
  }
  for (std::size_t j = 0; j < exact.size(); ++j) {
    for (std::size_t k = 0; k < exact.size(); ++k) {
      output.coefficients[j].add_multiple(-factor(j, k), along_basis[k]);
    }
  }
  own_variance /= static_cast<double>(points.size() - 1);
  return square(output.deviation) > own_variance
             ? std::sqrt(1 - own_variance / square(output.deviation))
             : 0;
}

AEROMETRY_INLINE void calibration::add_scatter(const detail::matrix& factor,
                                               const std::vector<double>& unexplained) {
  using namespace detail;
  std::vector<std::span<const double>> misfits;
  std::ranges::for_each(outputs_, [&](const auto& each) { misfits.emplace_back(each.misfits); });
  const auto between = joint_factor(misfits, dof());

  // For each output its coefficients, then its nodes. One sample gives the sizes of all.
  const std::size_t terms = factor.rows();
  const std::size_t block = terms + region_.nodes();
  matrix all(outputs_.size() * block, outputs_.size() * block);
  for (std::size_t i = 0; i < all.rows(); ++i) {
    for (std::size_t k = 0; k < all.columns(); ++k) {
      const double within = i % block < terms && k % block < terms
                                ? unexplained[i / block] * factor(i % block, k % block)
                            : i % block == k % block ? 1
                                                     : 0;
      all(i, k) = between(i / block, k / block) * within;
    }
  }
  const auto errors = inputs_from_factor(std::vector(all.rows(), label_),
                                         std::vector<double>(all.rows()), all, {.dof = dof()});
  for (std::size_t i = 0; i < errors.size(); ++i) {
    auto& output = outputs_[i / block];
    if (i % block < terms) {
      auto& coefficient = output.coefficients[i % block];
      coefficient = grouped(as_input(label_, coefficient + errors[i]), "calibration's curve");
    } else {
      output.scatter.push_back(grouped(errors[i], "calibration's scatter"));
    }
  }
}

AEROMETRY_INLINE measured<double> calibration::nominal(std::span<const measured<double>> x,
                                                       std::size_t output) const {
  const auto& values = outputs_.at(output).values;
  return law_.on_measured(x, measured_list(values.begin(), values.end()), 0.0);
}

AEROMETRY_INLINE void calibration::nominal(std::span<const std::span<const double>> x,
                                           std::span<double> y, std::size_t output) const {
  const auto& coefficients = outputs_.at(output).values;
  detail::require(x.size() == region_.predictors() &&
                      std::ranges::all_of(x, [&](auto each) { return each.size() == y.size(); }),
                  label_, " needs a column of ", y.size(), " values for each of ",
                  region_.predictors(), " predictor(s)");
  if (law_.on_rows) {
    return law_.on_rows(x, coefficients, y);
  }
  std::vector<double> at(x.size());
  for (std::size_t i = 0; i < y.size(); ++i) {
    std::ranges::transform(x, at.begin(), [i](auto column) { return column[i]; });
    y[i] = law_.on_numbers(at, coefficients, 0.0);
  }
}

AEROMETRY_INLINE measured<double> calibration::error_at(std::span<const double> x,
                                                        std::size_t output) const {
  const auto& fitted = outputs_.at(output);
  return detail::variation(law_.on_measured(measured_list(x.begin(), x.end()), fitted.coefficients,
                                            region_.blend(fitted.scatter, x)));
}

AEROMETRY_INLINE measured<double> calibration::checked(const measured_list& x, std::size_t output,
                                                       bool with_scatter) const {
  detail::require(x.size() == region_.predictors(), label_, " has ", region_.predictors(),
                  " predictor(s); there are ", x.size(), " values");
  detail::require(output < outputs_.size(), label_, " has no output ", output);
  const auto at = values_of(x);
  const auto y = law_.on_measured(x, outputs_[output].coefficients,
                                  with_scatter ? region_.blend(outputs_[output].scatter, at) : 0.0);
  return covers(at) ? y : with_warnings(y, detail::beyond_calibration(label_));
}

AEROMETRY_INLINE measured<double> calibration::operator()(const measured_list& x,
                                                          std::size_t output) const {
  return checked(x, output, true);
}

AEROMETRY_INLINE measured<double> calibration::curve(const measured_list& x,
                                                     std::size_t output) const {
  return checked(x, output, false);
}

AEROMETRY_INLINE double calibration::cross_validation(
    const std::vector<std::vector<std::size_t>>& folds, std::size_t output) const {
  // With a fold's rows Z of the basis, its misfits r become r + Z (I - ZᵀZ)⁻¹ Zᵀ r, with no new
  // fit.
  const auto& misfits = outputs_.at(output).misfits;
  const std::size_t terms = basis_.columns();
  double squares = 0;
  double count = 0;
  for (const auto& fold : folds) {
    detail::matrix rest(terms, terms);
    std::vector<double> change(terms);
    for (std::size_t j = 0; j < terms; ++j) {
      rest(j, j) = 1;
      for (const std::size_t i : fold) {
        detail::require(i < misfits.size(), label_, " has no point ", i);
        change[j] += basis_(i, j) * misfits[i];
        for (std::size_t k = 0; k < terms; ++k) {
          rest(j, k) -= basis_(i, j) * basis_(i, k);
        }
      }
    }
    const detail::lu_factors factors(rest);
    if (factors.singular()) {
      return HUGE_VAL;
    }
    factors.solve(change);
    for (const std::size_t i : fold) {
      double misfit = misfits[i];
      for (std::size_t j = 0; j < terms; ++j) {
        misfit += basis_(i, j) * change[j];
      }
      squares += square(misfit);
      ++count;
    }
  }
  detail::require(count > 0, "cross-validation needs points to leave out");
  return std::sqrt(squares / count);
}

AEROMETRY_INLINE calibration calibrate_polynomial(std::string label,
                                                  const std::vector<measured_numbers>& x,
                                                  const std::vector<measured_numbers>& y,
                                                  std::size_t degree) {
  std::vector<detail::centring> scales;
  double terms = 1;
  for (const auto& each : x) {
    scales.push_back(detail::centring::of(each));
    terms = terms * (static_cast<double>(degree) + static_cast<double>(scales.size())) /
            static_cast<double>(scales.size());
  }
  detail::require(terms <= max_calibration_terms, "a polynomial of degree ", degree, " has ", terms,
                  " terms, which is over the limit of ", max_calibration_terms);
  calibration_law law(
      [scales, degree]<class T>(std::span<const T> at, std::span<const T> coefficients,
                                const T& misfit) {
        const T* first = coefficients.data();
        return detail::all_terms(at, scales.data(), degree, first) + misfit;
      },
      std::vector<double>(static_cast<std::size_t>(terms)));
  law.on_rows = detail::on_packs([scales, degree](auto at, auto coefficients) {
    const double* first = coefficients.data();
    return detail::all_terms(at, scales.data(), degree, first);
  });
  law.is_linear = true;
  law.waves = degree + 1;
  return {std::move(label), std::move(law), x, y};
}

}  // namespace aerometry
