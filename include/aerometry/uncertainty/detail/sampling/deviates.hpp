#pragma once
// Normal and χ² deviates. The SIMD part is integer arithmetic and one product, in eight lanes on
// every CPU, so a seed gives the same bits whatever the instruction set.

#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/uncertainty/detail/sampling/random_stream.hpp>

#include <array>
#include <bit>
#include <cmath>
#include <span>

namespace aerometry::detail {

/// The ziggurat (Marsaglia and Tsang 2000, J. Stat. Softw. 5(8)): layers of equal area cover the
/// bell, and a point drawn in one is nearly always under the layer above, and so under the bell.
class ziggurat {
 public:
  static constexpr std::size_t layers = 1024;

  [[nodiscard]] static const ziggurat& get() {
    static const ziggurat table;
    return table;
  }

  /// Each layer's half-width. So that one load serves, the last 16 bits are the fraction of it that
  /// is under the layer above, rounded down; they move the width by under 2e-11.
  [[nodiscard]] const double* packed_edges() const { return packed_.data(); }

  /// The deviate for a point at x in a layer, which may not be under the layer above.
  [[nodiscard, gnu::noinline]] double resolve(double x, std::size_t layer,
                                              random_stream& stream) const {
    while (layer > 0) {
      const double low = heights_[layer];
      if (std::abs(x) < edges_[layer + 1] ||
          low + stream.fraction() * (heights_[layer + 1] - low) < bell(x)) {
        return x;
      }
      layer = stream() % layers;
      x = stream.centred() * edges_[layer];
    }
    return std::abs(x) < tail_start ? x : std::copysign(from_tail(stream), x);
  }

  [[nodiscard]] double draw(random_stream& stream) const {
    const std::size_t layer = stream() % layers;
    return resolve(stream.centred() * edges_[layer], layer, stream);
  }

 private:
  /// The edge of the base for which the top layer has the area of the others.
  static constexpr double tail_start = 4.038849846109504;

  [[nodiscard]] static double bell(double x) { return std::exp(-x * x / 2); }

  /// Marsaglia 1964, Technometrics 6(1).
  [[nodiscard]] static double from_tail(random_stream& stream) {
    while (true) {
      const double beyond = -std::log(stream.fraction()) / tail_start;
      if (-2 * std::log(stream.fraction()) > square(beyond)) {
        return tail_start + beyond;
      }
    }
  }

  [[gnu::noinline]] ziggurat() {
    const double tail = std::sqrt(pi / 2) * std::erfc(tail_start / std::numbers::sqrt2);
    heights_[1] = bell(tail_start);
    edges_[0] = tail_start + tail / heights_[1];  // the base holds the tail's area too
    edges_[1] = tail_start;
    const double area = edges_[0] * heights_[1];
    for (std::size_t i = 2; i < layers; ++i) {
      heights_[i] = heights_[i - 1] + area / edges_[i - 1];
      edges_[i] = std::sqrt(-2 * std::log(heights_[i]));
    }
    heights_[layers] = 1;
    for (std::size_t i = 0; i < layers; ++i) {
      const auto covered = static_cast<std::uint64_t>(edges_[i + 1] / edges_[i] * 0x1p16);
      packed_[i] =
          std::bit_cast<double>(std::bit_cast<std::uint64_t>(edges_[i]) >> 16U << 16U | covered);
    }
  }

  std::array<double, layers> packed_{};
  std::array<double, layers + 1> edges_{};  ///< half-widths, from the base up
  std::array<double, layers + 1> heights_{};
};

/// fill_normal draws in groups of so many.
inline constexpr std::size_t normal_group = 8;

/// Each lane is a generator xoshiro256+ (Blackman and Vigna 2021, ACM TOMS 47), seeded by `stream`.
/// The top 10 of its bits choose the layer, and the next 52 the place in it.
template <instruction_set Set>
void fill_normal_on(std::span<double> deviates, random_stream& stream) {
  using lanes = pack_of<Set, normal_group>;
  using bits = typename lanes::bits;
  const auto seed = [&stream] {
    std::array<double, normal_group> each{};
    for (double& lane : each) {
      lane = std::bit_cast<double>(stream());
    }
    return bits_of(lanes::load(each.data()));
  };
  std::array<bits, 4> state{seed(), seed(), seed(), seed()};
  auto& [a, b, c, d] = state;
  const auto& table = ziggurat::get();
  const double* const edges = table.packed_edges();
  // The generator has a loop of its own, which keeps its state in registers.
  constexpr std::size_t stretch = 32 * normal_group;
  std::array<std::uint64_t, stretch> layers;
  for (std::size_t start = 0; start < deviates.size(); start += stretch) {
    const auto some = deviates.subspan(start, std::min(stretch, deviates.size() - start));
    for (std::size_t i = 0; i < some.size(); i += normal_group) {
      const bits random = a + d;
      const bits shifted = b << 17U;
      c = c ^ a;
      d = d ^ b;
      b = b ^ c;
      a = a ^ d;
      c = c ^ shifted;
      d = (d << 45U) | (d >> 19U);
      (random >> 54U).store(&layers[i]);
      (lanes::from_bits(((random << 10U) >> 12U) | bits_of(lanes(2.0))) - 3.0).store(&some[i]);
    }
    for (std::size_t i = 0; i < some.size(); i += normal_group) {
      const auto place = lanes::load(&some[i]);
      const auto edge = lanes::gather(edges, &layers[i]);
      (place * edge).store(&some[i]);
      const auto inside = abs(place) + 1.0 <
                          lanes::from_bits(((bits_of(edge) << 48U) >> 12U) | bits_of(lanes(1.0)));
      if (!all(inside)) [[unlikely]] {
        for (unsigned outside = lanes_of(!inside); outside != 0; outside &= outside - 1) {
          const std::size_t k = i + static_cast<std::size_t>(std::countr_zero(outside));
          some[k] = table.resolve(some[k], layers[k], stream);
        }
      }
    }
  }
}

/// Standard normal deviates. Their number must be a multiple of normal_group.
inline void fill_normal(std::span<double> deviates, random_stream& stream) {
  with_best_set([&]<class Set>(Set) { fill_normal_on<Set>(deviates, stream); });
}

/// A χ² deviate, by the gamma method of Marsaglia and Tsang 2000 (ACM TOMS 26).
[[nodiscard]] inline double draw_chi_squared(double dof, random_stream& stream) {
  if (dof < 2) {
    const double larger = draw_chi_squared(dof + 2, stream);
    return larger * std::pow(stream.fraction(), 2 / dof);
  }
  const double mode = dof / 2 - 1.0 / 3;
  while (true) {
    const double z = ziggurat::get().draw(stream);
    const double step = z / std::sqrt(9 * mode);
    const double growth = step * (3 + step * (3 + step));  // (1 + step)³ − 1
    const double chance = stream.fraction();
    if (step > -1 && (chance < 1 - 0.0331 * square(z * z) ||
                      std::log(chance) < z * z / 2 + mode * (3 * std::log1p(step) - growth))) {
      return 2 * mode * square(1 + step) * (1 + step);
    }
  }
}

}  // namespace aerometry::detail
