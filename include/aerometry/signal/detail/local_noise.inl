#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/signal/detail/local_noise.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE local_noise local_noise::of(std::span<const double> samples) {
  local_noise found;
  small_vector<double, 32> sizes;
  double direction = 0;
  interval range{HUGE_VAL, -HUGE_VAL};
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double change = samples[i] - samples[i - 1];
    if (std::isnan(change)) {
      continue;
    }
    range = {std::min({range.low, samples[i - 1], samples[i]}),
             std::max({range.high, samples[i - 1], samples[i]})};
    ++(change == 0 ? found.ties : found.changes);
    found.turns += change * direction < 0 ? 1U : 0U;
    direction = change != 0 ? change : direction;
    if (change != 0 && samples[i] != 0 && samples[i - 1] != 0) {  // a dropout is no noise
      sizes.push_back(std::abs(change));
      found.mean += (samples[i] - found.mean) / static_cast<double>(sizes.size());
    }
  }
  if (found.changes > 0 && !sizes.empty()) {
    const auto quartile = sizes.begin() + 3 * (std::ssize(sizes) - 1) / 4;
    std::nth_element(sizes.begin(), quartile, sizes.end());
    found.typical = *quartile;
    found.range = range.high - range.low;
  }
  return found;
}

AEROMETRY_INLINE double white_noise_of(std::span<const double> samples) {
  std::vector<double> sizes;
  for (std::size_t i = 2; i < samples.size(); ++i) {
    sizes.push_back(std::abs(samples[i] - 2 * samples[i - 1] + samples[i - 2]));
  }
  const auto middle = sizes.begin() + std::ssize(sizes) / 2;
  std::ranges::nth_element(sizes, middle);
  constexpr double median_size = 0.6745;  // of a normal variable
  return *middle / (median_size * std::sqrt(6.0));
}

AEROMETRY_INLINE double spread_of(std::span<const double> samples) {
  small_vector<double, 32> sorted;
  std::ranges::copy_if(samples, std::back_inserter(sorted),
                       [](double x) { return !std::isnan(x); });
  std::ranges::sort(sorted);
  return sorted.empty() ? 0
                        : sorted[sorted.size() - 1 - sorted.size() / 6] - sorted[sorted.size() / 6];
}

AEROMETRY_INLINE block_changes changes_in(std::span<const double> samples) {
  block_changes found{.mean = NAN};
  if (samples.size() <= hold_reach + 1) {
    return found;
  }
  const std::size_t count = samples.size() - hold_reach - 1;
  // A bit for each sample that equals the one before.
  std::array<std::uint64_t, screened_block / 64 + 1> ties{};
  with_best_set([&]<class Set>(Set) {
    using lanes = pack<Set>;
    const auto lower = [](const lanes& a, const lanes& b) { return select(a < b, a, b); };
    const auto higher = [](const lanes& a, const lanes& b) { return select(a > b, a, b); };
    const lanes none(HUGE_VAL);
    lanes sum;
    lanes largest;
    lanes least = none;
    lanes nearest_zero = none;
    lanes low = none;
    lanes high = -none;
    for (std::size_t i = 0; i < count; i += lanes::size) {
      const auto x = lanes::load(samples.subspan(1, count), i);
      const lanes change = abs(x - lanes::load(samples.first(count), i));
      sum = sum + change;
      largest = higher(change, largest);
      const auto is_tie = change == lanes();
      least = lower(select(is_tie, none, change), least);
      ties[i / 64] |= std::uint64_t{lanes_of(is_tie)} << (i % 64);
      nearest_zero = lower(abs(x), nearest_zero);
      low = lower(x, low);
      high = higher(x, high);
    }
    found = {lane_sum(sum) / static_cast<double>(count),
             std::ranges::max(largest.lanes()),
             std::ranges::min(least.lanes()),
             {std::ranges::min(low.lanes()), std::ranges::max(high.lanes())},
             any(nearest_zero == lanes())};
  });
  if (count == screened_block && ties != decltype(ties){}) {
    for (std::size_t i = 0; i < hold_reach; ++i) {
      ties.back() |= (samples[count + i + 1] == samples[count + i] ? std::uint64_t{1} : 0) << i;
    }
    for (std::size_t word = found.holds.size() / 64; word-- > 0;) {
      auto starts = ~std::uint64_t{0};
      for (std::size_t by = 1; by <= hold_reach; ++by) {
        starts &= ties[word] >> by | ties[word + 1] << (64 - by);
      }
      found.holds = found.holds << 64U | decltype(found.holds)(starts);
    }
  }
  return found;
}

}  // namespace aerometry::detail
