#pragma once
// Several batches as one scalar. A long equation on one batch mostly waits for its own divisions
// and square roots; on a group, each operation is issued for every batch in turn, which fills the
// waits with independent work.

#include <aerometry/numeric/simd.hpp>

#include <array>
#include <complex>
#include <span>
#include <utility>

namespace aerometry::detail {

inline constexpr std::size_t group_width = 2;

template <class Part, class Make>
[[nodiscard, gnu::always_inline]] inline std::array<Part, group_width> each_part(const Make& make) {
  return [&]<std::size_t... I>(std::index_sequence<I...>) {
    return std::array<Part, group_width>{make(I)...};
  }(std::make_index_sequence<group_width>{});
}

struct group_mask {
  using part = batch::batch_bool_type;
  std::array<part, group_width> parts;

  friend group_mask operator&&(const group_mask& a, const group_mask& b) {
    return {each_part<part>([&](auto i) { return a.parts[i] && b.parts[i]; })};
  }
  friend bool any(const group_mask& mask) {
    return std::apply([](const auto&... each) { return xsimd::any((each || ...)); }, mask.parts);
  }
  friend bool all(const group_mask& mask) {
    return std::apply([](const auto&... each) { return xsimd::all((each && ...)); }, mask.parts);
  }
};

struct batch_group {
  static constexpr std::size_t size = group_width * batch::size;
  std::array<batch, group_width> parts;

  batch_group(double x = 0) : parts(each_part<batch>([x](auto) { return batch(x); })) {}
  template <std::invocable<std::size_t> Make>
  explicit batch_group(const Make& make) : parts(each_part<batch>(make)) {}

  /// Lanes past the end repeat the last element.
  [[nodiscard]] static batch_group load(std::span<const double> values, std::size_t first) {
    return batch_group([&](std::size_t i) { return load_batch(values, first + i * batch::size); });
  }
  /// Stores the lanes that fit.
  void store(std::span<double> values, std::size_t first) const {
    if (first + size <= values.size()) [[likely]] {
      for (std::size_t i = 0; i < group_width; ++i) {
        parts[i].store_unaligned(values.data() + first + i * batch::size);
      }
      return;
    }
    for (std::size_t i = 0; i < group_width; ++i) {
      store_batch(parts[i], values, first + i * batch::size);
    }
  }

#define AEROMETRY_UNARY(name, expression)                                      \
  friend batch_group name(const batch_group& x) {                              \
    return batch_group([&](std::size_t i) { return expression(x.parts[i]); }); \
  }
  AEROMETRY_UNARY(operator-, -)
  AEROMETRY_UNARY(abs, xsimd::abs)
  AEROMETRY_UNARY(sqrt, xsimd::sqrt)
  AEROMETRY_UNARY(exp, xsimd::exp)
  AEROMETRY_UNARY(expm1, xsimd::expm1)
  AEROMETRY_UNARY(log, xsimd::log)
#undef AEROMETRY_UNARY

#define AEROMETRY_BINARY(name, expression)                              \
  friend batch_group name(const batch_group& a, const batch_group& b) { \
    return batch_group([&](std::size_t i) { return expression; });      \
  }
  AEROMETRY_BINARY(operator+, a.parts[i] + b.parts[i])
  AEROMETRY_BINARY(operator-, a.parts[i] - b.parts[i])
  AEROMETRY_BINARY(operator*, a.parts[i] * b.parts[i])
  AEROMETRY_BINARY(operator/, a.parts[i] / b.parts[i])
  AEROMETRY_BINARY(hypot, xsimd::hypot(a.parts[i], b.parts[i]))
  AEROMETRY_BINARY(atan2, xsimd::atan2(a.parts[i], b.parts[i]))
#undef AEROMETRY_BINARY

#define AEROMETRY_COMPARISON(op)                                                                   \
  friend group_mask operator op(const batch_group& a, const batch_group& b) {                      \
    return {each_part<group_mask::part>([&](std::size_t i) { return a.parts[i] op b.parts[i]; })}; \
  }
  AEROMETRY_COMPARISON(==)
  AEROMETRY_COMPARISON(<)
  AEROMETRY_COMPARISON(>)
  AEROMETRY_COMPARISON(>=)
#undef AEROMETRY_COMPARISON

  friend batch_group select(const group_mask& mask, const batch_group& a, const batch_group& b) {
    return batch_group(
        [&](std::size_t i) { return xsimd::select(mask.parts[i], a.parts[i], b.parts[i]); });
  }
};

template <>
inline constexpr bool is_batch<batch_group> = true;

/// Stores a[i], b[i] side by side as pair `first + i`, as many as fit.
inline void store_pairs(const batch_group& a, const batch_group& b, std::span<double> pairs,
                        std::size_t first) {
  const auto store = [&](double* target) {
    for (std::size_t i = 0; i < group_width; ++i) {
      xsimd::batch<std::complex<double>, batch::arch_type>(a.parts[i], b.parts[i])
          .store_unaligned(reinterpret_cast<std::complex<double>*>(target) + i * batch::size);
    }
  };
  const auto rest = pairs.subspan(2 * first);
  if (rest.size() >= 2 * batch_group::size) [[likely]] {
    return store(rest.data());
  }
  std::array<double, 2 * batch_group::size> lanes{};
  store(lanes.data());
  std::copy_n(lanes.begin(), rest.size(), rest.begin());
}

/// Sine and cosine together; on batches they share their range reduction.
template <real_scalar T>
[[nodiscard]] std::pair<T, T> sine_and_cosine(const T& angle) {
  if constexpr (std::same_as<T, batch_group>) {
    std::pair<T, T> result;
    for (std::size_t i = 0; i < group_width; ++i) {
      std::tie(result.first.parts[i], result.second.parts[i]) = xsimd::sincos(angle.parts[i]);
    }
    return result;
  } else {
    return {sin(angle), cos(angle)};
  }
}

}  // namespace aerometry::detail
