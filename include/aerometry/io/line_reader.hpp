#pragma once
// Reads text line by line, in memory that does not grow with the file. It takes UTF-8, UTF-16,
// UTF-32 and Windows-1252, and any line ends.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>

#include <boost/endian/conversion.hpp>
#include <boost/locale/utf.hpp>

#include <cstdint>
#include <cstring>
#include <istream>
#include <iterator>
#include <string>
#include <string_view>

namespace aerometry {

/// In bytes. A file with a longer line is refused, as it is hardly text.
inline constexpr std::size_t max_line_length = 4U << 20U;

namespace detail {

/// What is no character becomes U+FFFD, so that the digits on either side of it do not join.
template <class Unit>
[[nodiscard]] std::string to_utf8(std::basic_string_view<Unit> units) {
  namespace utf = boost::locale::utf;
  std::string text;
  for (auto next = units.begin(); next != units.end();) {
    const auto first = next;
    const auto code = utf::utf_traits<Unit>::decode(next, units.end());
    const bool valid = utf::is_valid_codepoint(code);
    utf::utf_traits<char>::encode(valid ? code : 0xFFFD, std::back_inserter(text));
    next = valid ? next : first + 1;  // what follows may be sound
  }
  return text;
}

[[nodiscard]] inline bool is_utf8(std::string_view text) { return to_utf8(text) == text; }

/// The text without NUL bytes, and taken as Windows-1252 (a superset of Latin-1) if it is not
/// UTF-8.
[[nodiscard]] std::string as_utf8(std::string_view text);

class line_reader {
 public:
  line_reader(std::istream& in, std::string name, std::size_t lines_before = 0)
      : in_(in), name_(std::move(name)), number_(lines_before) {}

  /// Sets the next line, valid until the next call; false at the end. Wide encodings arrive as
  /// UTF-8, and 8-bit text as it is, for as_utf8.
  [[nodiscard]] bool next(std::string_view& line);

  /// Whether the line last read had no line end, which only the last can lack.
  [[nodiscard]] bool is_unended() const { return start_ > buffer_.size(); }

  /// Of the line last read, from 1.
  [[nodiscard]] std::size_t line_number() const { return number_; }
  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }

 private:
  static constexpr std::size_t chunk_size = 1U << 16U;

  void check_length(std::size_t end) const;

  [[nodiscard]] std::size_t find_line_end();

  void refill();

  template <class Unit>
  void decode() {
    using boost::endian::order;
    std::basic_string<Unit> units(undecoded_.size() / sizeof(Unit), 0);
    std::memcpy(units.data(), undecoded_.data(), units.size() * sizeof(Unit));
    for (Unit& each : units) {
      each = boost::endian::conditional_reverse(each, big_endian_ ? order::big : order::little,
                                                order::native);
    }
    if (!units.empty() &&
        boost::locale::utf::utf_traits<char16_t>::is_first_surrogate(
            static_cast<std::uint16_t>(units.back())) &&
        sizeof(Unit) == 2) {
      units.pop_back();  // until its other half has been read
    }
    undecoded_.erase(0, units.size() * sizeof(Unit));
    buffer_ += to_utf8<Unit>(units);
  }

  /// Returns the length of the byte-order mark.
  std::size_t detect_encoding(std::string_view head);

  std::istream& in_;
  std::string name_;
  std::string buffer_;
  std::size_t start_ = 0;
  std::size_t feed_ = 0;
  std::size_t number_ = 0;
  std::size_t bytes_read_ = 0;
  std::size_t width_ = 1;
  bool big_endian_ = false;
  bool exhausted_ = false;
  std::string undecoded_;
};

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/line_reader.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
