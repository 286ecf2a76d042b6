#pragma once
// Turns the columns of any file into a record: deals with missing values, and finds the time base.

#include <aerometry/io/detail/record/raw_record.hpp>

#include <cmath>

namespace aerometry::detail {

struct filled_gaps {
  std::size_t filled = 0;
  std::size_t held = 0;  ///< at an end, where they repeat the nearest value
};

/// Replaces each NaN by linear interpolation, unless all are NaN.
template <class Values>
[[nodiscard]] filled_gaps fill_gaps(Values& values) {
  filled_gaps count;
  for (std::size_t first = 0; first < values.size(); ++first) {
    std::size_t last = first;
    while (last < values.size() && std::isnan(values[last])) {
      ++last;
    }
    count.filled += last - first;
    count.held += first == 0 || last == values.size() ? last - first : 0;
    for (std::size_t i = first; i < last && last - first < values.size(); ++i) {
      values[i] = std::lerp(
          values[first > 0 ? first - 1 : last], values[last < values.size() ? last : first - 1],
          static_cast<double>(i - first + 1) / static_cast<double>(last - first + 1));
    }
    first = last;
  }
  return count;
}

[[nodiscard]] record build_record(raw_record raw, const read_options& options);

/// The error for a value of an array that is not finite.
[[noreturn]] void refuse_value(const std::string& source, const std::string& place,
                               const channel& column, double value);

/// A record from an array file, where a missing value is one that is not finite.
[[nodiscard]] record build_array_record(raw_record raw, const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/record_builder.inl>
#endif
