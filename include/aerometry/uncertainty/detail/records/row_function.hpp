#pragma once
// A series that is computed where it is needed, a run of rows at a time, and so is never stored.

#include <aerometry/numeric/detail/sums.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <functional>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

/// Fills the span with the values from that row on.
using row_function = std::function<void(std::size_t, std::span<double>)>;

template <std::invocable<std::size_t> Term>
[[nodiscard]] row_function by_rows(Term term) {
  return [term = std::move(term)](std::size_t first, std::span<double> values) {
    // A few at a time, apart from their target, lets the compiler use SIMD.
    std::array<double, 16> some{};
    std::size_t i = 0;
    for (; i + some.size() <= values.size(); i += some.size()) {
      for (std::size_t k = 0; k < some.size(); ++k) {
        some[k] = term(first + i + k);
      }
      std::ranges::copy(some, &values[i]);
    }
    for (; i < values.size(); ++i) {
      values[i] = term(first + i);
    }
  };
}

inline constexpr std::size_t most_uncondensed = 65'536;

/// A series about 0, or for a long one the means of its stretches. Their mean has the same sampling
/// error, since from_record takes that from far slower cosines.
[[nodiscard]] inline std::vector<double> condensed(std::size_t rows, const row_function& series) {
  constexpr std::size_t stretches = 2048;
  std::vector<double> values(rows > most_uncondensed ? 0 : rows);
  if (rows <= most_uncondensed) {
    series(0, values);
    return values;
  }
  std::vector<double> means;
  for (std::size_t k = 0; k < stretches; ++k) {
    const std::size_t first = k * rows / stretches;
    values.resize((k + 1) * rows / stretches - first);
    series(first, values);
    means.push_back(moments_about(values).sum * stretches / static_cast<double>(rows));
  }
  return means;
}

}  // namespace aerometry::detail
