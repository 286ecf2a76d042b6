#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/frequency_sweep.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE bool sweep_frequencies(const line_constants<double>& line,
                                        std::span<const double> frequencies,
                                        const sweep_results& out) {
  bool finite = true;
  with_best_set([&]<class Set>(Set) { finite = sweep_on<Set>(line, frequencies, out); });
  return finite;
}

}  // namespace aerometry::detail
