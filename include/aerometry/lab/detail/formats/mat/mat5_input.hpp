#pragma once
// The bytes of one variable in a version 5 MAT file, which may be compressed.

#include <aerometry/lab/detail/job/errors.hpp>

#if __has_include(<zlib.h>)
#include <zlib.h>
#else
#error "aerometry::lab needs zlib (zlib1g-dev)."
#endif

#include <array>
#include <cstdint>
#include <istream>
#include <span>
#include <string>
#include <string_view>

namespace aerometry::lab::detail {

class mat5_input {
 public:
  /// The variable takes the next `stored` bytes of `file`.
  mat5_input(std::istream& file, std::uint64_t stored, bool compressed, const std::string& source);

  mat5_input(const mat5_input&) = delete;
  mat5_input& operator=(const mat5_input&) = delete;
  ~mat5_input() { inflateEnd(&zlib_); }

  [[noreturn]] void damaged(std::string_view cause) const {
    fail<file_error>(file_place(source_), ": it is damaged: ", cause);
  }

  void read(std::span<char> bytes);

  void skip_to(std::uint64_t position);

  /// Unpacks the rest, since the checksum comes last.
  void verify();

  [[nodiscard]] std::uint64_t position() const { return position_; }

 private:
  [[nodiscard]] std::size_t take(std::span<char> bytes);

  [[nodiscard]] std::size_t unpack(std::span<char> bytes);

  std::istream& file_;
  std::uint64_t stored_;
  bool compressed_;
  const std::string& source_;
  z_stream zlib_{};
  std::array<char, 1U << 14U> packed_{};
  bool ended_ = false;
  std::uint64_t position_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/mat/mat5_input.inl>
#endif
