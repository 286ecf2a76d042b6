#pragma once
// Fast convolution by overlap-save. Each transform takes two blocks of the record, as its real and
// imaginary parts.
//
// The transform is Bailey's (1990, J. Supercomputing 4): the block is a matrix, whose columns are
// transformed, then multiplied by twiddle factors, and then its rows. Neighbouring columns or rows
// fill the lanes of a pack, and one such strip stays in the fastest cache.

#include <aerometry/numeric/detail/memory.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/detail/scrambled_transform.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

namespace aerometry::detail {

/// A vector of these is aligned for any pack.
struct alignas(64) cache_line {
  std::array<double, cache_line_doubles> numbers;
};

/// A complex number for each place of some sequences, laid out so that a pack of any width finds
/// those of neighbouring sequences side by side.
class strip_table {
 public:
  strip_table() = default;
  strip_table(std::size_t sequences, std::size_t length)
      : length_(length), lines_(2 * sequences / cache_line_doubles * length) {}

  [[nodiscard]] bool empty() const { return lines_.empty(); }

  /// The real parts at place 0, from this sequence on. See `get` and `put`.
  [[nodiscard]] const double* strip(std::size_t sequence) const {
    return reinterpret_cast<const double*>(lines_.data()) + offset_of(sequence);
  }
  [[nodiscard]] double* strip(std::size_t sequence) {
    return reinterpret_cast<double*>(lines_.data()) + offset_of(sequence);
  }

  template <packed T>
  [[nodiscard]] static complex<T> get(const double* strip, std::size_t place) {
    const double* const real = strip + 2 * cache_line_doubles * place;
    return {T::load(real), T::load(real + cache_line_doubles)};
  }
  template <packed T>
  static void put(double* strip, std::size_t place, const complex<T>& z) {
    double* const real = strip + 2 * cache_line_doubles * place;
    z.real().store(real);
    z.imag().store(real + cache_line_doubles);
  }

 private:
  [[nodiscard]] std::size_t offset_of(std::size_t sequence) const {
    const std::size_t lane = sequence % cache_line_doubles;
    return 2 * (sequence - lane) * length_ + lane;
  }

  std::size_t length_ = 0;
  std::vector<cache_line> lines_;
};

class convolver {
 public:
  /// Buffers to reuse between calls, and the cross-correlation that they accumulate.
  struct workspace {
    bool correlates = false;
    strip_table cross_spectrum{};
    std::vector<cache_line> buffer{};
  };

  explicit convolver(std::span<const double> taps);

  /// The number of outputs of one transform.
  [[nodiscard]] std::size_t best_chunk() const { return 2 * hop(); }

  /// out[i] = Σ taps[k] in[i + overlap - k]; `in` is longer than `out` by the taps less one.
  void run(std::span<const double> in, std::span<double> out, workspace& work) const;

  template <instruction_set Set>
  void run_on(std::span<const double> in, std::span<double> out, workspace& work) const {
    using element = complex<pack<Set>>;
    const std::size_t matrix = rows() / Set::width * row_stride();
    auto* const source = prepare<element>(work, 2 * matrix + rows());
    for (std::size_t first = 0; first < out.size(); first += best_chunk()) {
      const std::size_t count = std::min(out.size() - first, best_chunk());
      const block<pack<Set>> pair{*this, source, source + matrix, source + 2 * matrix};
      pair.read(in.subspan(first, count + overlap_));
      pair.filter();
      pair.write(out.subspan(first, count), work.correlates);
      if (work.correlates) {
        pair.correlate(work.cross_spectrum);
      }
    }
  }

  /// Σ out[i] in[i + overlap - k] over all runs, for each tap k.
  [[nodiscard]] std::vector<double> cross_correlation(const workspace& work) const;

 private:
  using one = pack<scalar_set>;

  /// The steps of one transform. The matrices are held row by row, with neighbouring rows in the
  /// lanes; `strip` holds some columns.
  template <packed T>
  struct block {
    const convolver& plan;
    complex<T>* source;
    complex<T>* result;
    complex<T>* strip;

    void read(std::span<const double> in) const {
      const auto second = in.subspan(std::min(plan.hop(), in.size()));
      for (std::size_t c = 0; c < plan.columns(); c += T::size) {
        for (std::size_t r = 0, i = c, rows = plan.rows(), step = plan.columns(); r < rows;
             ++r, i += step) {
          strip[r] = {load_or_zero(in, i), load_or_zero(second, i)};
        }
        forward_down(c, source);
      }
    }

    void filter() const {
      const std::size_t length = plan.columns();
      for (std::size_t r = 0; r < plan.rows(); r += T::size) {
        auto* const from = row(source, r);
        auto* const to = row(result, r);
        const double* const gains = plan.gains_.strip(r);
        forward(plan.across_, from);
        for (std::size_t c = 0; c < length; ++c) {
          to[c] = from[c] * strip_table::get<T>(gains, c);
        }
        inverse(plan.across_, to);
      }
    }

    /// With `keeps`, `result` is left with the outputs alone, transformed down the columns.
    void write(std::span<double> out, bool keeps) const {
      const auto first = out.first(std::min(plan.hop(), out.size()));
      const auto second = out.subspan(first.size());
      for (std::size_t c = 0; c < plan.columns(); c += T::size) {
        inverse_down(c, result);
        for (std::size_t r = 0, i = c, rows = plan.rows(), step = plan.columns(); r < rows;
             ++r, i += step) {
          strip[r] = {store_or_zero(strip[r].real(), first, i),
                      store_or_zero(strip[r].imag(), second, i)};
        }
        if (keeps) {
          forward_down(c, result);
        }
      }
    }

    void correlate(strip_table& sums) const {
      const std::size_t length = plan.columns();
      for (std::size_t r = 0; r < plan.rows(); r += T::size) {
        auto* const output = row(result, r);
        const auto* const input = row(source, r);
        double* const sum = sums.strip(r);
        forward(plan.across_, output);
        for (std::size_t c = 0; c < length; ++c) {
          strip_table::put(sum, c, strip_table::get<T>(sum, c) + output[c] * conj(input[c]));
        }
      }
    }

   private:
    using set = typename T::set;

    [[nodiscard]] complex<T>* row(complex<T>* matrix, std::size_t r) const {
      return matrix + r / T::size * plan.row_stride();
    }

    static void forward(const scrambled_transform& transform, complex<T>* data) {
      with_set<set>([&](set) { transform.forward(data); });
    }
    static void inverse(const scrambled_transform& transform, complex<T>* data) {
      with_set<set>([&](set) { transform.inverse(data); });
    }

    /// Transforms the strip, which holds the columns from c on, into the matrix.
    void forward_down(std::size_t c, complex<T>* matrix) const {
      const double* const twiddles = plan.twiddles_.strip(c);
      forward(plan.down_, strip);
      for (std::size_t r = 0; r < plan.rows(); r += T::size) {
        transpose(
            [&](std::size_t j) { return strip[r + j] * strip_table::get<T>(twiddles, r + j); },
            [to = row(matrix, r) + c](std::size_t j, const complex<T>& z) { to[j] = z; });
      }
    }
    void inverse_down(std::size_t c, complex<T>* matrix) const {
      const double* const twiddles = plan.twiddles_.strip(c);
      for (std::size_t r = 0; r < plan.rows(); r += T::size) {
        transpose([from = row(matrix, r) + c](std::size_t j) { return from[j]; },
                  [&](std::size_t j, const complex<T>& z) {
                    strip[r + j] = z * conj(strip_table::get<T>(twiddles, r + j));
                  });
      }
      inverse(plan.down_, strip);
    }

    /// Lane i of take(j) becomes lane j of what goes to put(i, ...).
    template <class Take, class Put>
    static void transpose(const Take& take, const Put& put) {
      [&]<std::size_t... J>(std::index_sequence<J...>) {
        const std::array<complex<T>, T::size> taken{take(J)...};
        std::array<T, T::size> real{taken[J].real()...};
        std::array<T, T::size> imag{taken[J].imag()...};
        transpose_lanes(real);
        transpose_lanes(imag);
        (put(J, complex<T>(real[J], imag[J])), ...);
      }(std::make_index_sequence<T::size>{});
    }

    [[nodiscard]] static T load_or_zero(std::span<const double> values, std::size_t i) {
      if (i + T::size <= values.size()) [[likely]] {
        return T::load(&values[i]);
      }
      return i < values.size() ? select(T::first_lanes(values.size() - i), T::load(values, i), T())
                               : T();
    }
    /// Returns the lanes that were stored, with zeros for the others.
    [[nodiscard]] static T store_or_zero(const T& x, std::span<double> values, std::size_t i) {
      if (i >= values.size()) {
        return T();
      }
      x.store(values, i);
      return i + T::size <= values.size() ? x : select(T::first_lanes(values.size() - i), x, T());
    }
  };

  /// Each transform wastes the overlap, so it is several times as long, unless that is much memory.
  [[nodiscard]] static std::size_t size_for(std::size_t taps) {
    return std::max<std::size_t>(std::bit_ceil((taps < 10'000 ? 3 : 2) * taps), 256);
  }

  template <class Element>
  [[nodiscard, gnu::noinline]] Element* prepare(workspace& work, std::size_t elements) const {
    if (work.correlates && work.cross_spectrum.empty()) {
      work.cross_spectrum = {rows(), columns()};
    }
    work.buffer.resize(elements * sizeof(Element) / sizeof(cache_line) + 1);
    return reinterpret_cast<Element*>(work.buffer.data());
  }

  [[nodiscard]] std::size_t size() const { return whole_.size(); }
  [[nodiscard]] std::size_t rows() const { return down_.size(); }
  [[nodiscard]] std::size_t columns() const { return across_.size(); }
  /// Padded, so that the rows do not compete for the same sets of the cache.
  [[nodiscard]] std::size_t row_stride() const { return columns() + 4; }
  [[nodiscard]] std::size_t hop() const { return size() - overlap_; }
  /// The taps wrap round, so that a block's first outputs are the valid ones.
  [[nodiscard]] std::size_t place_of_tap(std::size_t k) const { return (k + hop()) % size(); }

  std::size_t overlap_;
  scrambled_transform whole_;
  scrambled_transform down_;
  scrambled_transform across_;
  strip_table twiddles_;
  strip_table gains_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/convolver.inl>
#endif
