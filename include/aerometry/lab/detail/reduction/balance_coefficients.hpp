#pragma once
// The coefficients that `[balance]` gives, as far as its components allow.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/wind_tunnel/tares.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// What each component measures.
struct balance_frame {
  std::vector<balance_axis> axes;
  bool turns = true;  ///< with the model; if not, it measures in wind axes

  [[nodiscard]] bool measures(body_axis axis) const {
    return std::ranges::find(axes, axis, &balance_axis::axis) != axes.end();
  }
};

[[nodiscard]] balance_frame read_axes(const setting& given);

/// `angles` are α and β, and `loads` the balance's own.
void add_balance_coefficients(const setting& given, const balance_frame& frame,
                              const slot_list& loads, const slot_list& angles, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/balance_coefficients.inl>
#endif
