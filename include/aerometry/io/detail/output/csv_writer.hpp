#pragma once
// Gathers the cells of a CSV file, and passes them to the stream in large pieces.

#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <ostream>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::detail {

inline constexpr std::size_t exact_number_room = 32;  ///< characters; a double takes at most 24

/// Writes the shortest text that reads back as x, and returns its end.
[[nodiscard]] inline char* write_exact(char* out, double x) {
  const bool is_count = std::abs(x) < 1e15 && x == std::trunc(x);  // 100000, not 1e+05
  return is_count ? std::to_chars(out, out + exact_number_room, static_cast<long long>(x)).ptr
                  : std::to_chars(out, out + exact_number_room, x).ptr;
}

inline void append_exact(std::string& text, double x) {
  std::array<char, exact_number_room> buffer{};
  text.append(buffer.data(), write_exact(buffer.data(), x));
}

class csv_writer {
 public:
  explicit csv_writer(std::ostream& out) : out_(out) {}

  void add(double number) {
    make_room();
    used_ = static_cast<std::size_t>(write_exact(&bytes_[separate()], number) - bytes_.data());
  }

  void add(const std::string& text) {
    make_room();
    const auto escaped = escape_csv(text);
    if (separate() + escaped.size() <= capacity) {
      used_ += escaped.copy(&bytes_[used_], escaped.size());
    } else {
      flush();
      out_ << escaped;
    }
  }

  void end_row() {
    make_room();
    bytes_[used_++] = '\n';
    in_row_ = false;
  }

  void add_row(const std::vector<cell>& row) {
    for (const auto& content : row) {
      if (const auto* number = std::get_if<double>(&content)) {
        add(*number);
      } else {
        add(std::get<std::string>(content));
      }
    }
    end_row();
  }

  /// Must follow the last row.
  void flush() { out_.write(bytes_.data(), static_cast<std::streamsize>(std::exchange(used_, 0))); }

 private:
  static constexpr std::size_t capacity = 1U << 16U;

  void make_room() {
    if (used_ >= capacity) {
      flush();
    }
  }

  /// Returns where the next cell starts.
  std::size_t separate() {
    bytes_[used_] = ',';
    used_ += std::exchange(in_row_, true) ? 1U : 0U;
    return used_;
  }

  std::ostream& out_;
  std::vector<char> bytes_ = std::vector<char>(capacity + 1 + exact_number_room);
  std::size_t used_ = 0;
  bool in_row_ = false;
};

}  // namespace aerometry::detail
