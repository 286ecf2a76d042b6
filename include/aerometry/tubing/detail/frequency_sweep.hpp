#pragma once
// A line's response at many frequencies, on the widest registers of the CPU. All that needs one
// goes through this kernel, since each kernel is compiled once for every instruction set.

#include <aerometry/tubing/detail/gradient.hpp>
#include <aerometry/tubing/model.hpp>
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.hpp>

#include <span>
#include <vector>

namespace aerometry::detail {

/// One entry of the sparse matrix from the line's constants to the inputs behind them.
struct constant_link {
  std::size_t constant;
  double weight;
  bool last = true;  ///< of its input
};

/// Where a sweep stores its results. What is empty is left out.
struct sweep_results {
  std::span<double> amplitude{};
  std::span<double> log_amplitude{};
  std::span<double> phase{};
  std::span<double> parts{};               ///< of H, side by side
  std::span<const constant_link> links{};  ///< input by input
  jacobian_rows* amplitude_slopes = nullptr;
  jacobian_rows* phase_slopes = nullptr;
};

template <packed T>
void store_parts(const complex<T>& value, std::span<double> parts, std::size_t first) {
  const auto real = value.real().lanes();
  const auto imag = value.imag().lanes();
  for (std::size_t i = 0; i < std::min(T::size, parts.size() / 2 - first); ++i) {
    parts[2 * (first + i)] = real[i];
    parts[2 * (first + i) + 1] = imag[i];
  }
}

/// Chains the slopes of ln H by the line's constants onto the inputs. Returns their sum.
template <packed T>
T store_slopes(const T& amplitude, std::span<const complex<T>> by_constant,
               const sweep_results& out, std::size_t first) {
  T everything;
  complex<T> total;
  std::size_t input = 0;
  for (const auto& link : out.links) {
    total += by_constant[link.constant] * link.weight;
    if (link.last) {
      (amplitude * total.real()).store((*out.amplitude_slopes)[input], first);
      total.imag().store((*out.phase_slopes)[input++], first);
      everything = everything + (total.real() + total.imag());
      total = {};
    }
  }
  return everything;
}

/// Returns whether all results are finite.
template <instruction_set Set>
[[nodiscard]] bool sweep_on(const line_constants<double>& line, std::span<const double> frequencies,
                            const sweep_results& out) {
  using T = double_pack<Set>;
  std::vector<section_state<T>> states(line.sections.size());
  std::vector<complex<T>> slopes(out.links.empty() ? 0 : constant_index::section(states.size()));
  bool finite = true;
  for (std::size_t first = 0; first < frequencies.size(); first += T::size) {
    const T omega = 2 * pi * T::load(frequencies, first);
    const auto response = sweep(line, omega, std::span(states));
    const T amplitude = response.amplitude();
    T everything = amplitude;
    if (!out.parts.empty()) {
      const auto value = response.value();
      store_parts(value, out.parts, first);
      everything = everything + value.real();
    }
    if (!out.amplitude.empty()) {
      amplitude.store(out.amplitude, first);
    }
    if (!out.log_amplitude.empty()) {
      response.log_amplitude().store(out.log_amplitude, first);
    }
    if (!out.phase.empty()) {
      const T phase = response.phase();
      phase.store(out.phase, first);
      everything = everything + phase;
    }
    if (!slopes.empty()) {
      log_gradient<T>(line, omega, states, slopes);
      everything = everything + store_slopes<T>(amplitude, slopes, out, first);
    }
    finite = finite && all(0.0 * everything == T(0.0));
  }
  return finite;
}

bool sweep_frequencies(const line_constants<double>& line, std::span<const double> frequencies,
                       const sweep_results& out);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/frequency_sweep.inl>
#endif
