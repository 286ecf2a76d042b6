#pragma once

#include "support.hpp"

#include <aerometry/numeric/detail/instruction_sets.hpp>

/// Calls test(set) with the set that has no SIMD, and with each that this CPU runs.
void on_every_set(const auto& test) {
  const auto with = [&]<class Set>(Set set) {
    INFO("lanes: ", Set::width);
    test(set);
  };
  with(am::detail::scalar_set{});
  with(am::detail::baseline_set{});
#if defined(AEROMETRY_HAS_WIDE_SETS)
  if (am::detail::avx2_set::runs_here()) {
    with(am::detail::avx2_set{});
  }
  if (am::detail::avx512_set::runs_here()) {
    with(am::detail::avx512_set{});
  }
#endif
}
