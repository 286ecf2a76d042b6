#pragma once
// A balance's calibration from known loadings. The readings are regressed on the loads, which are
// the better known of the two, so the result is iterative in form (AIAA R-091).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/correlated.hpp>
#include <aerometry/wind_tunnel/balance.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// The inputs of fit_balance. Each list has a row for each component, and a value for each loading.
struct balance_loadings {
  std::vector<std::vector<double>> loads;     ///< N and N m
  std::vector<std::vector<double>> readings;  ///< with any constant zero, which is fitted too
  std::vector<std::string> names{};           ///< of the loads, for messages
};

/// What fit_balance finds.
struct balance_fit {
  /// Its errors are systematic, and correlated between terms and between components.
  balance_calibration<measured<double>> calibration;
  std::vector<double> scatter;   ///< the standard deviation of each reading about the fit
  double dof = 0;                ///< of that scatter
  std::vector<interval> ranges;  ///< of each load
  /// For each reading, what each loading gave less what the fit gives.
  std::vector<std::vector<double>> residuals{};
};

/// Fits the terms by least squares. The uncertainty comes from the scatter about the fit, so it
/// leaves out an error that is common to the applied loads.
[[nodiscard]] balance_fit fit_balance(balance_loadings given,
                                      const std::vector<balance_term>& terms);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/balance_fit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
