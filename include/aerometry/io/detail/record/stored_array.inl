#pragma once

#include <aerometry/io/detail/record/stored_array.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE void stored_array::read_into(std::span<raw_column> channels, bool by_rows,
                                              const byte_source& read, block_pool& pool) const {
  const std::size_t length = by_rows ? columns : rows;
  const bool interleaved = by_rows == fortran_order;
  for_each(read, [&](std::size_t i, double value) {
    channels[interleaved ? i % channels.size() : i / length].values.push_back(value, pool);
  });
}

AEROMETRY_INLINE bool rows_are_channels(const std::string& source, std::size_t rows,
                                        std::size_t columns, const read_options& options) {
  if (options.channels_in == channel_layout::shorter_axis && rows == columns && rows > 1) {
    fail<file_error>(file_place(source), ": the array is square; tell its layout with ",
                     option_named("read_options::channels_in"));
  }
  const bool by_rows = options.channels_in == channel_layout::shorter_axis
                           ? rows < columns
                           : options.channels_in == channel_layout::rows;
  if (rows == 0 || columns > max_record_values / rows ||
      (by_rows ? rows : columns) > max_record_columns) {
    fail<file_error>(file_place(source), ": an array of ", rows, " × ", columns,
                     " is empty or over the limits of ", max_record_columns, " channels and ",
                     max_record_values, " values");
  }
  return by_rows;
}

}  // namespace aerometry::detail
