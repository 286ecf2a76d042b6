#pragma once
// The variance at the tap that a filter leaves out. The record's spectrum there is the tap's,
// damped by the line, plus the transducer's noise. Dividing all of it by |H|² would take that noise
// for a huge signal. So the top of the spectrum is fitted as a damped power law on a white floor.
// What stands clear of the floor is taken as measured, and the power law continues below it.

#include <aerometry/signal/filter_design.hpp>

#include <span>
#include <vector>

namespace aerometry::detail {

class lost_variance_estimator {
 public:
  /// Judges up to 64 segments, spread over the record. One of 16 periods of the cut-off puts two
  /// bins in each half of the fade above it; the bounds keep the estimate meaningful and cheap.
  lost_variance_estimator(const filter_kernel& kernel, const sample_source& record);

  /// The density of the transducer's noise.
  [[nodiscard]] double floor() const { return law_.floor; }

  struct variances {
    double removed = 0;
    double beyond = 0;  ///< that, and what the low-pass lets through above its cut-off
  };

  /// In the record's unit squared, as they would be with no damping.
  [[nodiscard]] variances found() const;

 private:
  /// Below it, rounding and the window's leakage would pass for a signal.
  static constexpr double least_damping = 1e-7;

  struct bin {
    double frequency;  ///< over Nyquist
    double density;
    double damping;
    double lost = 0;
    double above = 0;  ///< the part of the bin above the cut-off
  };

  /// density = size × frequency^-exponent × damping + floor
  struct spectrum_law {
    double size = 0;
    double exponent = 0;
    double floor = 0;
  };

  /// The medians of bands, which pass over tones, from Nyquist down to where the density is 30
  /// times its least. Each spans a fifth of its frequency, or less in a narrow range.
  [[nodiscard]] std::vector<bin> top_bands() const;

  /// The misfit of a law to the bands, by Whittle's likelihood, once it has been scaled to them.
  [[nodiscard]] static double misfit(const std::vector<bin>& bands,
                                     const std::vector<double>& shape, spectrum_law& law);

  void fit_floor();

  std::vector<bin> bins_;  ///< those of which the filter loses a part
  double width_ = 0;       ///< Hz
  double averages_ = 0;
  spectrum_law law_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/lost_variance.inl>
#endif
