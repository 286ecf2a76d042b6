#pragma once
// Sums over a record, on SIMD batches.

#include <aerometry/numeric/simd.hpp>

#include <array>
#include <span>

namespace aerometry::detail {

/// Σ term(xᵢ) on batches; `term` takes a double or a batch.
template <class Term>
[[nodiscard]] double sum_over(std::span<const double> samples, const Term& term) {
  std::array<batch, 2> partial{batch(0.0), batch(0.0)};
  std::size_t i = 0;
  for (; i + 2 * batch::size <= samples.size(); i += 2 * batch::size) {
    partial[0] += term(batch::load_unaligned(&samples[i]));
    partial[1] += term(batch::load_unaligned(&samples[i + batch::size]));
  }
  double total = lane_sum(partial[0] + partial[1]);
  for (; i < samples.size(); ++i) {
    total += term(samples[i]);
  }
  return total;
}

[[nodiscard]] inline bool all_finite(std::span<const double> samples) {
  // 0 times infinity or NaN is NaN.
  return sum_over(samples, [](auto x) { return x * 0.0; }) == 0;
}

}  // namespace aerometry::detail
