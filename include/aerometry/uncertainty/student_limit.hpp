#pragma once
// Student's interval, for quantities with so few degrees of freedom that K = 2 falls short.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>

#include <cmath>
#include <numbers>
#include <optional>
#include <string>

namespace aerometry {
namespace detail {

/// The degrees of freedom at which P(|t| < 2) is 0.93.
inline constexpr double fewest_dof = 11.354;

/// Student's t at 95 %, below fewest_dof. Every budget needs it, and the general quantile of
/// coverage.hpp would more than double the time that a small program takes to compile.
[[nodiscard]] inline double few_dof_coverage_factor(double dof) {
  // With a = dof/2 and x = dof/(dof + t²), the two tails hold the incomplete beta function
  // I_x(a, 1/2) = x^a √(1 − x) ₂F₁(a + 1/2, 1; a + 1; x) / (a B(a, 1/2)). Solving again and again
  // for the x of x^a cuts the error about fivefold a step. The series converges, since x < 0.71.
  constexpr double tails = 0.05;
  constexpr int steps = 24;
  constexpr double negligible_term = 1e-17;
  const double a = dof / 2;
  const double a_beta = std::tgamma(a + 1) / (std::tgamma(a + 0.5) * std::numbers::inv_sqrtpi);
  double x = 0;
  for (int step = 0; step < steps; ++step) {
    double series = 1;
    double term = 1;
    for (int n = 0; term > negligible_term; ++n) {
      term *= x * (a + 0.5 + n) / (a + 1 + n);
      series += term;
    }
    x = std::pow(tails * a_beta / (std::sqrt(1 - x) * series), 1 / a);
  }
  return std::sqrt(dof * (1 - x) / x);
}

}  // namespace detail

/// Half of Student's 95 % interval, if so few degrees of freedom stand behind the quantity that
/// K = 2 covers under 93 %.
[[nodiscard]] inline std::optional<double> student_limit(const measured<double>& x) {
  const double dof = x.dof();
  if (dof < detail::fewest_dof) {
    return detail::few_dof_coverage_factor(dof) * x.standard_uncertainty();
  }
  return std::nullopt;
}

namespace detail {

/// Empty if the quantity needs no student_limit.
[[nodiscard]] inline std::string student_text(const measured<double>& x) {
  const auto limit = student_limit(x);
  return limit ? text(format_uncertain(x.value(), *limit), " at ", format_number(x.dof(), 2),
                      " degrees of freedom")
               : "";
}

}  // namespace detail

/// The text of to_string and any unit, followed by Student's interval where K = 2 falls short.
[[nodiscard]] inline std::string summary_of(const measured<double>& x,
                                            const std::string& unit = "") {
  const auto wider = detail::student_text(x);
  return to_string(x) + (unit.empty() ? "" : " " + unit) +
         (wider.empty() ? "" : " (Student's 95 %: " + wider + ")");
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
