#pragma once
// A matrix of numbers as binary files store it, and its way into columns.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/read_options.hpp>

#include <concepts>

#include <algorithm>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace aerometry::detail {

/// How one number is stored. With no `decode`, it is not a real number.
struct element_type {
  std::size_t size = 0;
  double (*decode)(const char*) = nullptr;
};

template <class Element>
inline constexpr element_type element_of{sizeof(Element), [](const char* bytes) {
                                           Element value{};
                                           std::memcpy(&value, bytes, sizeof value);
                                           return static_cast<double>(value);
                                         }};

/// Fills the span with the next bytes of an array, or throws.
using byte_source = std::function<void(std::span<char>)>;

struct stored_array {
  std::size_t rows = 1;
  std::size_t columns = 1;
  element_type element{};
  bool fortran_order = true;  ///< column after column
  bool swapped = false;       ///< in the other byte order than this machine's

  /// Calls visit(index, value) for each element in the order of the file.
  template <std::invocable<std::size_t, double> Visit>
  void for_each(const byte_source& read, const Visit& visit) const {
    std::vector<char> buffer;
    for (std::size_t done = 0; done < rows * columns;) {
      buffer.resize(std::min<std::size_t>(rows * columns - done, 8192) * element.size);
      read(buffer);
      for (char* at = buffer.data(); at != buffer.data() + buffer.size(); at += element.size) {
        if (swapped) {
          std::reverse(at, at + element.size);
        }
        visit(done++, element.decode(at));
      }
    }
  }

  /// Reads the array into `channels`, which stand for its rows or else its columns.
  void read_into(std::span<raw_column> channels, bool by_rows, const byte_source& read,
                 block_pool& pool) const {
    const std::size_t length = by_rows ? columns : rows;
    const bool interleaved = by_rows == fortran_order;
    for_each(read, [&](std::size_t i, double value) {
      channels[interleaved ? i % channels.size() : i / length].values.push_back(value, pool);
    });
  }
};

/// Whether the rows of an array are its channels.
[[nodiscard]] inline bool rows_are_channels(const std::string& source, std::size_t rows,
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
