#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>
#include <aerometry/uncertainty/detail/records/long_run.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE long_run_estimate::long_run_estimate(const std::vector<stretch>& stretches,
                                                      double count)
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

AEROMETRY_INLINE double long_run_estimate::correlation_with(const long_run_estimate& other) const {
  const std::size_t shared = std::min(used_, other.used_);
  const double scale =
      std::sqrt(mean_product(*this, shared)) * std::sqrt(other.mean_product(other, shared));
  return scale > 0 ? std::clamp(mean_product(other, shared) / scale, -1.0, 1.0) : 0.0;
}

AEROMETRY_INLINE double long_run_estimate::drift() const {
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

AEROMETRY_INLINE double long_run_estimate::mean_product(const long_run_estimate& other,
                                                        std::size_t count) const {
  double total = 0;
  for (std::size_t j = 0; j < count; ++j) {
    total += terms_[j] * other.terms_[j] * std::sqrt(fall(j, corner_) * fall(j, other.corner_));
  }
  return total / static_cast<double>(count);
}

AEROMETRY_INLINE double long_run_estimate::misfit(std::size_t count, double corner) const {
  double power = 0;
  std::array<double, 2> factors{1, 1};  // in two halves, which cannot overflow
  const double inverse = 1 / square(corner);
  for (std::size_t j = 0; j < count; ++j) {
    const double factor = 1 + square(paces_[j]) * inverse;
    power += square(terms_[j]) * factor;
    factors[j % 2] *= factor;
  }
  return static_cast<double>(count) * std::log(power) - std::log(factors[0]) - std::log(factors[1]);
}

AEROMETRY_INLINE double long_run_estimate::best_corner(std::size_t count) const {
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

AEROMETRY_INLINE void long_run_estimate::choose_band() {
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
  const std::size_t most = std::clamp<std::size_t>(band_ / 2, std::min<std::size_t>(band_, 8), 32);
  used_ = std::min(most, static_cast<std::size_t>(std::clamp(corner_, 6.0, 32.0)));
}

}  // namespace aerometry::detail
