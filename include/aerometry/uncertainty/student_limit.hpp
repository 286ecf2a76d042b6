#pragma once
// Student's interval, for quantities with so few degrees of freedom that K = 2 falls short.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <optional>
#include <string>

namespace aerometry {
namespace detail {

/// The degrees of freedom at which P(|t| < 2) is 0.93.
inline constexpr double fewest_dof = 11.354;

}  // namespace detail

/// Half of Student's 95 % interval, if so few degrees of freedom stand behind the quantity that
/// K = 2 covers under 93 %.
[[nodiscard]] inline std::optional<double> student_limit(const measured<double>& x) {
  const double dof = x.dof();
  if (dof < detail::fewest_dof) {
    return detail::t_quantile(0.025, dof) * x.standard_uncertainty();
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
