#pragma once
// The variance of the mean of correlated samples is their spectrum at zero frequency, over their
// count. The record's projections on its slowest cosines are nearly independent, and each has that
// spectrum as its variance. So the mean square of q of them estimates it with q degrees of freedom
// (Müller 2007, J. Econometrics 141; Lazarus, Lewis, Stock and Watson 2018, JBES 36).
//
// That holds while the spectrum is flat over those cosines. Here they stop short of a peak, and a
// fall is fitted as that of a first-order lag and divided out.

#include <aerometry/numeric/scalar.hpp>

#include <limits>
#include <span>
#include <string_view>
#include <vector>

namespace aerometry::detail {

inline constexpr std::string_view short_record_code = "short_record";

/// The sum of a stretch of samples, less their mean, and where its middle is, from 0 to 1.
struct stretch {
  double sum = 0;
  double place = 0;
};

class long_run_estimate {
 public:
  /// The stretches cover a record of `count` samples, and there are at least two.
  long_run_estimate(const std::vector<stretch>& stretches, double count);

  [[nodiscard]] std::size_t dof() const { return used_; }
  [[nodiscard]] double variance_of_mean() const { return mean_product(*this, used_); }

  /// Of this mean with that of another series of the same record.
  [[nodiscard]] double correlation_with(const long_run_estimate& other) const;

  /// Whether the spectrum is clearly still rising at the slowest cosines.
  [[nodiscard]] bool unresolved() const {
    constexpr double decisive = 9;  // ln of a likelihood ratio
    return corner_ < 3.2 && misfit(band_, flat) - misfit(band_, corner_) > decisive;
  }

  /// The rise of a straight line over the record, if it is a drift; or else 0.
  [[nodiscard]] double drift() const;

 private:
  static constexpr std::size_t max_terms = 128;
  static constexpr double flat = std::numeric_limits<double>::infinity();

  /// By how much a lag whose half-power point is at term `corner` lowers the power of term j.
  [[nodiscard]] double fall(std::size_t j, double corner) const {
    return 1 + square(paces_[j] / corner);
  }

  [[nodiscard]] double mean_product(const long_run_estimate& other, std::size_t count) const;

  /// Minus twice the log likelihood of the first terms (Whittle's), apart from a constant.
  [[nodiscard]] double misfit(std::size_t count, double corner) const;

  [[nodiscard]] double best_corner(std::size_t count) const;

  /// The limits were chosen by simulation, for coverage without padding.
  void choose_band();

  std::vector<double> terms_;  ///< scaled so that each has the variance of the mean
  std::vector<double> paces_;  ///< the number of each term, as a lag in discrete time sees it
  std::size_t band_ = 0;       ///< how many terms the fall is fitted to
  std::size_t used_ = 0;       ///< how many make the estimate
  double corner_ = flat;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/records/long_run.inl>
#endif
