#pragma once
// A matrix of numbers as binary files store it, and its way into columns.

#include <aerometry/io/detail/record/raw_record.hpp>
#include <aerometry/io/read_options.hpp>

#include <algorithm>
#include <concepts>
#include <cstring>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace aerometry::detail {

/// How one number is stored. With no `decode`, it is not a real number.
struct element_type {
  std::size_t size = 0;
  void (*decode)(const char*, std::span<double>) = nullptr;
};

template <class Element>
inline constexpr element_type element_of{
    sizeof(Element), [](const char* bytes, std::span<double> values) {
      for (std::size_t i = 0; i < values.size(); ++i) {
        Element value{};
        std::memcpy(&value, bytes + i * sizeof value, sizeof value);
        values[i] = static_cast<double>(value);
      }
    }};

/// Fills the span with the next bytes of an array, or throws.
using byte_source = std::function<void(std::span<char>)>;

struct stored_array {
  std::size_t rows = 1;
  std::size_t columns = 1;
  element_type element{};
  bool fortran_order = true;  ///< column after column
  bool swapped = false;       ///< in the other byte order than this machine's

  /// Calls visit(first index, values) for each run of elements, in the order of the file.
  void for_each_run(const byte_source& read,
                    const std::function<void(std::size_t, std::span<const double>)>& visit) const;

  /// Reads the array into `channels`, which stand for its rows or else its columns.
  void read_into(std::span<raw_column> channels, bool by_rows, const byte_source& read,
                 block_pool& pool) const;
};

/// Whether the rows of an array are its channels.
[[nodiscard]] bool rows_are_channels(const std::string& source, std::size_t rows,
                                     std::size_t columns, const read_options& options);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/stored_array.inl>
#endif
