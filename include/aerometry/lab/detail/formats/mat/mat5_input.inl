#pragma once

#include <aerometry/lab/detail/formats/mat/mat5_input.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

AEROMETRY_INLINE mat5_input::mat5_input(std::istream& file, std::uint64_t stored, bool compressed,
                                        const std::string& source)
    : file_(file), stored_(stored), compressed_(compressed), source_(source) {
  if (compressed && inflateInit(&zlib_) != Z_OK) {
    throw std::bad_alloc();
  }
}

AEROMETRY_INLINE void mat5_input::read(std::span<char> bytes) {
  if ((compressed_ ? unpack(bytes) : take(bytes)) != bytes.size()) {
    damaged("a variable is shorter than it claims");
  }
  position_ += bytes.size();
}

AEROMETRY_INLINE void mat5_input::skip_to(std::uint64_t position) {
  if (position < position_) {
    damaged("a part of a variable is longer than the whole");
  }
  std::array<char, 4096> ignored;  // NOLINT(cppcoreguidelines-pro-type-member-init)
  while (position_ < position) {
    read(std::span(ignored).first(std::min<std::uint64_t>(position - position_, ignored.size())));
  }
}

AEROMETRY_INLINE void mat5_input::verify() {
  std::array<char, 4096> ignored{};
  while (compressed_ && unpack(ignored) > 0) {
  }
}

AEROMETRY_INLINE std::size_t mat5_input::take(std::span<char> bytes) {
  file_.read(bytes.data(),
             static_cast<std::streamsize>(std::min<std::uint64_t>(bytes.size(), stored_)));
  stored_ -= static_cast<std::uint64_t>(file_.gcount());
  return static_cast<std::size_t>(file_.gcount());
}

AEROMETRY_INLINE std::size_t mat5_input::unpack(std::span<char> bytes) {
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

}  // namespace aerometry::lab::detail
