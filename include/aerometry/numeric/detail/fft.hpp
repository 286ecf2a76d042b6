#pragma once
// The discrete Fourier transform X[k] = Σ x[n] exp(-2πi k n / N). The inverse is not scaled.

#include <aerometry/numeric/detail/scrambled_transform.hpp>
#include <aerometry/numeric/error.hpp>

#include <kissfft/kissfft.hh>

#include <complex>
#include <optional>
#include <vector>

namespace aerometry::detail {

using spectrum_bins = std::vector<std::complex<double>>;

/// Whether n has no prime factor above 5. kissfft takes quadratic time on other lengths.
[[nodiscard]] bool is_smooth(std::size_t n);

class fourier_transform {
 public:
  fourier_transform(std::size_t size, bool inverse);

  [[nodiscard]] spectrum_bins operator()(const spectrum_bins& in) const;

 private:
  static std::size_t checked(std::size_t size) {
    require(size > 1 && is_smooth(size), "the transform length ", size,
            " must be a product of 2, 3 and 5");
    return size;
  }

  std::optional<scrambled_transform> scrambled_;
  std::vector<std::size_t> places_;  ///< of each bin, in its spectrum
  std::optional<kissfft<double>> plan_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/fft.inl>
#endif
