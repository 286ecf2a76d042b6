#pragma once
// Sums and shifts of a record, on SIMD registers.

#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/interval.hpp>

#include <algorithm>
#include <array>
#include <span>

namespace aerometry::detail {

struct moments {
  double sum = 0;
  double squares = 0;
};

/// Σ d and Σ d² for d = (xᵢ − centre) × scale. They have the same bits on every instruction set.
[[nodiscard]] inline moments moments_about(std::span<const double> samples, double centre = 0,
                                           double scale = 1) {
  constexpr std::size_t group = 16;
  const std::size_t whole = samples.size() / group * group;
  std::array<std::array<double, group>, 2> partial{};
  with_best_set([&]<class Set>(Set) {
    using lanes = pack_of<Set, group>;
    lanes sum;
    lanes squares;
    for (std::size_t i = 0; i < whole; i += group) {
      const lanes deviation = rounded((lanes::load(&samples[i]) - centre) * scale);
      sum = sum + deviation;
      squares = squares + rounded(deviation * deviation);
    }
    sum.store(partial[0].data());
    squares.store(partial[1].data());
  });
  moments total;
  for (std::size_t i = 0; i < group; i += 4) {
    const auto four = [i](const auto& x) { return (x[i] + x[i + 1]) + (x[i + 2] + x[i + 3]); };
    total.sum += four(partial[0]);
    total.squares += four(partial[1]);
  }
  for (const double x : samples.subspan(whole)) {
    const double deviation = (x - centre) * scale;
    total.sum += deviation;
    total.squares += deviation * deviation;
  }
  return total;
}

/// The least and the greatest sample; with none, +∞ and −∞.
[[nodiscard]] inline interval range_of(std::span<const double> samples) {
  interval found;
  with_best_set([&]<class Set>(Set) {
    using lanes = double_pack<Set>;
    lanes low(HUGE_VAL);
    lanes high(-HUGE_VAL);
    for (std::size_t i = 0; i < samples.size(); i += lanes::size) {
      const auto x = lanes::load(samples, i);
      low = select(x < low, x, low);
      high = select(x > high, x, high);
    }
    found = {std::ranges::min(low.lanes()), std::ranges::max(high.lanes())};
  });
  return found;
}

/// out[i] = samples[i] + constant
inline void add_constant(std::span<const double> samples, double constant, double* out) {
  with_best_set([&]<class Set>(Set) {
    using lanes = double_pack<Set>;
    const std::span<const double> in = samples;  // a copy, which the stores cannot alias
    const std::span<double> to(out, in.size());
    const lanes added(constant);
    for (std::size_t i = 0; i < in.size(); i += lanes::size) {
      (lanes::load(in, i) + added).store(to, i);
    }
  });
}

[[nodiscard]] inline bool all_finite(std::span<const double> samples) {
  // 0 times infinity or NaN is NaN.
  return moments_about(samples, 0, 0).sum == 0;
}

}  // namespace aerometry::detail
