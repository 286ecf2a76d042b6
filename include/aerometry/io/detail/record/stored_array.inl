#pragma once

#include <aerometry/io/detail/record/stored_array.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE void stored_array::for_each_run(
    const byte_source& read,
    const std::function<void(std::size_t, std::span<const double>)>& visit) const {
  std::vector<char> bytes;
  std::vector<double> values;
  for (std::size_t done = 0; done < rows * columns; done += values.size()) {
    values.resize(std::min<std::size_t>(rows * columns - done, 8192));
    bytes.resize(values.size() * element.size);
    read(bytes);
    for (std::size_t at = 0; swapped && at < bytes.size(); at += element.size) {
      std::ranges::reverse(std::span(bytes).subspan(at, element.size));
    }
    element.decode(bytes.data(), values);
    visit(done, values);
  }
}

AEROMETRY_INLINE void stored_array::read_into(std::span<raw_column> channels, bool by_rows,
                                              const byte_source& read, block_pool& pool) const {
  const std::size_t length = by_rows ? columns : rows;
  // So many elements in a row belong to one channel.
  const std::size_t together = by_rows == fortran_order && channels.size() > 1 ? 1 : length;
  for_each_run(read, [&](std::size_t first, std::span<const double> values) {
    std::size_t k = first / together % channels.size();
    for (std::size_t left = together - first % together; !values.empty(); left = together) {
      const auto own = values.first(std::min(left, values.size()));
      channels[k].values.append(own, pool);
      values = values.subspan(own.size());
      k = k + 1 < channels.size() ? k + 1 : 0;
    }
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
