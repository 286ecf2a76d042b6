#pragma once
// The registers of an instruction set as the scalar of an equation.
//
// A long equation on one register mostly waits for its own divisions and square roots. On a pack of
// several, each operation is issued for every register in turn, which fills the waits.

#include <aerometry/numeric/detail/instruction_sets.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <utility>

namespace aerometry::detail {

// std::array would drop the registers' attributes.
// NOLINTBEGIN(modernize-avoid-c-arrays, bugprone-macro-parentheses, bugprone-unhandled-self-*)

/// The 64 bits of each lane. As the result of a comparison, they are all ones where it holds.
template <instruction_set Set, std::size_t... I>
struct alignas(8 * Set::width) pack_bits {
  using words = typename Set::words;
  words parts[sizeof...(I)];

  pack_bits(std::uint64_t each = 0) { (Set::fill(parts[I], each), ...); }
  template <std::same_as<words>... Parts>
  explicit pack_bits(const Parts&... each) : parts{each...} {}
  // Not trivial, so that it is passed in memory whatever a function is compiled for.
  pack_bits(const pack_bits& other) : parts{other.parts[I]...} {}
  pack_bits& operator=(const pack_bits& other) {
    ((parts[I] = other.parts[I]), ...);
    return *this;
  }
  ~pack_bits() = default;

#define AEROMETRY_BITWISE(name, op)                                        \
  friend pack_bits operator name(const pack_bits& a, const pack_bits& b) { \
    return pack_bits((a.parts[I] op b.parts[I])...);                       \
  }
  AEROMETRY_BITWISE(+, +)
  AEROMETRY_BITWISE(^, ^)
  AEROMETRY_BITWISE(&, &)
  AEROMETRY_BITWISE(|, |)
  AEROMETRY_BITWISE(&&, &)
#undef AEROMETRY_BITWISE
  friend pack_bits operator!(const pack_bits& a) { return pack_bits(~a.parts[I]...); }
  friend pack_bits operator-(const pack_bits& a) { return pack_bits(-a.parts[I]...); }
  friend pack_bits operator<<(const pack_bits& a, unsigned n) {
    return pack_bits((a.parts[I] << n)...);
  }
  friend pack_bits operator>>(const pack_bits& a, unsigned n) {
    return pack_bits((a.parts[I] >> n)...);
  }

  void store(std::uint64_t* values) const {
    (Set::store(__builtin_bit_cast(typename Set::reals, parts[I]),
                reinterpret_cast<double*>(values + I * Set::width)),
     ...);
  }

  /// A bit for each lane in which a comparison holds.
  friend unsigned lanes_of(const pack_bits& mask) {
    return ((Set::lanes_of(mask.parts[I]) << (I * Set::width)) | ...);
  }
  friend bool any(const pack_bits& mask) { return Set::lanes_of((mask.parts[I] | ...)) != 0; }
  friend bool all(const pack_bits& mask) {
    return Set::lanes_of((mask.parts[I] & ...)) == (1U << Set::width) - 1;
  }
};

template <instruction_set Set, std::size_t... I>
struct alignas(8 * Set::width) basic_pack {
  using set = Set;
  using reals = typename Set::reals;
  using bits = pack_bits<Set, I...>;
  static constexpr std::size_t size = sizeof...(I) * Set::width;
  reals parts[sizeof...(I)];

  basic_pack(double each = 0) { (Set::fill(parts[I], each), ...); }
  template <std::same_as<reals>... Parts>
  explicit basic_pack(const Parts&... each) : parts{each...} {}
  // Not trivial, as for pack_bits.
  basic_pack(const basic_pack& other) : parts{other.parts[I]...} {}
  basic_pack& operator=(const basic_pack& other) {
    ((parts[I] = other.parts[I]), ...);
    return *this;
  }
  ~basic_pack() = default;

  [[nodiscard]] static basic_pack from_bits(const bits& x) {
    return basic_pack(__builtin_bit_cast(reals, x.parts[I])...);
  }
  friend bits bits_of(const basic_pack& x) {
    return bits(__builtin_bit_cast(typename Set::words, x.parts[I])...);
  }

  [[nodiscard]] static basic_pack load(const double* values) {
    basic_pack x;
    (Set::load(x.parts[I], values + I * Set::width), ...);
    return x;
  }
  void store(double* values) const { (Set::store(parts[I], values + I * Set::width), ...); }

  /// table[places[0]], table[places[1]], ...
  [[nodiscard]] static basic_pack gather(const double* table, const std::uint64_t* places) {
    const auto part = [&]<std::size_t... J>(reals& x, std::size_t first,
                                            std::index_sequence<J...>) {
      x = reals{table[places[first + J]]...};
    };
    basic_pack x;
    (part(x.parts[I], I * Set::width, std::make_index_sequence<Set::width>{}), ...);
    return x;
  }

  /// The mask of so many lanes.
  [[nodiscard]] static bits first_lanes(std::size_t count) {
    static constexpr auto numbers = [] {
      std::array<double, size> each{};
      for (std::size_t i = 0; i < size; ++i) {
        each[i] = static_cast<double>(i);
      }
      return each;
    }();
    return load(numbers.data()) < basic_pack(static_cast<double>(count));
  }

  /// The pack that starts at `first`. Lanes past the end repeat the last element.
  [[nodiscard]] static basic_pack load(std::span<const double> values, std::size_t first) {
    std::array<double, size> padded;
    const bool whole = first + size <= values.size();
    return load(whole ? &values[first] : pad_with_last(values.subspan(first), padded));
  }
  /// Stores the lanes that fit from `first` on.
  void store(std::span<double> values, std::size_t first) const {
    if (first + size <= values.size()) [[likely]] {
      return store(&values[first]);
    }
    std::memcpy(&values[first], lanes().data(), (values.size() - first) * sizeof(double));
  }
  [[nodiscard]] std::array<double, size> lanes() const {
    std::array<double, size> each;
    store(each.data());
    return each;
  }

#define AEROMETRY_ARITHMETIC(op)                                            \
  friend basic_pack operator op(const basic_pack& a, const basic_pack& b) { \
    return basic_pack((a.parts[I] op b.parts[I])...);                       \
  }
  AEROMETRY_ARITHMETIC(+)
  AEROMETRY_ARITHMETIC(-)
  AEROMETRY_ARITHMETIC(*)
  AEROMETRY_ARITHMETIC(/)
#undef AEROMETRY_ARITHMETIC
  friend basic_pack operator-(const basic_pack& x) { return basic_pack(-x.parts[I]...); }

  friend bits operator<(const basic_pack& a, const basic_pack& b) {
    bits mask;
    (Set::less(mask.parts[I], a.parts[I], b.parts[I]), ...);
    return mask;
  }
  friend bits operator>(const basic_pack& a, const basic_pack& b) { return b < a; }
  friend bits operator==(const basic_pack& a, const basic_pack& b) {
    bits mask;
    (Set::equal(mask.parts[I], a.parts[I], b.parts[I]), ...);
    return mask;
  }

  friend basic_pack select(const bits& mask, const basic_pack& a, const basic_pack& b) {
    if constexpr (requires(reals x) { Set::blend(x, x, mask.parts[0]); }) {
      basic_pack chosen = b;
      (Set::blend(chosen.parts[I], a.parts[I], mask.parts[I]), ...);
      return chosen;
    } else {
      return from_bits((mask & bits_of(a)) | ((!mask) & bits_of(b)));
    }
  }
  friend basic_pack abs(const basic_pack& x) { return from_bits(bits_of(x) & (~0ULL >> 1U)); }
  friend basic_pack sqrt(const basic_pack& x) {
    basic_pack root = x;
    (Set::root(root.parts[I]), ...);
    return root;
  }
  /// 1/x and 1/√x for a normal x, to two units in the last place. Where the set can guess them, a
  /// series in the guess's error takes a third of the time of the divider.
  friend basic_pack one_over(const basic_pack& x) {
    if constexpr (requires(reals y) { Set::guess_inverse(y, y); }) {
      basic_pack guess;
      (Set::guess_inverse(guess.parts[I], x.parts[I]), ...);
      const basic_pack error = 1.0 - x * guess;
      const basic_pack better = guess + guess * error;
      return better + better * (error * error);
    } else {
      return 1.0 / x;
    }
  }
  friend basic_pack one_over_root(const basic_pack& x) {
    if constexpr (requires(reals y) { Set::guess_inverse_root(y, y); }) {
      basic_pack guess;
      (Set::guess_inverse_root(guess.parts[I], x.parts[I]), ...);
      const basic_pack error = 1.0 - x * guess * guess;
      return guess + guess * error * (0.5 + error * (0.375 + error * 0.3125));
    } else {
      return 1.0 / sqrt(x);
    }
  }
  /// x, which the compiler may then not fuse with an addition, as it does only on some CPUs.
  friend basic_pack rounded(const basic_pack& x) {
    basic_pack kept = x;
    (Set::hide(kept.parts[I]), ...);
    return kept;
  }
  friend double lane_sum(const basic_pack& x) {
    double sum = 0;
    for (const double each : basic_pack<Set, 0>((x.parts[I] + ...)).lanes()) {
      sum += each;
    }
    return sum;
  }

 private:
  [[gnu::noinline]] static const double* pad_with_last(std::span<const double> rest,
                                                       std::span<double> padded) {
    for (std::size_t i = 0; i < padded.size(); ++i) {
      padded[i] = rest[std::min(i, rest.size() - 1)];
    }
    return padded.data();
  }
};

// NOLINTEND(modernize-avoid-c-arrays, bugprone-macro-parentheses, bugprone-unhandled-self-*)

template <class Set, std::size_t... I>
basic_pack<Set, I...> pack_with(std::index_sequence<I...>);

/// The pack of so many lanes, which must be a multiple of the set's width.
template <instruction_set Set, std::size_t Lanes>
using pack_of = decltype(pack_with<Set>(std::make_index_sequence<Lanes / Set::width>{}));
template <instruction_set Set>
using pack = pack_of<Set, Set::width>;
template <instruction_set Set>
using double_pack = pack_of<Set, 2 * Set::width>;
template <instruction_set Set>
using quadruple_pack = pack_of<Set, 4 * Set::width>;
/// The size of every pack divides this.
inline constexpr std::size_t widest_pack = 32;

template <class Set, std::size_t... I>
inline constexpr bool is_batch<basic_pack<Set, I...>> = true;

template <class T>
concept packed = requires { typename T::bits; };

/// Lane i of pack j becomes lane j of pack i.
template <std::size_t Step = 1, class Set>
void transpose_lanes(std::array<basic_pack<Set, 0>, Set::width>& square) {
  if constexpr (Step < Set::width) {
    [&]<std::size_t... J>(std::index_sequence<J...> lanes) {
      (((J & Step) == 0
            ? Set::template trade<Step>(square[J].parts[0], square[J | Step].parts[0], lanes)
            : void()),
       ...);
    }(std::make_index_sequence<Set::width>{});
    transpose_lanes<2 * Step>(square);
  }
}

}  // namespace aerometry::detail
