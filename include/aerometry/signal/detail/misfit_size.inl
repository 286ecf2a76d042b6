#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/misfit_size.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE bool misses::exceed_errors() const {
  double sum = 0;
  for (std::size_t i = 0; i < values.size() && states_errors(); ++i) {
    sum += square(values[i] / stated[i]);
  }
  return !states_errors() || is_misfit(sum, static_cast<double>(values.size()));
}

/// The RMS of the misses that the stated errors do not explain, in a Gaussian window. A miss that
/// hides in the scatter of single points still shows in their mean.
[[nodiscard]] inline double local_misfit(const array_1d& frequencies, const misses& found,
                                         bool exceeds, double centre, double width) {
  const bool stated = found.states_errors();
  double nearest = HUGE_VAL;
  for (const double frequency : frequencies) {
    nearest = std::min(nearest, square((frequency - centre) / width));
  }
  double total = 0;
  double mean = 0;
  double chance = 0;
  double excess = 0;
  double window = 0;
  for (std::size_t i = 0; i < frequencies.size(); ++i) {
    const double closeness = std::exp((nearest - square((frequencies(i) - centre) / width)) / 2);
    const double weight = stated ? closeness / square(found.stated[i]) : closeness;
    total += weight;
    mean += weight * found.values[i];
    chance += square(weight * found.stated[i]);
    window += closeness;
    excess += closeness * (square(found.values[i]) - square(found.stated[i]));
  }
  const double smooth = std::abs(mean) > 3.5 * std::sqrt(chance) ? std::abs(mean) / total : 0.0;
  return std::max(smooth, exceeds ? std::sqrt(std::max(excess / window, 0.0)) : 0.0);
}

AEROMETRY_INLINE std::vector<model_error::knot> knots_for(const array_1d& frequencies,
                                                          const std::array<misses, 2>& parts,
                                                          double fitted) {
  const auto points = static_cast<double>(frequencies.size());
  const std::size_t count = std::clamp<std::size_t>(frequencies.size() / 5, 2, 12);
  const double highest = *std::ranges::max_element(frequencies);
  double lowest = highest;
  for (const double frequency : frequencies) {
    lowest = frequency > 0 ? std::min(lowest, frequency) : lowest;
  }
  const auto places = evenly_spaced(std::min(lowest, highest / 2), highest, count);
  const double dof = std::max(points - fitted, 1.0);
  const double widening = std::sqrt(points / dof) * (1 + 4 / dof);
  std::vector<model_error::knot> knots(count);
  for (const std::size_t part : {0U, 1U}) {
    const auto size = part == 0 ? &model_error::knot::amplitude : &model_error::knot::phase;
    const bool exceeds = parts[part].exceed_errors();
    double squares = 0;
    for (std::size_t j = 0; j < count; ++j) {
      const double found =
          local_misfit(frequencies, parts[part], exceeds, places(j), 0.7 * (places(1) - places(0)));
      knots[j].frequency = places(j);
      knots[j].*size = found > 1e-9 ? widening * found : 0.0;  // less is rounding
      squares += square(knots[j].*size) / static_cast<double>(count);
    }
    knots.back().*size = std::max(knots.back().*size, std::sqrt(squares));
  }
  // Nothing shows that the error is smaller below a range that starts high, until near 0 Hz.
  if (lowest > highest / 4) {
    knots.insert(knots.begin(),
                 {knots[0].frequency / 8,
                  std::ranges::max(knots, {}, &model_error::knot::amplitude).amplitude,
                  std::ranges::max(knots, {}, &model_error::knot::phase).phase});
  }
  return knots;
}

}  // namespace aerometry::detail
