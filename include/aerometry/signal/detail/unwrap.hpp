#pragma once
// Instruments often report a phase within one turn, which makes a growing lag a sawtooth. In a
// sparse table a continuous phase may take steps just as large, so only one that shows a wrap is
// unwrapped.

#include <aerometry/numeric/array.hpp>

namespace aerometry::detail {

struct continuous_phase {
  array_1d phases;
  diagnostic_list warnings{};
};

/// The phases [rad] made continuous, by adding whole turns.
[[nodiscard]] continuous_phase unwrapped(const array_1d& frequencies, array_1d phases);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/unwrap.inl>
#endif
