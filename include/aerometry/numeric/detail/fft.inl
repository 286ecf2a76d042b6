#pragma once

#include <aerometry/numeric/complex.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/fft.hpp>

#include <algorithm>
#include <bit>

namespace aerometry::detail {

AEROMETRY_INLINE bool is_smooth(std::size_t n) {
  for (const std::size_t factor : {2U, 3U, 5U}) {
    while (n > 0 && n % factor == 0) {
      n /= factor;
    }
  }
  return n == 1;
}

AEROMETRY_INLINE fourier_transform::fourier_transform(std::size_t size, bool inverse) {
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

AEROMETRY_INLINE spectrum_bins fourier_transform::operator()(const spectrum_bins& in) const {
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

}  // namespace aerometry::detail
