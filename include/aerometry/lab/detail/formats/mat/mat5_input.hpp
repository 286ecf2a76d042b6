#pragma once
// The bytes of one variable in a version 5 MAT file, which may be compressed.

#include <aerometry/lab/detail/job/errors.hpp>

#if __has_include(<zlib.h>)
#include <zlib.h>
#else
#error "aerometry::lab needs zlib (zlib1g-dev)."
#endif

#include <algorithm>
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
  mat5_input(std::istream& file, std::uint64_t stored, bool compressed, const std::string& source)
      : file_(file), stored_(stored), compressed_(compressed), source_(source) {
    if (compressed && inflateInit(&zlib_) != Z_OK) {
      throw std::bad_alloc();
    }
  }

  mat5_input(const mat5_input&) = delete;
  mat5_input& operator=(const mat5_input&) = delete;
  ~mat5_input() { inflateEnd(&zlib_); }

  [[noreturn]] void damaged(std::string_view cause) const {
    fail<file_error>(file_place(source_), ": it is damaged: ", cause);
  }

  void read(std::span<char> bytes) {
    if ((compressed_ ? unpack(bytes) : take(bytes)) != bytes.size()) {
      damaged("a variable is shorter than it claims");
    }
    position_ += bytes.size();
  }

  void skip_to(std::uint64_t position) {
    if (position < position_) {
      damaged("a part of a variable is longer than the whole");
    }
    std::array<char, 4096> ignored;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    while (position_ < position) {
      read(std::span(ignored).first(std::min<std::uint64_t>(position - position_, ignored.size())));
    }
  }

  /// Unpacks the rest, since the checksum comes last.
  void verify() {
    std::array<char, 4096> ignored{};
    while (compressed_ && unpack(ignored) > 0) {
    }
  }

  [[nodiscard]] std::uint64_t position() const { return position_; }

 private:
  [[nodiscard]] std::size_t take(std::span<char> bytes) {
    file_.read(bytes.data(),
               static_cast<std::streamsize>(std::min<std::uint64_t>(bytes.size(), stored_)));
    stored_ -= static_cast<std::uint64_t>(file_.gcount());
    return static_cast<std::size_t>(file_.gcount());
  }

  [[nodiscard]] std::size_t unpack(std::span<char> bytes) {
    zlib_.next_out = reinterpret_cast<Bytef*>(bytes.data());
    zlib_.avail_out = static_cast<uInt>(bytes.size());
    while (zlib_.avail_out > 0 && !ended_) {
      if (zlib_.avail_in == 0) {
        zlib_.next_in = reinterpret_cast<Bytef*>(packed_.data());
        zlib_.avail_in = static_cast<uInt>(take(packed_));
      }
      const int status = inflate(&zlib_, Z_NO_FLUSH);
      ended_ = status == Z_STREAM_END;
      if (status != Z_OK && !ended_) {
        damaged(zlib_.msg != nullptr ? zlib_.msg : "a compressed variable is cut short");
      }
    }
    return bytes.size() - zlib_.avail_out;
  }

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
