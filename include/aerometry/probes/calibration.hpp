#pragma once
// A calibration is a fit that is used as a function.
//
//   const auto wire = calibrate_polynomial("wire", {voltages}, {speeds}, 4);
//   const auto speed = wire({measure("E", 1.9, bias(0.001))});
//
// A reading has two errors from it. The curve's is that of the coefficients, which all readings
// share. The scatter of the points about the curve is mostly misfit, which no averaging at one
// place reduces: so readings that are close share it too, and those a wave of the misfit apart do
// not.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/probes/detail/fitted_region.hpp>
#include <aerometry/uncertainty/measured_numbers.hpp>

#include <functional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace aerometry {

/// The most predictors of a calibration.
inline constexpr std::size_t max_predictors = 8;
/// The most coefficients for each of its outputs.
inline constexpr std::size_t max_calibration_terms = 200;

/// The form of a calibration, on plain numbers and on measured values.
struct calibration_law {
  /// y from the predictors, the coefficients, and a misfit in whatever the fit minimises.
  template <class T>
  using equation = std::function<T(std::span<const T>, std::span<const T>, const T&)>;

  /// `generic` is such an equation for either scalar.
  template <class Generic>
  calibration_law(const Generic& generic, std::vector<double> first_guess)
      : on_numbers(generic), on_measured(generic), guess(std::move(first_guess)) {}

  /// The equation for this scalar.
  template <class T>
  [[nodiscard]] const equation<T>& on() const {
    return std::get<const equation<T>&>(std::tie(on_numbers, on_measured));
  }

  equation<double> on_numbers;
  equation<measured<double>> on_measured;
  std::vector<double> guess;  ///< of each coefficient
  /// The misfit from the predictors, the coefficients and y. Without it, that is y less the curve.
  equation<measured<double>> misfit{};
  /// Perhaps a quicker way to y on many rows, from a column for each predictor and the
  /// coefficients.
  std::function<void(std::span<const std::span<const double>>, std::span<const double>,
                     std::span<double>)>
      on_rows{};
  bool is_linear = false;            ///< in the coefficients
  std::size_t waves = guess.size();  ///< half-waves of the misfit along each predictor
};

/// A least-squares fit with equal weights, in one or several predictors.
class calibration {
 public:
  /// `x` has the values of each predictor, and `y` those of each output. Several outputs need a
  /// linear law, and their errors are correlated as their residuals are. Errors that the points
  /// have as measured values reach the coefficients, and the scatter adds what those do not
  /// explain.
  calibration(std::string label, calibration_law law, const std::vector<measured_numbers>& x,
              const std::vector<measured_numbers>& y);

  /// A new reading, with the errors of x, of the curve and of the scatter: t s √(1 + h) for an
  /// exact x. Outside the calibrated region it carries a warning.
  [[nodiscard]] measured<double> operator()(const measured_list& x, std::size_t output = 0) const;

  /// The same without the scatter.
  [[nodiscard]] measured<double> curve(const measured_list& x, std::size_t output = 0) const;

  /// The curve with exact coefficients.
  [[nodiscard]] double nominal(std::span<const double> x, std::size_t output = 0) const {
    return law_.on_numbers(x, outputs_[output].values, 0.0);
  }
  [[nodiscard]] measured<double> nominal(std::span<const measured<double>> x,
                                         std::size_t output = 0) const;

  /// The same on many rows: `x` has a column for each predictor, as long as `y`.
  void nominal(std::span<const std::span<const double>> x, std::span<double> y,
               std::size_t output = 0) const;

  /// What the curve and the scatter add to a nominal value: 0, with their errors.
  [[nodiscard]] measured<double> error_at(std::span<const double> x, std::size_t output = 0) const;

  /// Whether x is among the points: in their convex hull, or beyond two predictors in their box.
  [[nodiscard]] bool covers(std::span<const double> x) const { return region_.holds(x); }

  /// The correlated coefficients. A polynomial's are those of predictors that run from -1 to 1.
  [[nodiscard]] const measured_list& coefficients(std::size_t output = 0) const {
    return outputs_.at(output).coefficients;
  }

  /// The standard deviation s of the misfits.
  [[nodiscard]] double deviation(std::size_t output = 0) const {
    return outputs_.at(output).deviation;
  }

  /// Points less coefficients.
  [[nodiscard]] double dof() const { return static_cast<double>(basis_.rows() - basis_.columns()); }

  /// The RMS misfit of the points of each fold, by their indices, in a fit that leaves that fold
  /// out. It is infinite if such a fit is not determined.
  [[nodiscard]] double cross_validation(const std::vector<std::vector<std::size_t>>& folds,
                                        std::size_t output = 0) const;

 private:
  struct fitted_output {
    std::vector<double> values;
    std::vector<double> misfits;
    double deviation = 0;
    measured_list coefficients{};
    measured_list scatter{};  ///< at each node of the region
  };
  using point_list = std::vector<measured_list>;

  [[nodiscard]] measured<double> misfit_of(const measured_list& x,
                                           const measured_list& coefficients,
                                           const measured<double>& y) const;
  /// Adds an output, and returns F, where F Fᵀ is the coefficients' covariance for a unit scatter.
  detail::matrix fit(const point_list& points, const measured_numbers& y);
  /// Sets the coefficients with the points' own errors. Returns the share of the deviation that
  /// those leave.
  double carry_errors(const point_list& points, const measured_numbers& y,
                      const detail::matrix& factor);
  void add_scatter(const detail::matrix& factor, const std::vector<double>& unexplained);
  [[nodiscard]] measured<double> checked(const measured_list& x, std::size_t output,
                                         bool with_scatter) const;

  std::string label_;
  calibration_law law_;
  detail::fitted_region region_;
  detail::matrix basis_;  ///< J F, whose columns are orthonormal
  std::vector<fitted_output> outputs_;
};

/// All terms up to this total degree: 21 for two predictors and degree 5.
[[nodiscard]] calibration calibrate_polynomial(std::string label,
                                               const std::vector<measured_numbers>& x,
                                               const std::vector<measured_numbers>& y,
                                               std::size_t degree);

namespace detail {

/// The warning of a calibration that is used beyond its points. `extent` tells how often.
[[nodiscard]] diagnostic beyond_calibration(const std::string& label,
                                            const std::string& extent = "");

}  // namespace detail

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/calibration.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
