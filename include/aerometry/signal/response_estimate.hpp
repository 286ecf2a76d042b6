#pragma once
// A frequency response from simultaneous records at the tap and at the transducer.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/welch.hpp>

#include <optional>

namespace aerometry {

/// The resolution of estimate_response, and which frequencies it trusts.
struct estimate_options {
  /// Samples. By default 1024, or down to 256 for a short record; doubled until the line's delay
  /// and ringing fit in it.
  std::optional<std::size_t> segment{};
  double min_coherence = 0.5;  ///< frequencies below it are left out
  /// What each sensor reads for a true pressure of 1, with the uncertainty of its calibration.
  measured<double> reference_gain = 1;
  measured<double> channel_gain = 1;  ///< of the sensor behind the line
  /// s, by which the line's channel lagged the reference in the recorder. A channel that a
  /// multiplexer samples later shows the signal earlier, and so has a negative delay.
  measured<double> delay = 0;
};

/// A measured response, its coherence, and the samples to a segment that were used.
struct response_estimate {
  frequency_response response;
  array_1d coherence;  ///< γ², at the response's frequencies
  std::size_t segment = 0;
};

/// H from `reference` to `through_line`, two records taken together at `rate` [Hz]. Its uncertainty
/// holds the random error, and what is left of the biases from the window and from noise on the
/// reference, which are both taken out. Throws
/// input_error if the records give fewer than 8 segments, or are not coherent.
[[nodiscard]] response_estimate estimate_response(const numbers& reference,
                                                  const numbers& through_line, double rate,
                                                  const estimate_options& options = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/response_estimate.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
