#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/signal/detail/clipping.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace aerometry::detail {

/// The smallest first or second difference above `floor`. In rounded samples that is the recorder's
/// step; second differences show it even on a slope that climbs many steps a sample.
[[nodiscard]] inline double least_change(std::span<const double> samples, double floor) {
  // Samples written as text lose digits, which leaves second differences of a tiny part of a step.
  double least = HUGE_VAL;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double change = std::abs(samples[i] - samples[i - 1]);
    least = change > floor ? std::min(least, change) : least;
  }
  floor = std::max(floor, 0.03 * least);
  for (std::size_t i = 2; i < samples.size(); ++i) {
    for (const double change :
         {samples[i] - samples[i - 1], samples[i] - 2 * samples[i - 1] + samples[i - 2]}) {
      least = std::abs(change) > floor ? std::min(least, std::abs(change)) : least;
    }
  }
  return least;
}

AEROMETRY_INLINE double recorder_step(std::span<const double> samples, double floor) {
  double step = least_change(samples, floor);
  // The span refines it, lest a lost digit add up over many steps.
  const auto [low, high] = std::minmax_element(samples.begin(), samples.end());
  step = *high - *low >= step ? (*high - *low) / std::round((*high - *low) / step) : step;
  // A tenth of a step allows for the digits lost when the samples were written as text.
  const bool on_grid = std::all_of(samples.begin(), samples.end(), [&](double x) {
    return std::abs(std::remainder(x - samples[0], step)) < 0.1 * step;
  });
  return on_grid && std::isfinite(step) ? step : 0;
}

AEROMETRY_INLINE void require_unclipped(std::span<const double> samples, double direction,
                                        const char* what) {
  const auto below = [direction](double a, double b) { return direction * a < direction * b; };
  const auto top = static_cast<std::size_t>(
      std::max_element(samples.begin(), samples.end(), below) - samples.begin());
  const auto count =
      static_cast<std::size_t>(std::count(samples.begin(), samples.end(), samples[top]));
  if (count < 3) {
    return;
  }
  const double span =
      std::abs(samples[top] - *std::min_element(samples.begin(), samples.end(), below));
  const double quantum = least_change(samples, 1e-9 * span);
  // Noise that ties at the extreme by chance also visits the four levels next to it.
  const auto nearby =
      static_cast<std::size_t>(std::count_if(samples.begin(), samples.end(), [&](double x) {
        return std::abs(x - samples[top]) < 4.5 * quantum;
      }));
  // A smooth peak approaches its flat top by single steps of the recorder, or by a few if noise
  // made the top flat.
  std::size_t run = 1;
  while (top + run < samples.size() && samples[top + run] == samples[top]) {
    ++run;
  }
  const double approach = std::abs(samples[top] - samples[top - std::min(top, approach_lead(run))]);
  // Below 1e-5 of the span, the trace has merely settled.
  const bool steep = is_steep(approach, run, quantum) && approach > 1e-5 * span;
  // Clipped: a steep approach to a flat run, or to scattered ties that a fine recorder (over 10,000
  // steps in the span) would not give by chance.
  require(!(steep && (run >= shortest_flat_top || (quantum < 1e-4 * span && nearby < 2 * count))),
          coded("clipped"), what, " is clipped: ", count, " samples stay at its extreme of ",
          samples[top]);
}

AEROMETRY_INLINE diagnostic_list doubt_pile_up(std::span<const double> samples, double direction,
                                               const char* what) {
  constexpr std::size_t compared = 4;
  std::map<double, std::size_t> levels;  // the highest few, by their height
  for (const double x : samples) {
    if (levels.size() < compared || direction * x >= levels.begin()->first) {
      ++levels[direction * x];
    }
    if (levels.size() > compared) {
      levels.erase(levels.begin());
    }
  }
  if (levels.size() < compared || levels.contains(direction * samples.front())) {
    return {};
  }
  const auto [height, count] = *levels.rbegin();
  levels.erase(height);
  // A rounded parabola stays up to 2.4 times as long at its top as at the next step.
  constexpr std::size_t most_ratio = 3;
  constexpr std::size_t by_chance = 10;
  const std::size_t next =
      std::ranges::max_element(levels, {}, [](const auto& each) { return each.second; })->second;
  return count > most_ratio * next + by_chance
             ? warning("clipped", what, " seems clipped, which makes it too small: ", count,
                       " samples stay at ", direction * height, ", and at most ", next,
                       " at each of the next values.")
             : diagnostic_list();
}

AEROMETRY_INLINE void extreme_levels::visit(double x, std::size_t first, std::size_t count,
                                            bool steeply) {
  const double height = direction_ * x;
  const auto place =  // NOLINT(readability-qualified-auto): it is no pointer in every library
      std::ranges::find_if(levels_, [&](const level& each) { return each.height <= height; });
  if (place->height < height) {
    std::shift_right(place, levels_.end(), 1);
    *place = {height, 0};
  }
  ++place->visits;
  // While a level is visited as often as the extreme, those beyond it need not be counted.
  constexpr std::size_t ample_visits = 20;  // after which a coarse recorder shows no more levels
  const auto rival = std::span(levels_).subspan(1, levels_.size() - 2);
  const auto deepest = std::ranges::find_if(
      rival, [&](const level& each) { return each.visits >= levels_.front().visits; });
  least_height_ =
      deepest != rival.end() && (levels_.back().visits > 0 || deepest->visits > ample_visits)
          ? deepest->height
          : levels_.back().height;
  if (levels_[1].visits > ample_visits + 2 * levels_.front().visits) {
    least_height_ = levels_.front().height;
  }
  if (place != levels_.begin()) {
    return;
  }
  if (place->visits == 1) {
    visits_.clear();
    has_flat_top_ = false;
  }
  has_flat_top_ = has_flat_top_ || steeply;
  constexpr std::size_t most_kept = 100'000;
  if (visits_.size() < most_kept) {
    visits_.emplace_back(first, count);
  }
}

AEROMETRY_INLINE bool extreme_levels::is_clipped() const {
  // Noise comes less often to its extreme than to the next values, and a sine half as often.
  const std::size_t others =
      std::ranges::max(std::span(levels_).subspan(1), {}, &level::visits).visits;
  return levels_.back().visits > 0 && (has_flat_top_ || levels_.front().visits > 3 * others + 1);
}

}  // namespace aerometry::detail
