#pragma once
// The discrete Fourier transform X[k] = Σ x[n] exp(-2πi k n / N). The inverse is not scaled.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/error.hpp>

#include <kissfft/kissfft.hh>

#include <complex>
#include <concepts>
#include <vector>

namespace aerometry::detail {

using spectrum_bins = std::vector<std::complex<double>>;

/// Whether n has no prime factor above 5. kissfft takes quadratic time on other lengths.
[[nodiscard]] inline bool is_smooth(std::size_t n) {
  for (const std::size_t factor : {2U, 3U, 5U}) {
    while (n > 0 && n % factor == 0) {
      n /= factor;
    }
  }
  return n == 1;
}

class fourier_transform {
 public:
  fourier_transform(std::size_t size, bool inverse) : plan_(checked(size), inverse) {}

  [[nodiscard]] spectrum_bins operator()(const spectrum_bins& in) const {
    spectrum_bins out(in.size());
    plan_.transform(in.data(), out.data());
    return out;
  }

 private:
  static std::size_t checked(std::size_t size) {
    require(size > 1 && is_smooth(size), "the transform length ", size,
            " must be a product of 2, 3 and 5");
    return size;
  }

  kissfft<double> plan_;
};

/// A power-of-two transform for convolution, on any scalar. On batches it takes one block in each
/// lane, which kissfft cannot: it is built on std::complex. The spectrum stays in bit-reversed
/// order, since a convolution only multiplies spectra.
class scrambled_transform {
 public:
  explicit scrambled_transform(std::size_t size) : size_(size) {
    for (std::size_t k = 0; k < 3 * size / 4; ++k) {
      twiddles_.push_back(polar(1.0, -2 * pi * static_cast<double>(k) / static_cast<double>(size)));
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }

  template <real_scalar T>
  void forward(complex<T>* data) const {
    pass<false>(data, size_, 1);
  }
  template <real_scalar T>
  void inverse(complex<T>* data) const {
    pass<true>(data, size_, 1);
  }

 private:
  /// Radix 4, depth first, so that the inner passes stay in the cache. `stride` is size() / n.
  template <bool Inverse, class T>
  void pass(complex<T>* x, std::size_t n, std::size_t stride) const {
    if (n == 16) {
      short_pass<Inverse, 16>(x, stride);
    } else if (n == 8) {
      short_pass<Inverse, 8>(x, stride);
    } else if (n == 2) {
      short_pass<Inverse, 2>(x, stride);
    } else if (n > 1) {
      split<Inverse>(x, n / 4, stride,
                     [&](complex<T>* part) { pass<Inverse>(part, n / 4, 4 * stride); });
    }
  }

  /// The same unrolled, since calls would cost as much as the arithmetic.
  template <bool Inverse, std::size_t N, class T>
  [[gnu::flatten]] void short_pass(complex<T>* x, std::size_t stride) const {
    if constexpr (N == 2) {
      const auto first = x[0];
      x[0] = first + x[1];
      x[1] = first - x[1];
    } else if constexpr (N > 1) {
      split<Inverse>(x, N / 4, stride,
                     [&](complex<T>* part) { short_pass<Inverse, N / 4>(part, 4 * stride); });
    }
  }

  template <bool Inverse, class T, std::invocable<complex<T>*> Inner>
  void split(complex<T>* x, std::size_t quarter, std::size_t stride, const Inner& inner) const {
    if constexpr (!Inverse) {
      butterflies<false>(x, quarter, stride);
    }
    for (std::size_t part = 0; part < 4; ++part) {
      inner(x + part * quarter);
    }
    if constexpr (Inverse) {
      butterflies<true>(x, quarter, stride);
    }
  }

  template <bool Inverse, class T>
  [[gnu::flatten]] void butterflies(complex<T>* x, std::size_t quarter, std::size_t stride) const {
    for (std::size_t k = 0; k < quarter; ++k, ++x) {
      const auto turned = [&](const complex<T>& z, std::size_t power) {
        const auto& w = twiddles_[power * k * stride];
        return k == 0 ? z : z * complex<T>(T(w.real()), T(Inverse ? -w.imag() : w.imag()));
      };
      const auto a = x[0];
      const auto b = Inverse ? turned(x[quarter], 2) : x[2 * quarter];
      const auto c = Inverse ? turned(x[2 * quarter], 1) : x[quarter];
      const auto d = Inverse ? turned(x[3 * quarter], 3) : x[3 * quarter];
      const auto odd = Inverse ? d - c : c - d;
      const complex<T> rotated(odd.imag(), -odd.real());
      const auto even_sum = a + b;
      const auto even_difference = a - b;
      const auto odd_sum = c + d;
      x[0] = even_sum + odd_sum;
      x[quarter] = Inverse ? even_difference + rotated : turned(even_sum - odd_sum, 2);
      x[2 * quarter] = Inverse ? even_sum - odd_sum : turned(even_difference + rotated, 1);
      x[3 * quarter] = Inverse ? even_difference - rotated : turned(even_difference - rotated, 3);
    }
  }

  std::size_t size_;
  std::vector<complex<double>> twiddles_;
};

}  // namespace aerometry::detail
