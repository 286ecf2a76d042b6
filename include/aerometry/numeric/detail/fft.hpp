#pragma once
// The discrete Fourier transform X[k] = Σ x[n] exp(-2πi k n / N). The inverse is not scaled.

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/scrambled_transform.hpp>
#include <aerometry/numeric/error.hpp>

#include <kissfft/kissfft.hh>

#include <algorithm>
#include <bit>
#include <complex>
#include <optional>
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
  fourier_transform(std::size_t size, bool inverse) {
    // The library's own transform is the faster, where it applies.
    if (size >= 4 && std::has_single_bit(size)) {
      scrambled_.emplace(size);
      places_.resize(size);
      for (std::size_t place = 0, k = 0; place < size; ++place, k = scrambled_->next_frequency(k)) {
        // The inverse is the forward transform at minus the frequency.
        places_[inverse && k > 0 ? size - k : k] = place;
      }
    } else {
      plan_.emplace(checked(size), inverse);
    }
  }

  [[nodiscard]] spectrum_bins operator()(const spectrum_bins& in) const {
    const std::size_t size = in.size();
    spectrum_bins out(size);
    if (plan_) {
      plan_->transform(in.data(), out.data());
      return out;
    }
    std::vector<complex<double>> bins(size);
    std::transform(in.begin(), in.end(), bins.begin(),
                   [](const auto& z) { return complex<double>(z.real(), z.imag()); });
    scrambled_->forward(bins.data());
    for (std::size_t k = 0; k < size; ++k) {
      out[k] = {bins[places_[k]].real(), bins[places_[k]].imag()};
    }
    return out;
  }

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
