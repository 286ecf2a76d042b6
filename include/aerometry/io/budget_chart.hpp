#pragma once
// A budget as an SVG bar chart.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/budget.hpp>

#include <string>

namespace aerometry {

/// The shares of the variance as bars, split into bias and precision. Past the largest 20, inputs
/// share one bar.
[[nodiscard]] std::string budget_chart(const std::string& title, const uncertainty_budget& account);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/budget_chart.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
