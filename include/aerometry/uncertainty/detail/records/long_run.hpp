#pragma once
// The variance of the mean of correlated samples is their spectrum at zero frequency, over their
// count. The record's projections on its slowest cosines are nearly independent, and each has that
// spectrum as its variance. So the mean square of q of them estimates it with q degrees of freedom
// (Müller 2007, J. Econometrics 141; Lazarus, Lewis, Stock and Watson 2018, JBES 36).
//
// That holds while the spectrum is flat over those cosines. Here they stop short of a peak, and a
// fall is fitted as that of a first-order lag and divided out.

#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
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
  long_run_estimate(const std::vector<stretch>& stretches, double count)
      : terms_(std::min(stretches.size() - 1, max_terms)) {
    // cos(j a) by Chebyshev's recurrence, for all stretches at once.
    const std::size_t padded = (stretches.size() / widest_pack + 1) * widest_pack;
    std::vector<double> twice_first(padded);
    std::vector<double> previous(padded);
    std::vector<double> current(padded);
    for (std::size_t i = 0; i < stretches.size(); ++i) {
      twice_first[i] = 2 * std::cos(pi * stretches[i].place);
      previous[i] = std::sqrt(2.0) * stretches[i].sum / count;
      current[i] = previous[i] * twice_first[i] / 2;
    }
    with_best_set([&]<class Set>(Set) {
      using lanes = quadruple_pack<Set>;
      const double* const factor = twice_first.data();
      double* before = previous.data();
      double* now = current.data();
      for (double& term : terms_) {
        lanes total;
        for (std::size_t i = 0; i < padded; i += lanes::size) {
          const auto cosine = lanes::load(now + i);
          total = total + cosine;
          (lanes::load(factor + i) * cosine - lanes::load(before + i)).store(before + i);
        }
        std::swap(before, now);
        term = lane_sum(total);
      }
    });
    for (std::size_t j = 0; j < terms_.size(); ++j) {
      paces_.push_back(2 * count / pi * std::sin(pi * static_cast<double>(j + 1) / (2 * count)));
    }
    choose_band();
  }

  [[nodiscard]] std::size_t dof() const { return used_; }
  [[nodiscard]] double variance_of_mean() const { return mean_product(*this, used_); }

  /// Of this mean with that of another series of the same record.
  [[nodiscard]] double correlation_with(const long_run_estimate& other) const {
    const std::size_t shared = std::min(used_, other.used_);
    const double scale =
        std::sqrt(mean_product(*this, shared)) * std::sqrt(other.mean_product(other, shared));
    return scale > 0 ? std::clamp(mean_product(other, shared) / scale, -1.0, 1.0) : 0.0;
  }

  /// Whether the spectrum is clearly still rising at the slowest cosines.
  [[nodiscard]] bool unresolved() const {
    constexpr double decisive = 9;  // ln of a likelihood ratio
    return corner_ < 3.2 && misfit(band_, flat) - misfit(band_, corner_) > decisive;
  }

  /// The rise of a straight line over the record, if it is a drift; or else 0.
  [[nodiscard]] double drift() const {
    // The terms of a ramp of unit rise.
    const auto ramp = [](std::size_t j) {
      return j % 2 == 0 ? -std::sqrt(8.0) / square(pi * static_cast<double>(j + 1)) : 0.0;
    };
    double along = 0;
    double length = 0;
    for (std::size_t j = 0; j < terms_.size(); ++j) {
      along += ramp(j) * terms_[j];
      length += square(ramp(j));
    }
    const double rise = along / length;
    auto rest = *this;
    for (std::size_t j = 0; j < terms_.size(); ++j) {
      rest.terms_[j] -= rise * ramp(j);
    }
    // Most records are far from the limit with any band, which saves choosing one.
    double least = HUGE_VAL;
    double power = 0;
    for (std::size_t j = 0; j < terms_.size(); ++j) {
      power += square(rest.terms_[j]);
      least = j < 3 && j + 1 < terms_.size() ? least
                                             : std::min(least, power / static_cast<double>(j + 1));
    }
    if (square(rise) * length < 9 * least) {
      return 0;
    }
    rest.choose_band();
    const auto q = static_cast<double>(rest.used_);
    const double error = std::sqrt(rest.variance_of_mean() * q / (q - 1) / length);
    return q > 1 && is_drift(rise, error, q - 1) ? rise : 0.0;
  }

 private:
  static constexpr std::size_t max_terms = 128;
  static constexpr double flat = std::numeric_limits<double>::infinity();

  /// By how much a lag whose half-power point is at term `corner` lowers the power of term j.
  [[nodiscard]] double fall(std::size_t j, double corner) const {
    return 1 + square(paces_[j] / corner);
  }

  [[nodiscard]] double mean_product(const long_run_estimate& other, std::size_t count) const {
    double total = 0;
    for (std::size_t j = 0; j < count; ++j) {
      total += terms_[j] * other.terms_[j] * std::sqrt(fall(j, corner_) * fall(j, other.corner_));
    }
    return total / static_cast<double>(count);
  }

  /// Minus twice the log likelihood of the first terms (Whittle's), apart from a constant.
  [[nodiscard]] double misfit(std::size_t count, double corner) const {
    double power = 0;
    std::array<double, 2> factors{1, 1};  // in two halves, which cannot overflow
    const double inverse = 1 / square(corner);
    for (std::size_t j = 0; j < count; ++j) {
      const double factor = 1 + square(paces_[j]) * inverse;
      power += square(terms_[j]) * factor;
      factors[j % 2] *= factor;
    }
    return static_cast<double>(count) * std::log(power) - std::log(factors[0]) -
           std::log(factors[1]);
  }

  [[nodiscard]] double best_corner(std::size_t count) const {
    double best = flat;
    double least = misfit(count, flat);
    double corner = 2 / 1.25;
    for (int step = 0; step < 30 && count >= 8; ++step) {
      corner *= 1.25;
      if (const double each = misfit(count, corner); each < least) {
        least = each;
        best = corner;
      }
    }
    return best;
  }

  /// The limits were chosen by simulation, for coverage without padding.
  void choose_band() {
    // A term beyond 3.7 deviations is a tone or a resonance. Its skirt is avoided too.
    constexpr double tone_chance = 2.16e-4;
    band_ = terms_.size();
    double power = 0;
    for (std::size_t j = 0; j < band_; ++j) {
      if (const auto before = static_cast<double>(j);
          j >= 4 && square(terms_[j]) > square(3.7) * power / before &&
          is_beyond_chance(terms_[j] / std::sqrt(power / before), before, tone_chance)) {
        band_ = std::max<std::size_t>(4, 3 * j / 5);
      }
      power += square(terms_[j]);
    }
    // A weak, slow fluctuation under white noise shows only in the lower part of the band.
    corner_ = best_corner(band_);
    for (std::size_t part = band_ / 2; part >= 8; part /= 2) {
      if (const double lower = best_corner(part);
          lower < corner_ && misfit(part, corner_) - misfit(part, lower) > 4) {
        corner_ = lower;
        band_ = part;
      }
    }
    const std::size_t most =
        std::clamp<std::size_t>(band_ / 2, std::min<std::size_t>(band_, 8), 32);
    used_ = std::min(most, static_cast<std::size_t>(std::clamp(corner_, 6.0, 32.0)));
  }

  std::vector<double> terms_;  ///< scaled so that each has the variance of the mean
  std::vector<double> paces_;  ///< the number of each term, as a lag in discrete time sees it
  std::size_t band_ = 0;       ///< how many terms the fall is fitted to
  std::size_t used_ = 0;       ///< how many make the estimate
  double corner_ = flat;
};

}  // namespace aerometry::detail
