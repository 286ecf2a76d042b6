#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/convolver.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE convolver::convolver(std::span<const double> taps)
    : overlap_(taps.size() - 1),
      whole_(size_for(taps.size())),
      down_(std::size_t{1} << static_cast<unsigned>(std::countr_zero(whole_.size()) / 2)),
      across_(whole_.size() / down_.size()),
      twiddles_(columns(), rows()),
      gains_(rows(), columns()) {
  std::vector<complex<double>> spectrum(size());
  for (std::size_t k = 0; k < taps.size(); ++k) {
    spectrum[place_of_tap(k)] = taps[k] / static_cast<double>(size());
  }
  whole_.forward(spectrum.data());
  const auto as_pack = [](const complex<double>& z) { return complex<one>(z.real(), z.imag()); };
  for (std::size_t r = 0, frequency = 0; r < rows();
       ++r, frequency = down_.next_frequency(frequency)) {
    for (std::size_t c = 0; c < columns(); ++c) {
      strip_table::put(twiddles_.strip(c), r, as_pack(whole_.twiddle(c * frequency)));
      strip_table::put(gains_.strip(r), c, as_pack(spectrum[r * columns() + c]));
    }
  }
}

AEROMETRY_INLINE std::vector<double> convolver::cross_correlation(const workspace& work) const {
  std::vector<complex<double>> bins(size());
  for (std::size_t i = 0; i < size() && !work.cross_spectrum.empty(); ++i) {
    const auto bin = strip_table::get<one>(work.cross_spectrum.strip(i / columns()), i % columns());
    bins[i] = {lane_sum(bin.real()), lane_sum(bin.imag())};
  }
  whole_.inverse(bins.data());
  std::vector<double> sums(overlap_ + 1);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    sums[k] = bins[place_of_tap(k)].real() / static_cast<double>(size());
  }
  return sums;
}

AEROMETRY_INLINE void convolver::run(std::span<const double> in, std::span<double> out,
                                     workspace& work) const {
  with_best_set([&, this]<class Set>(Set) { this->run_on<Set>(in, out, work); });
}

}  // namespace aerometry::detail
