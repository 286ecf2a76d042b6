#pragma once

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <charconv>
#include <cmath>
#include <variant>

namespace aerometry::detail {

AEROMETRY_INLINE char* write_exact(char* out, double x) {
  // 100000, not 1e+05
  const bool is_count = std::abs(x) < 1e15 && x == static_cast<double>(static_cast<long long>(x));
  return is_count ? std::to_chars(out, out + exact_number_room, static_cast<long long>(x)).ptr
                  : std::to_chars(out, out + exact_number_room, x).ptr;
}

AEROMETRY_INLINE void append_exact(std::string& text, double x) {
  std::array<char, exact_number_room> buffer{};
  text.append(buffer.data(), write_exact(buffer.data(), x));
}

AEROMETRY_INLINE void csv_writer::add(double number) {
  make_room();
  used_ = static_cast<std::size_t>(write_exact(&bytes_[separate()], number) - bytes_.data());
}

AEROMETRY_INLINE void csv_writer::add(const std::string& text) {
  make_room();
  const auto escaped = escape_csv(text);
  if (separate() + escaped.size() <= capacity) {
    used_ += escaped.copy(&bytes_[used_], escaped.size());
  } else {
    flush();
    out_ << escaped;
  }
}

AEROMETRY_INLINE void csv_writer::end_row() {
  make_room();
  bytes_[used_++] = '\n';
  in_row_ = false;
}

AEROMETRY_INLINE void csv_writer::add_row(const std::vector<cell>& row) {
  for (const auto& content : row) {
    if (const auto* number = std::get_if<double>(&content)) {
      add(*number);
    } else {
      add(std::get<std::string>(content));
    }
  }
  end_row();
}

AEROMETRY_INLINE void csv_writer::make_room() {
  if (used_ >= capacity) {
    flush();
  }
}

AEROMETRY_INLINE std::size_t csv_writer::separate() {
  bytes_[used_] = ',';
  used_ += std::exchange(in_row_, true) ? 1U : 0U;
  return used_;
}

}  // namespace aerometry::detail
