#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/signal/detail/local_noise.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE local_noise local_noise::of(std::span<const double> samples) {
  local_noise found;
  small_vector<double, 32> sizes;
  double direction = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double change = samples[i] - samples[i - 1];
    if (std::isnan(change)) {
      continue;
    }
    ++(change == 0 ? found.ties : found.changes);
    found.turns += change * direction < 0 ? 1U : 0U;
    direction = change != 0 ? change : direction;
    if (change != 0 && samples[i] != 0 && samples[i - 1] != 0) {  // a dropout is no noise
      sizes.push_back(std::abs(change));
    }
  }
  if (found.changes > 0 && !sizes.empty()) {
    const auto quartile = sizes.begin() + 3 * (std::ssize(sizes) - 1) / 4;
    std::nth_element(sizes.begin(), quartile, sizes.end());
    found.typical = *quartile;
    sizes.clear();
    std::ranges::copy_if(samples, std::back_inserter(sizes),
                         [](double x) { return !std::isnan(x); });
    std::ranges::sort(sizes);
    found.range = sizes.back() - sizes.front();
    found.spread = sizes[sizes.size() - 1 - sizes.size() / 6] - sizes[sizes.size() / 6];
  }
  return found;
}

AEROMETRY_INLINE block_changes changes_in(std::span<const double> samples) {
  block_changes found{.mean = NAN};
  if (samples.size() <= hold_reach + 1) {
    return found;
  }
  const std::size_t count = samples.size() - hold_reach - 1;
  with_best_set([&]<class Set>(Set) {
    using lanes = pack<Set>;
    const auto ahead = [&](std::size_t i, std::size_t by) {
      return lanes::load(samples.subspan(1 + by, count), i);
    };
    const auto lower = [](const lanes& a, const lanes& b) { return select(a < b, a, b); };
    const auto higher = [](const lanes& a, const lanes& b) { return select(a > b, a, b); };
    const lanes none(HUGE_VAL);
    lanes sum;
    lanes largest;
    lanes least = none;
    lanes least_of_hold = none;
    lanes nearest_zero = none;
    lanes low = none;
    lanes high = -none;
    for (std::size_t i = 0; i < count; i += lanes::size) {
      const auto x = ahead(i, 0);
      const lanes change = abs(x - lanes::load(samples.first(count), i));
      sum = sum + change;
      largest = higher(change, largest);
      least = lower(select(change == lanes(), none, change), least);
      least_of_hold = lower(abs(ahead(i, 3) - x) + abs(ahead(i, hold_reach) - x), least_of_hold);
      nearest_zero = lower(abs(x), nearest_zero);
      low = lower(x, low);
      high = higher(x, high);
    }
    found = {lane_sum(sum) / static_cast<double>(count),
             std::ranges::max(largest.lanes()),
             std::ranges::min(least.lanes()),
             {std::ranges::min(low.lanes()), std::ranges::max(high.lanes())},
             any(nearest_zero == lanes())};
    // That compared only three of the eight.
    const auto holds = [&](std::size_t i) {
      lanes spread;
      for (std::size_t by = 1; by <= hold_reach; ++by) {
        spread = spread + abs(ahead(i, by) - ahead(i, 0));
      }
      return any(spread == lanes());
    };
    std::size_t first = any(least_of_hold == lanes()) ? 0 : count;
    while (first < count && !holds(first)) {
      first += lanes::size;
    }
    std::size_t last = (count - 1) / lanes::size * lanes::size;
    while (last > first && !holds(last)) {
      last -= lanes::size;
    }
    found.holds_from = first;
    found.holds_until = first < count ? last + lanes::size : 0;
  });
  return found;
}

}  // namespace aerometry::detail
