#pragma once
// A power-of-two Fourier transform for convolution, on any scalar. On packs it takes one sequence
// in each lane, which kissfft cannot: it is built on std::complex. The spectrum stays in
// bit-reversed order, since a convolution only multiplies spectra. Signs are those of fft.hpp.

#include <aerometry/numeric/complex.hpp>

#include <bit>
#include <vector>

namespace aerometry::detail {

class scrambled_transform {
 public:
  /// `size` is a power of 2, and at least 4.
  explicit scrambled_transform(std::size_t size) : twiddles_(size, 1.0) {
    for (std::size_t k = 1; k < size; ++k) {
      twiddles_[k] = k < size / 4
                         ? polar(1.0, -2 * pi * static_cast<double>(k) / static_cast<double>(size))
                         : turned_by_minus_i(twiddles_[k - size / 4]);
    }
  }

  [[nodiscard]] std::size_t size() const { return twiddles_.size(); }
  /// exp(-2πi k / size)
  [[nodiscard]] const complex<double>& twiddle(std::size_t k) const { return twiddles_[k]; }
  /// The frequency at the place of the spectrum after that of frequency k. The first is 0.
  [[nodiscard]] std::size_t next_frequency(std::size_t k) const {
    std::size_t bit = size() / 2;
    for (; (k & bit) != 0; bit /= 2) {
      k ^= bit;
    }
    return k | bit;
  }

  template <real_scalar T>
  void forward(complex<T>* data) const {
    for (std::size_t quarter = size() / 4; quarter > 0; quarter /= 4) {
      stage<false>(data, quarter);
    }
    pair_off(data);
  }
  template <real_scalar T>
  void inverse(complex<T>* data) const {
    pair_off(data);
    for (std::size_t quarter = has_pairs() ? 2 : 1; quarter < size(); quarter *= 4) {
      stage<true>(data, quarter);
    }
  }

 private:
  template <real_scalar T>
  [[nodiscard]] static complex<T> turned_by_minus_i(const complex<T>& z) {
    return {z.imag(), -z.real()};
  }

  /// Whether the stages of radix 4 leave one of radix 2.
  [[nodiscard]] bool has_pairs() const { return std::countr_zero(size()) % 2 != 0; }

  template <class T>
  void pair_off(complex<T>* x) const {
    for (std::size_t k = 0, end = has_pairs() ? size() : 0; k < end; k += 2) {
      const auto first = x[k];
      x[k] = first + x[k + 1];
      x[k + 1] = first - x[k + 1];
    }
  }

  /// Splits or joins every part of 4 quarters.
  template <bool Inverse, class T>
  void stage(complex<T>* data, std::size_t quarter) const {
    const complex<double>* const twiddles = twiddles_.data();
    const std::size_t stride = size() / (4 * quarter);
    for (auto *x = data, *const end = data + size(); x < end; x += 4 * quarter) {
      butterfly<Inverse>(x, quarter, [](const complex<T>& z, std::size_t) { return z; });
      for (std::size_t k = 1; k < quarter; ++k) {
        butterfly<Inverse>(x + k, quarter, [&](const complex<T>& z, std::size_t power) {
          const auto& w = twiddles[power * k * stride];
          const complex<T> turn(T(w.real()), T(w.imag()));
          return z * (Inverse ? conj(turn) : turn);
        });
      }
    }
  }

  template <bool Inverse, class T, class Turn>
  static void butterfly(complex<T>* x, std::size_t quarter, const Turn& turned) {
    const auto a = x[0];
    const auto b = Inverse ? turned(x[quarter], 2) : x[2 * quarter];
    const auto c = Inverse ? turned(x[2 * quarter], 1) : x[quarter];
    const auto d = Inverse ? turned(x[3 * quarter], 3) : x[3 * quarter];
    const auto rotated = turned_by_minus_i(Inverse ? d - c : c - d);
    const auto even_sum = a + b;
    const auto even_difference = a - b;
    const auto odd_sum = c + d;
    x[0] = even_sum + odd_sum;
    x[quarter] = Inverse ? even_difference + rotated : turned(even_sum - odd_sum, 2);
    x[2 * quarter] = Inverse ? even_sum - odd_sum : turned(even_difference + rotated, 1);
    x[3 * quarter] = Inverse ? even_difference - rotated : turned(even_difference - rotated, 3);
  }

  std::vector<complex<double>> twiddles_;
};

}  // namespace aerometry::detail
