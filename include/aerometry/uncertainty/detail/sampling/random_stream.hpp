#pragma once
// Random numbers that are the same on every machine.

#include <cstdint>
#include <limits>

namespace aerometry::detail {

/// SplitMix64 (Steele, Lea and Flood 2014). Its state is a counter, so each block of trials starts
/// its own stream at no cost, and results do not depend on which thread runs the block.
class random_stream {
 public:
  using result_type = std::uint64_t;

  random_stream(std::uint64_t seed, std::uint64_t block) : state_(mix(mix(seed) + block)) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }
  result_type operator()() { return mix(state_ += 0x9E3779B97F4A7C15U); }

  /// Uniform between -1 and 1.
  double centred() { return static_cast<double>((*this)() >> 11U) * 0x1p-52 - 1 + 0x1p-53; }
  /// Uniform between 0 and 1, and neither.
  double fraction() { return (static_cast<double>((*this)() >> 12U) + 0.5) * 0x1p-52; }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
    z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
    return z ^ (z >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace aerometry::detail
