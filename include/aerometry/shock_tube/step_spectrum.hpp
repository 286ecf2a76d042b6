#pragma once
// A gauge's frequency response from its record of a step, with no model of the gauge.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/signal/frequency_response.hpp>

namespace aerometry {

/// H(f) = 2πi f ∫ y exp(−2πi f t) dt, for the step that analyse_step takes, scaled to a plateau
/// of 1. The pressure is taken to rise at once, where the trace starts to. The rows end where the
/// noise is a tenth of the amplitude, or at a quarter of the rate.
[[nodiscard]] frequency_response response_from_step(const numbers& record, double rate,
                                                    const step_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/step_spectrum.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
