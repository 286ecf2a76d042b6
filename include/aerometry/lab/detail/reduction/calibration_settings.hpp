#pragma once
// The table `[balance.calibration]`: a matrix, a file of one, or loadings to fit.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/wind_tunnel/balance_fit.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// The names of a balance's readings and of its loads, and the size of each load's unit in SI.
struct balance_names {
  std::vector<std::string> readings;
  std::vector<std::string> loads;
  std::vector<double> load_units;
  std::vector<si_dimension> load_dimensions;
};

/// One that is not fitted has no scatter and no ranges.
[[nodiscard]] balance_fit read_calibration(const setting& given, const balance_names& names,
                                           test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/calibration_settings.inl>
#endif
