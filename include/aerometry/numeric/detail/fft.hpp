#pragma once
// The discrete Fourier transform X[k] = Σ x[n] exp(-2πi k n / N). The inverse is not scaled.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/error.hpp>

#include <kissfft/kissfft.hh>

#include <complex>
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

}  // namespace aerometry::detail
