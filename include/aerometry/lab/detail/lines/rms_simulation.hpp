#pragma once
// Monte Carlo on the RMS of a corrected channel. Filtering the record anew for each drawn line
// would take hours; by Parseval's theorem, it is enough to reweigh the output's spectrum.

#include <aerometry/lab/detail/lines/channel_filters.hpp>

#include <span>

namespace aerometry::lab::detail {

/// `rms` is that of `output`, and includes `gain`. A measured response enters it linearly.
[[nodiscard]] monte_carlo_result simulate_rms(const channel_plan& plan, const sample_source& output,
                                              const measured<double>& rms,
                                              const measured<double>& gain,
                                              const monte_carlo_options& options);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/rms_simulation.inl>
#endif
