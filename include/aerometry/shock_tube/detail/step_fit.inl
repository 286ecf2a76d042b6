#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/step_fit.hpp>

#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE step_fitter::step_fitter(std::span<const double> samples, const front& edge,
                                          bounds range)
    : samples_(samples), limit_(range.limit) {
  const bool fixed = range.fixed;
  start(edge, range.earliest, fixed);
  // The window doubles with each fit, so that the phase of the ringing is never extrapolated far.
  while (end_ < wanted_end(fixed)) {
    const std::size_t next = std::min(wanted_end(fixed), 2 * end_ - onset() + future_room);
    stop_before_next_front(std::min(next + future_room, limit_), fixed ? 0.25 : 0.03);
    end_ = std::min(next, limit_);
    solution_ = fit(solution_.parameters);
  }
  // A longer baseline costs little and fixes its level better: as many samples as follow the
  // step, and 2000 if that is more and the record has them.
  first_ =
      onset() - std::min(onset() - range.earliest, std::max<std::size_t>(end_ - onset(), 2000));
  solution_ = fit(solution_.parameters);
}

AEROMETRY_INLINE std::optional<least_squares_solution> step_fitter::free_decay(
    std::size_t sample) const {
  auto later = *this;
  later.first_ = sample;
  const auto& p = solution_.parameters;
  // Chosen minimums for five parameters: one and a half periods, and 12 samples.
  if (sample + 12 > end_ || static_cast<double>(end_ - sample) * p[frequency] < 1.5) {
    return std::nullopt;
  }
  try {
    auto found = later.fit(p);
    const auto& q = found.parameters;
    const bool decays =
        q[damping] > 0 && q[frequency] < 0.25 && q[arrival] < static_cast<double>(sample);
    return decays ? std::optional(std::move(found)) : std::nullopt;
  } catch (const solve_error&) {
    return std::nullopt;
  }
}

AEROMETRY_INLINE std::vector<double> step_fitter::effect_of_rise() const {
  const auto& p = solution_.parameters;
  const double half_rise = 0.1 / p[frequency];  // the free decay shows a longer one
  std::vector<double> effect;
  for (std::size_t i = first_; i < end_; ++i) {
    const auto at = static_cast<double>(i);
    effect.push_back(model(at - half_rise, p) - 2 * model(at, p) + model(at + half_rise, p));
  }
  return effect;
}

AEROMETRY_INLINE least_squares_solution step_fitter::fit(const std::vector<double>& guess) const {
  const auto misses = [this](const std::vector<pass_dual>& p) {
    // The frequency must stay below Nyquist. A first peak above 100 % asks for negative damping
    // until the window takes in the decay.
    require(p[frequency] > 0 && p[frequency] < 0.5 && p[damping] > -0.5,
            "the fit left the range of a transducer");
    std::vector<pass_dual> all(end_ - first_);
    for (std::size_t i = first_; i < end_; ++i) {
      all[i - first_] = model(static_cast<double>(i), p) - samples_[i];
    }
    return all;
  };
  return minimise_squares([&](const std::vector<double>& p) { return linearise(misses, p); },
                          guess);
}

AEROMETRY_INLINE void step_fitter::start(const front& edge, std::size_t earliest, bool fixed) {
  // Samples to a radian of the ringing, from a typical 1.2 radians for the front's width.
  const double radian = std::max(edge.three_quarters - edge.quarter, 0.5) / 1.2;
  // From 8 radians before the front to 12 after it, with some samples more for a very fast one.
  first_ =
      std::max(earliest, static_cast<std::size_t>(std::max(edge.quarter - 8 * radian - 24, 0.0)));
  end_ = std::min(static_cast<std::size_t>(edge.quarter + 12 * radian + 8), limit_);
  require(end_ > static_cast<std::size_t>(edge.three_quarters) + 6,
          fixed ? "the window" : "the record",
          " ends too soon after the step to show the response");
  std::optional<least_squares_solution> best;
  // Three frequencies about the estimate, each with light and with heavy damping. Beside each
  // damping stands its first peak over the plateau, 1 + exp(-π ζ / sqrt(1 - ζ²)).
  for (const double stretch : {1.0, 0.6, 1.6}) {
    for (const auto& [zeta, overshoot] : {std::pair{0.1, 1.7}, {0.6, 1.1}}) {
      try {
        auto found = fit({edge.before, edge.quarter - stretch * radian, edge.height / overshoot,
                          std::min(1 / (2 * pi * stretch * radian), 0.45), zeta});
        if (!best || found.sum_of_squares < best->sum_of_squares) {
          best = std::move(found);
        }
      } catch (const solve_error&) {
        continue;  // another guess may do
      }
    }
  }
  if (!best) {
    fail<solve_error>("the step does not look like the response of a second-order system");
  }
  solution_ = std::move(*best);
}

AEROMETRY_INLINE std::size_t step_fitter::wanted_end(bool fixed) const {
  const auto& p = solution_.parameters;
  // The floor keeps the length finite while the fitted damping is still near 0 or negative. The
  // decay takes 1 / ζ radians when the system rings, and up to 2 ζ when it is overdamped.
  const double zeta = std::max(p[damping], 2e-3);
  const double length = std::max(
      {10 * std::max(1 / zeta, 2 * zeta) / (2 * pi * p[frequency]), 8 / p[frequency], 256.0});
  return fixed
             ? limit_
             : static_cast<std::size_t>(std::min(p[arrival] + length, static_cast<double>(limit_)));
}

AEROMETRY_INLINE void step_fitter::stop_before_next_front(std::size_t until, double least) {
  std::vector<double> rest(until - first_);
  for (std::size_t i = first_; i < until; ++i) {
    rest[i - first_] = samples_[i] - model(static_cast<double>(i), solution_.parameters);
  }
  const front_finder finder(rest, least * std::abs(solution_.parameters[plateau]));
  for (const auto& each : finder.fronts()) {
    const auto place = static_cast<double>(first_) + each.safely_before();
    if (place > solution_.parameters[arrival] + 1.5 / solution_.parameters[frequency]) {
      limit_ = std::min(limit_, static_cast<std::size_t>(place));
    }
  }
}

}  // namespace aerometry::detail
