#pragma once
// Fits a second-order step response to a trace, and chooses the window for it. Times are in
// samples.

#include <aerometry/numeric/detail/least_squares.hpp>
#include <aerometry/shock_tube/arrivals.hpp>
#include <aerometry/shock_tube/second_order.hpp>

#include <optional>
#include <span>

namespace aerometry::detail {

class step_fitter {
 public:
  /// The order of the parameters. The frequency is in cycles per sample.
  enum parameter : std::size_t { baseline, arrival, plateau, frequency, damping };

  /// The window stays within these samples, and runs to `limit` if it is `fixed`.
  struct bounds {
    std::size_t earliest = 0;
    std::size_t limit = 0;
    bool fixed = false;
  };

  step_fitter(std::span<const double> samples, const front& edge, bounds range)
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

  template <real_scalar T>
  [[nodiscard]] static T model(double sample, const std::vector<T>& p) {
    return p[baseline] +
           second_order<T>{p[plateau], p[frequency], p[damping]}.step_response(sample - p[arrival]);
  }

  [[nodiscard]] const least_squares_solution& solution() const { return solution_; }
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  /// The same model fitted from `sample` on, where its baseline and arrival only set the size and
  /// phase of a free decay. None if that does not converge, or gives no decaying ringing.
  [[nodiscard]] std::optional<least_squares_solution> free_decay(std::size_t sample) const {
    auto later = *this;
    later.first_ = sample;
    const auto& p = solution_.parameters;
    // Chosen minimums for five parameters: one and a half periods, and 12 samples.
    if (static_cast<double>(end_ - sample) * p[frequency] < 1.5 || end_ - sample < 12) {
      return std::nullopt;
    }
    try {
      auto found = later.fit(p);
      const auto& q = found.parameters;
      // At a damping of 0.5 each swing is only a sixth of the last, too little to call ringing.
      const bool rings = q[damping] > 0 && q[damping] < 0.5 && q[frequency] < 0.25 &&
                         q[arrival] < static_cast<double>(sample);
      return rings ? std::optional(std::move(found)) : std::nullopt;
    } catch (const solve_error&) {
      return std::nullopt;
    }
  }

  /// The first sample after the arrival.
  [[nodiscard]] std::size_t onset() const {
    return static_cast<std::size_t>(std::clamp(std::ceil(solution_.parameters[arrival]),
                                               static_cast<double>(first_ + 1),
                                               static_cast<double>(end_ - 1)));
  }

 private:
  /// Samples beyond the window that the front finder needs, to see a front at its very end.
  static constexpr std::size_t future_room = 32;

  [[nodiscard]] least_squares_solution fit(const std::vector<double>& guess) const {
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

  /// Fits the first two periods from a few guesses. From a quarter to three quarters of the first
  /// peak takes 1.0 to 1.7 radians for any damping up to critical.
  void start(const front& edge, std::size_t earliest, bool fixed) {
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

  /// Ten decay times or eight periods, and at least 256 samples; a longer window would take in
  /// drift.
  [[nodiscard]] std::size_t wanted_end(bool fixed) const {
    const auto& p = solution_.parameters;
    // The floor keeps the length finite while the fitted damping is still near 0 or negative. The
    // decay takes 1 / ζ radians when the system rings, and up to 2 ζ when it is overdamped.
    const double zeta = std::max(p[damping], 2e-3);
    const double length = std::max(
        {10 * std::max(1 / zeta, 2 * zeta) / (2 * pi * p[frequency]), 8 / p[frequency], 256.0});
    return fixed ? limit_
                 : static_cast<std::size_t>(
                       std::min(p[arrival] + length, static_cast<double>(limit_)));
  }

  /// Ends the window before a second shock. Ringing can hide one, so the search is made in what the
  /// fitted response leaves over. It counts from the fraction `least` of the plateau, and not in
  /// the first one and a half periods, where a misfit of the rise would pass for it.
  void stop_before_next_front(std::size_t until, double least) {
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

  std::span<const double> samples_;
  std::size_t limit_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  least_squares_solution solution_;
};

}  // namespace aerometry::detail
