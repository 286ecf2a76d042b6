#pragma once
// Fast convolution by overlap-save. Each transform takes two blocks of the record, as real and
// imaginary parts, in each lane of a batch.

#include <aerometry/numeric/fft.hpp>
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
    constexpr std::size_t blocks = sizeof(complex<T>) / sizeof(double);
    using row = std::array<double, blocks>;
    const std::size_t size = transform_.size();
    const std::size_t step = hop();
    auto& buffer = std::get<std::vector<complex<T>>>(work.buffers);
    buffer.resize(2 * size);
    complex<T>* const source = buffer.data();
    complex<T>* const result = source + size;

    for (std::size_t i = 0; i < size; ++i) {
      row samples{};
      const bool inside = (blocks - 1) * step + i < in.size();
      for (std::size_t b = 0; b < blocks; ++b) {
        samples[b] = inside || b * step + i < in.size() ? in[b * step + i] : 0.0;
      }
      source[i] = from_row<T>(samples);
    }
    transform_.forward(source);
    for (std::size_t k = 0; k < size; ++k) {
      result[k] = source[k] * complex<T>(T(gains_[k].real()), T(gains_[k].imag()));
    }
    transform_.inverse(result);
    for (std::size_t i = 0; i < step; ++i) {
      row samples = to_row(result[overlap_ + i]);
      const bool inside = (blocks - 1) * step + i < out.size();
      for (std::size_t b = 0; b < blocks; ++b) {
        if (inside || b * step + i < out.size()) {
          out[b * step + i] = samples[b];
        } else {
          samples[b] = 0;
        }
      }
      if (!inside) {
        result[overlap_ + i] = from_row<T>(samples);
      }
    }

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

  template <class T, std::size_t Blocks>
  [[nodiscard]] static complex<T> from_row(const std::array<double, Blocks>& row) {
    if constexpr (is_batch<T>) {
      return {T::load_unaligned(row.data()), T::load_unaligned(row.data() + Blocks / 2)};
    } else {
      return {row[0], row[1]};
    }
  }
  [[nodiscard]] static std::array<double, 2> to_row(const complex<double>& z) {
    return {z.real(), z.imag()};
  }
  [[nodiscard]] static std::array<double, 2 * batch::size> to_row(const complex<batch>& z) {
    std::array<double, 2 * batch::size> row{};
    z.real().store_unaligned(row.data());
    z.imag().store_unaligned(row.data() + batch::size);
    return row;
  }

  std::size_t overlap_;
  scrambled_transform transform_;
  std::vector<complex<double>> gains_;
};

}  // namespace aerometry::detail
