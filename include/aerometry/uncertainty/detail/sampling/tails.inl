#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/sampling/tails.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace aerometry::detail {

/// Sorts finite values in nearly linear time. Each gets a key of two digits from its place in the
/// range, and a counting sort orders the keys. Values that a far one crowds onto one key go again.
inline void sort_by_keys(std::span<double> values, int rounds = 3) {
  constexpr std::size_t few = 32;
  const int bits = std::min(static_cast<int>(std::bit_width(values.size())) / 2 + 2, 12);
  const std::uint32_t base = 1U << static_cast<unsigned>(bits);
  const auto range = range_of(values);
  const double scale = (static_cast<double>(base * base) - 1) / (range.high - range.low);
  if (values.size() <= few || rounds == 0 || !std::isnormal(scale)) {
    return std::sort(values.data(), values.data() + values.size());
  }
  const auto key_of = [=](double x) { return static_cast<std::uint32_t>((x - range.low) * scale); };
  std::vector<std::size_t> starts(2 * std::size_t{base});
  std::size_t* const by_last = starts.data();
  std::size_t* const by_first = by_last + base;
  for (const double x : values) {
    ++by_last[key_of(x) & (base - 1)];
    ++by_first[key_of(x) >> bits];
  }
  std::exclusive_scan(by_last, by_first, by_last, std::size_t{0});
  std::exclusive_scan(by_first, by_first + base, by_first, std::size_t{0});
  std::vector<double> halfway(values.size());
  for (const double x : values) {
    halfway[by_last[key_of(x) & (base - 1)]++] = x;
  }
  for (const double x : halfway) {
    values[by_first[key_of(x) >> bits]++] = x;
  }
  for (std::size_t start = 0, end = few; end < values.size(); start = end, end += few) {
    // A run of over twice `few` holds two such marks.
    if (const auto key = key_of(values[start]); key == key_of(values[end])) {
      while (start > 0 && key_of(values[start - 1]) == key) {
        --start;
      }
      while (end < values.size() && key_of(values[end]) == key) {
        ++end;
      }
      sort_by_keys(values.subspan(start, end - start), rounds - 1);
    }
  }
  // What is left is nearly in order, which suits insertion.
  for (std::size_t i = 1; i < values.size(); ++i) {
    const double x = values[i];
    std::size_t place = i;
    for (; place > 0 && values[place - 1] > x; --place) {
      values[place] = values[place - 1];
    }
    values[place] = x;
  }
}

/// The values up to `low`, and minus those from `high` on, both sorted.
[[nodiscard]] inline std::array<std::vector<double>, 2> tails_beyond(std::span<const double> sample,
                                                                     double low, double high) {
  std::array<std::vector<double>, 2> tails;
  constexpr std::size_t stretch = 64;
  std::vector<std::array<std::uint64_t, 2>> marks(sample.size() / stretch + 1);
  with_best_set([&]<class Set>(Set) {
    using lanes = double_pack<Set>;
    for (std::size_t first = 0; first < sample.size(); first += stretch) {
      const auto some = sample.subspan(first, std::min(stretch, sample.size() - first));
      std::array<std::uint64_t, 2> found{};
      for (std::size_t i = 0; i < some.size(); i += lanes::size) {
        const auto x = lanes::load(some, i);
        found[0] |= std::uint64_t{lanes_of(!(x > lanes(low)))} << i;
        found[1] |= std::uint64_t{lanes_of(!(x < lanes(high)))} << i;
      }
      const std::uint64_t present = ~std::uint64_t{0} >> (stretch - some.size());
      marks[first / stretch] = {found[0] & present, found[1] & present};
    }
  });
  for (std::size_t side = 0; side < 2; ++side) {
    std::size_t count = 0;
    for (const auto& each : marks) {
      count += static_cast<std::size_t>(std::popcount(each[side]));
    }
    tails[side].resize(count);
    double* next = tails[side].data();
    for (std::size_t k = 0; k < marks.size(); ++k) {
      for (std::uint64_t left = marks[k][side]; left != 0; left &= left - 1) {
        const double x = sample[k * stretch + static_cast<std::size_t>(std::countr_zero(left))];
        *next++ = side == 0 ? x : -x;
      }
    }
    sort_by_keys(tails[side]);
  }
  return tails;
}

AEROMETRY_INLINE std::array<std::vector<double>, 2> sorted_tails(std::span<const double> sample,
                                                                 std::size_t count) {
  constexpr std::size_t thinning = 64;
  const double expected = static_cast<double>(count) / thinning;
  const auto rank = static_cast<std::size_t>(expected + 4 * std::sqrt(expected) + 2);
  std::array<std::vector<double>, 2> tails;
  if (const std::size_t size = sample.size() / thinning; rank < size) {
    const auto pilot = sorted_tails(sample.first(size), rank + 1);
    tails = tails_beyond(sample, pilot[0][rank], -pilot[1][rank]);
  }
  if (tails[0].size() < count || tails[1].size() < count) {
    tails[0].assign(sample.data(), sample.data() + sample.size());
    sort_by_keys(tails[0]);
    tails[1].resize(count);
    for (std::size_t i = 0; i < count; ++i) {
      tails[1][i] = -tails[0][sample.size() - 1 - i];
    }
  }
  tails[0].resize(count);
  tails[1].resize(count);
  return tails;
}

}  // namespace aerometry::detail
