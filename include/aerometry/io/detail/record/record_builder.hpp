#pragma once
// Turns the columns of any file into a record: deals with missing values, and finds the time base.

#include <aerometry/io/detail/record/raw_record.hpp>

namespace aerometry::detail {

[[nodiscard]] record build_record(raw_record raw, const read_options& options);

/// A record from an array file, where a missing value is one that is not finite.
[[nodiscard]] record build_array_record(raw_record raw, const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/record_builder.inl>
#endif
