#pragma once
// The table `[flow]`: the free stream from its pressures.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

namespace aerometry::lab::detail {

void read_flow_section(const setting& given, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/flow_section.inl>
#endif
