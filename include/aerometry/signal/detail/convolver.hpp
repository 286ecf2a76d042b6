#pragma once
// Fast convolution by overlap-save. Each transform takes two blocks of the record, as real and
// imaginary parts, in each lane of a batch.

#include <aerometry/numeric/detail/fft.hpp>
#include <aerometry/numeric/simd.hpp>

#include <bit>
#include <span>
#include <vector>

namespace aerometry::detail {

class convolver {
 public:
  /// Buffers to reuse between calls, and the cross-correlation that they accumulate.
  struct workspace {
    bool correlates = false;
    std::vector<complex<double>> cross_spectrum{};
    std::tuple<std::vector<complex<double>>, std::vector<complex<batch>>> buffers{};
  };

  explicit convolver(std::span<const double> taps)
      : overlap_(taps.size() - 1),
        transform_(std::max<std::size_t>(std::bit_ceil(2 * taps.size()), 256)),
        gains_(transform_.size()) {
    const auto size = static_cast<double>(transform_.size());
    std::transform(taps.begin(), taps.end(), gains_.begin(),
                   [size](double tap) { return tap / size; });
    transform_.forward(gains_.data());
  }

  /// The number of outputs that fills every lane once.
  [[nodiscard]] std::size_t best_chunk() const {
    return 2 * hop() * (uses_lanes() ? batch::size : 1);
  }

  /// out[i] = Σ taps[k] in[i + overlap - k]; `in` is longer than `out` by the taps less one.
  void run(std::span<const double> in, std::span<double> out, workspace& work) const {
    while (!out.empty()) {
      const bool wide = uses_lanes() && out.size() > 4 * hop();
      const std::size_t count = std::min(out.size(), wide ? best_chunk() : 2 * hop());
      if (wide) {
        run_blocks<batch>(in.first(count + overlap_), out.first(count), work);
      } else {
        run_blocks<double>(in.first(count + overlap_), out.first(count), work);
      }
      in = in.subspan(count);
      out = out.subspan(count);
    }
  }

  /// Σ out[i] in[i + overlap - k] over all runs, for each tap k.
  [[nodiscard]] std::vector<double> cross_correlation(const workspace& work) const {
    auto bins = work.cross_spectrum;
    bins.resize(transform_.size());
    transform_.inverse(bins.data());
    std::vector<double> sums(overlap_ + 1);
    for (std::size_t k = 0; k < sums.size(); ++k) {
      sums[k] = bins[k].real() / static_cast<double>(transform_.size());
    }
    return sums;
  }

 private:
  [[nodiscard]] std::size_t hop() const { return transform_.size() - overlap_; }
  /// Lanes multiply the memory of a block, which is not worth it for very long kernels.
  [[nodiscard]] bool uses_lanes() const { return transform_.size() <= (1U << 15U); }

  template <class T>
  void run_blocks(std::span<const double> in, std::span<double> out, workspace& work) const {
    const std::size_t size = transform_.size();
    auto& buffer = std::get<std::vector<complex<T>>>(work.buffers);
    buffer.resize(2 * size);
    complex<T>* const source = buffer.data();
    complex<T>* const result = source + size;

    interleave(
        source, size, [&](double& lane, std::size_t i) { lane = in[i]; }, in.size());
    transform_.forward(source);
    for (std::size_t k = 0; k < size; ++k) {
      result[k] = source[k] * complex<T>(T(gains_[k].real()), T(gains_[k].imag()));
    }
    transform_.inverse(result);
    interleave(
        result + overlap_, hop(), [&](double lane, std::size_t i) { out[i] = lane; }, out.size());

    if (work.correlates) {
      std::fill_n(result, overlap_, complex<T>());
      transform_.forward(result);
      work.cross_spectrum.resize(size);
      for (std::size_t k = 0; k < size; ++k) {
        const auto product = result[k] * conj(source[k]);
        work.cross_spectrum[k] +=
            complex<double>(lane_sum(product.real()), lane_sum(product.imag()));
      }
    }
  }

  /// Calls copy(lane, i) for each lane of `rows` elements, with i the sample that it stands for.
  /// Lanes past the last of `count` samples are set to zero.
  template <class T, class Copy>
  void interleave(complex<T>* elements, std::size_t rows, const Copy& copy,
                  std::size_t count) const {
    constexpr std::size_t blocks = sizeof(complex<T>) / sizeof(double);
    constexpr std::size_t tile = 64;  // rows that stay in the cache while each block visits them
    auto* const lanes = reinterpret_cast<double*>(elements);
    for (std::size_t first = 0; first < rows; first += tile) {
      const std::size_t last = std::min(first + tile, rows);
      for (std::size_t b = 0, start = 0; b < blocks; ++b, start += hop()) {
        const std::size_t end = std::clamp(count - std::min(count, start), first, last);
        for (std::size_t i = first; i < end; ++i) {
          copy(lanes[i * blocks + b], start + i);
        }
        for (std::size_t i = end; i < last; ++i) {
          lanes[i * blocks + b] = 0;
        }
      }
    }
  }

  std::size_t overlap_;
  scrambled_transform transform_;
  std::vector<complex<double>> gains_;
};

}  // namespace aerometry::detail
