#pragma once
// Sets a record's rate and start from its time column or its header, and checks them.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/read_options.hpp>

namespace aerometry::detail {

/// Converts a time column to seconds. A clock is taken to pass midnight when it falls by half a
/// day.
void convert_to_seconds(raw_column& column, const raw_record& raw, const read_options& options);

/// A time column is best. A clock serves only if the header has no rate, and then beats a counter.
[[nodiscard]] raw_column* time_base_of(raw_record& raw);

void set_time_base(record& result, const raw_record& raw, raw_column* base,
                   const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/time_base.inl>
#endif
