#pragma once
// Sizes a model's error from its misses against a measured response.

#include <aerometry/signal/model_error.hpp>

#include <array>
#include <vector>

namespace aerometry::detail {

/// The misses of ln |H| or of the phase at each frequency, and the points' own standard
/// uncertainties, which are 0 if they state none.
struct misses {
  std::vector<double> values;
  std::vector<double> stated;

  [[nodiscard]] bool states_errors() const {
    return std::ranges::find(stated, 0.0) == stated.end();
  }

  /// Whether they are larger than the stated errors explain, at 99.9 %.
  [[nodiscard]] bool exceed_errors() const;
};

/// The standard error of one sensor's gain, from the logarithm of its ratio to another's. Either
/// may be the one that is off. If their errors are alike, each has a mean square of half that of
/// their difference. Beyond a factor of 1.5, it is no error of calibration.
[[nodiscard]] inline double mismatch_of_gains(double difference, double uncertainty) {
  return std::abs(difference) > std::log(1.5)
             ? 0.0
             : std::hypot(difference, uncertainty) / std::sqrt(2.0);
}

/// Up to 12 knots over the measured range. Few points, of which a fit has used up `fitted` in each
/// part, show less than the whole error, so the sizes are widened for that. The last knot is no
/// smaller than their RMS, since it is extrapolated.
[[nodiscard]] std::vector<model_error::knot> knots_for(const array_1d& frequencies,
                                                       const std::array<misses, 2>& parts,
                                                       double fitted);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/misfit_size.inl>
#endif
