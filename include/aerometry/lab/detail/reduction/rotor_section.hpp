#pragma once
// The table `[rotor]`: a propeller, a turbine or a hovering rotor.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

namespace aerometry::lab::detail {

void read_rotor_section(const setting& given, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/rotor_section.inl>
#endif
