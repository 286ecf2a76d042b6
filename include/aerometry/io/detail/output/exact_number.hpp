#pragma once
// The shortest text that reads back as a double. It is that of std::to_chars, which would take most
// of the time of writing a CSV file; so the usual magnitudes have a way of their own.

#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <string>

namespace aerometry::detail {

/// The characters that write_exact may touch.
inline constexpr std::size_t exact_number_room = 48;

/// digits / 10^places
struct scaled_digits {
  std::uint64_t digits = 0;
  int places = 0;
};

/// The shortest decimal of a fraction from about 5e-12 to 4e15; no digits for any other number.
///
/// The numbers that round to x span one step of its last bit. Scaled by the power of 10 that makes
/// this step from 1 to 10, they hold at most one multiple of 10, which is then the shortest; or
/// else the nearest whole number is (Giulietti 2020, The Schubfach way to render doubles). In this
/// range the scaling is exact in 128 bits, and no end of the span is whole.
[[nodiscard]] inline scaled_digits shortest_decimal([[maybe_unused]] double x) {
#if defined(__SIZEOF_INT128__)
  static constexpr auto powers_of_5 = [] {
    std::array<std::uint64_t, 28> powers{1};
    for (std::size_t n = 1; n < powers.size(); ++n) {
      powers[n] = 5 * powers[n - 1];
    }
    return powers;
  }();
  constexpr std::uint64_t leading_bit = std::uint64_t{1} << 52U;
  const auto bits = std::bit_cast<std::uint64_t>(x);
  const std::uint64_t significand = (bits & (leading_bit - 1)) | leading_bit;
  const int halvings = 1075 - static_cast<int>(bits >> 52U & 0x7FFU);
  // Below a power of 2 the step is shorter.
  if (halvings < 1 || halvings > 89 || significand == leading_bit) {
    return {};
  }
  const int places = halvings * 30103 / 100'000 + 1;  // log₁₀ 2 is 0.30103
  const int shift = halvings - places + 1;
  const std::uint64_t power = powers_of_5[static_cast<std::size_t>(places)];
  const __uint128_t doubled = static_cast<__uint128_t>(2 * significand) * power;
  const auto low = static_cast<std::uint64_t>((doubled - power) >> shift);
  const auto round = static_cast<std::uint64_t>((doubled + power) >> shift) / 10 * 10;
  const auto whole = static_cast<std::uint64_t>(doubled >> shift);
  const std::uint64_t rest = static_cast<std::uint64_t>(doubled) << (64 - shift);
  const bool rounds_up = rest + (whole & 1U) > std::uint64_t{1} << 63U;  // a tie goes to even
  return {round > low ? round : whole + (rounds_up ? 1 : 0), places};
#else
  return {};
#endif
}

inline void write_eight_digits(char* out, std::uint32_t number) {
  static constexpr auto pairs = [] {
    std::array<char, 200> each{};
    for (std::size_t n = 0; n < 100; ++n) {
      each[2 * n] = static_cast<char>('0' + n / 10);
      each[2 * n + 1] = static_cast<char>('0' + n % 10);
    }
    return each;
  }();
  const auto write_four = [](char* to, std::size_t four) {
    std::memcpy(to, &pairs[2 * (four / 100)], 2);
    std::memcpy(to + 2, &pairs[2 * (four % 100)], 2);
  };
  write_four(out, number / 10'000);
  write_four(out + 4, number % 10'000);
}

/// Writes 16 or 17 digits, less their final zeros, and returns the end.
[[nodiscard]] inline char* write_decimal(char* out, const scaled_digits& number) {
  constexpr std::uint64_t eight = 100'000'000;
  constexpr std::size_t most = 17;
  const bool full = number.digits >= eight * eight;
  const std::uint64_t padded = full ? number.digits : 10 * number.digits;
  std::array<char, 2 * most> digits{static_cast<char>('0' + padded / (eight * eight))};
  write_eight_digits(&digits[1], static_cast<std::uint32_t>(padded / eight % eight));
  write_eight_digits(&digits[9], static_cast<std::uint32_t>(padded % eight));
  int count = static_cast<int>(most) - (padded % 10 == 0 ? 1 : 0);
  while (digits[static_cast<std::size_t>(count) - 1] == '0') {
    --count;
  }
  const int exponent = (full ? 16 : 15) - number.places;
  const bool scientific = exponent < (count > 1 ? -4 : -3);  // only if it is shorter
  if (exponent < 0 && !scientific) {
    std::memset(out, '0', 5);
    out[1] = '.';
    std::memcpy(out + 1 - exponent, digits.data(), most);
    return out + 1 - exponent + count;
  }
  const int before = scientific ? 1 : exponent + 1;
  std::memcpy(out, digits.data(), most);
  std::memcpy(out + before + 1, digits.data() + before, most);
  out[before] = '.';
  out += count > 1 ? count + 1 : 1;
  if (scientific) {
    for (const int c : {int{'e'}, int{'-'}, '0' - exponent / 10, '0' - exponent % 10}) {
      *out++ = static_cast<char>(c);
    }
  }
  return out;
}

/// Writes x, and returns the end.
[[nodiscard]] inline char* write_exact(char* out, double x) {
  char* const limit = out + exact_number_room;
  if (!(std::abs(x) < 1e15)) {
    return std::to_chars(out, limit, x).ptr;
  }
  if (const auto count = static_cast<long long>(x); static_cast<double>(count) == x) {
    return std::to_chars(out, limit, count).ptr;  // 100000, not 1e+05
  }
  const auto number = shortest_decimal(x);
  if (number.digits == 0) {
    return std::to_chars(out, limit, x).ptr;
  }
  *out = '-';
  return write_decimal(out + (x < 0 ? 1 : 0), number);
}

inline void append_exact(std::string& text, double x) {
  std::array<char, exact_number_room> buffer{};
  text.append(buffer.data(),
              static_cast<std::size_t>(write_exact(buffer.data(), x) - buffer.data()));
}

}  // namespace aerometry::detail
