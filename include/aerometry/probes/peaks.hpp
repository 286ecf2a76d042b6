#pragma once
// Design peaks of a steady record. Its epochs' extremes are fitted with Gumbel's distribution by
// Lieblein's best linear unbiased estimator (NBSIR 74-602; Cook and Mayne 1980; both second-hand).
//
//   const auto suction = peak_estimator()("Cp", samples, {.of_minima = true});

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <array>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

/// Which peak is wanted.
struct peak_options {
  double probability =
      0.78;             ///< that it is not exceeded; Cook and Mayne's. 0.5704 gives the mean peak.
  double duration = 1;  ///< over the record's own
  bool of_minima = false;
};

/// A peak with its sampling error. That does not hold the error of Gumbel's form, which overstates
/// near-Gaussian peaks and understates long-tailed ones.
struct peak_estimate {
  measured<double> peak;  ///< it carries any warning
  interval limits;        ///< at 95 %. The severe side is the longer.
  double mode = 0;        ///< of one epoch's extreme
  double dispersion = 0;
  /// Each sample that is an epoch's extreme, by its index, with its weight in the peak.
  std::vector<std::pair<std::size_t, double>> weights{};
};

/// Making one takes some tens of milliseconds, so keep it for all records.
class peak_estimator {
 public:
  /// The usual number of epochs.
  static constexpr std::size_t usual_epochs = 16;

  /// From 4 to 64 epochs, each of which must be far longer than the record's integral time.
  explicit peak_estimator(std::size_t epochs = usual_epochs);

  /// Samples beyond the last whole epoch are not used.
  [[nodiscard]] peak_estimate operator()(const std::string& label, const numbers& samples,
                                         const peak_options& options = {}) const;

  /// Of each sorted extreme, rising: its weights in the mode and in the dispersion.
  [[nodiscard]] const std::vector<std::array<double, 2>>& weights() const { return weights_; }

 private:
  /// Of (truth - estimate) / dispersion, for the reduced variate y.
  [[nodiscard]] interval error_limits(double y) const;

  std::vector<std::array<double, 2>> weights_;
  detail::lu_factors
      information_;  ///< of the inverse covariance of those two, for a unit dispersion
  std::vector<std::array<double, 2>> simulated_;  ///< the two, from standard Gumbel epochs
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/peaks.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
