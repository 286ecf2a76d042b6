#pragma once
// Some of a record's channels or samples, and their times.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// A run of consecutive samples.
struct sample_range {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// The samples that span two times [s], as far as the record reaches; at least one.
[[nodiscard]] sample_range samples_between(const record& data, double from, double to);

/// The times [s] of these samples, or of all. The record must have a rate.
[[nodiscard]] array_1d times_of(const record& data, sample_range range);
[[nodiscard]] array_1d times_of(const record& data);

/// The record with only these channels, by name or by number from 1, in the order given.
[[nodiscard]] record select_channels(record data, const std::vector<std::string>& names);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/record_parts.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
