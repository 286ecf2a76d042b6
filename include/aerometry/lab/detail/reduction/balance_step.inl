#pragma once

#include <aerometry/lab/detail/reduction/balance_step.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <numeric>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void balance_step::add_misfits(measured_list& to) const {
  for (std::size_t i = 0; i < misfits.size(); ++i) {
    to[i] += grouped(measure("a reading", 0.0, misfits[i]), "scatter about the calibration");
  }
}

AEROMETRY_INLINE void balance_step::estimate_zeros(frame<measured<double>>& at) const {
  const double by_row = (at.row - zeros.rows.low) / (zeros.rows.high - zeros.rows.low);
  auto found = zeros.at(at.keys, at[held[0]].value(), elapsed ? at[*elapsed].value() : by_row);
  add_misfits(found);
  at.set(offsets, std::move(found));
  constexpr double margin = pi / 180;
  for (std::size_t k = 0; k < swept.size(); ++k) {
    if (at[held[k]] < swept[k].low - margin || at[held[k]] > swept[k].high + margin) {
      at.warnings.merge(warning("weight_extrapolated",
                                "The attitude lies outside those of the wind-off points, so the "
                                "weight is extrapolated."));
    }
  }
}

AEROMETRY_INLINE void balance_step::estimate_errors(frame<measured<double>>& at, std::size_t i,
                                                    double load) const {
  if (stated_errors[i].has_errors()) {
    at[load_errors[i]] = stated_errors[i].reading_of(load) - load;
  }
  if (i < fit.ranges.size()) {
    const auto [low, high] = fit.ranges[i];
    if (std::abs(load - std::midpoint(low, high)) > 0.6 * (high - low)) {
      at.warnings.add(warning("load_extrapolated", "The load ", naming(names[i]),
                              " lies outside the loadings of the calibration."));
    }
  }
}

}  // namespace aerometry::lab::detail
