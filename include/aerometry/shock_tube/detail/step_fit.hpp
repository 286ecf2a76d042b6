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

  step_fitter(std::span<const double> samples, const front& edge, bounds range);

  template <real_scalar T>
  [[nodiscard]] static T model(double sample, const std::vector<T>& p) {
    return p[baseline] +
           second_order<T>{p[plateau], p[frequency], p[damping]}.step_response(sample - p[arrival]);
  }

  [[nodiscard]] const least_squares_solution& solution() const { return solution_; }
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t end() const { return end_; }
  /// The same model fitted from `sample` on, where its baseline and arrival only set the size and
  /// phase of a free decay. None if that does not converge, or does not decay.
  [[nodiscard]] std::optional<least_squares_solution> free_decay(std::size_t sample) const;

  /// How the model changes over the window if the front takes a little time to rise: its second
  /// difference.
  [[nodiscard]] std::vector<double> effect_of_rise() const;

  /// The first sample after the arrival.
  [[nodiscard]] std::size_t onset() const {
    return static_cast<std::size_t>(std::clamp(std::ceil(solution_.parameters[arrival]),
                                               static_cast<double>(first_ + 1),
                                               static_cast<double>(end_ - 1)));
  }

 private:
  /// Samples beyond the window that the front finder needs, to see a front at its very end.
  static constexpr std::size_t future_room = 32;

  [[nodiscard]] least_squares_solution fit(const std::vector<double>& guess) const;

  /// Fits the first two periods from a few guesses. From a quarter to three quarters of the first
  /// peak takes 1.0 to 1.7 radians for any damping up to critical.
  void start(const front& edge, std::size_t earliest, bool fixed);

  /// Ten decay times or eight periods, and at least 256 samples; a longer window would take in
  /// drift.
  [[nodiscard]] std::size_t wanted_end(bool fixed) const;

  /// Ends the window before a second shock. Ringing can hide one, so the search is made in what the
  /// fitted response leaves over. It counts from the fraction `least` of the plateau, and not in
  /// the first one and a half periods, where a misfit of the rise would pass for it.
  void stop_before_next_front(std::size_t until, double least);

  std::span<const double> samples_;
  std::size_t limit_;
  std::size_t first_ = 0;
  std::size_t end_ = 0;
  least_squares_solution solution_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tube/detail/step_fit.inl>
#endif
