#pragma once
// The table `[surface]`: taps round a section.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

namespace aerometry::lab::detail {

/// What the report and the other tables need of it.
struct surface_section {
  std::vector<double> x;
  slot_list cp;
  slot angle_of_attack = 0;
  bool about_quarter_chord = true;
  std::vector<double> y{};
};

[[nodiscard]] surface_section read_surface_section(const setting& given, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/surface_section.inl>
#endif
