#pragma once
// The table `[probe]`: a five-hole probe and its calibration.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

namespace aerometry::lab::detail {

void read_probe_section(const setting& given, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/probe_section.inl>
#endif
