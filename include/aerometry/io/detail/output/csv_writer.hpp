#pragma once
// Gathers the cells of a CSV file, and passes them to the stream in large pieces.

#include <aerometry/uncertainty/table.hpp>

#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::detail {

inline constexpr std::size_t exact_number_room = 32;  ///< characters; a double takes at most 24

/// Writes the shortest text that reads back as x, and returns its end.
[[nodiscard]] char* write_exact(char* out, double x);

void append_exact(std::string& text, double x);

class csv_writer {
 public:
  explicit csv_writer(std::ostream& out) : out_(out) {}

  void add(double number);

  void add(const std::string& text);

  void end_row();

  void add_row(const std::vector<cell>& row);

  /// Must follow the last row.
  void flush() { out_.write(bytes_.data(), static_cast<std::streamsize>(std::exchange(used_, 0))); }

 private:
  static constexpr std::size_t capacity = 1U << 16U;

  void make_room();

  /// Returns where the next cell starts.
  std::size_t separate();

  std::ostream& out_;
  std::vector<char> bytes_ = std::vector<char>(capacity + 1 + exact_number_room);
  std::size_t used_ = 0;
  bool in_row_ = false;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/csv_writer.inl>
#endif
