#pragma once
// Reads text line by line, in memory that does not grow with the file. It takes UTF-8, UTF-16,
// UTF-32 and Windows-1252, and any line ends.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/numeric/error.hpp>

#include <boost/endian/conversion.hpp>
#include <boost/locale/utf.hpp>

#include <array>
#include <cstring>
#include <istream>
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
    const auto code = utf::utf_traits<Unit>::decode(next, units.end());
    utf::utf_traits<char>::encode(utf::is_valid_codepoint(code) ? code : 0xFFFD,
                                  std::back_inserter(text));
  }
  return text;
}

[[nodiscard]] inline bool is_utf8(std::string_view text) { return to_utf8(text) == text; }

/// The text without NUL bytes, and taken as Windows-1252 (a superset of Latin-1) if it is not
/// UTF-8.
[[nodiscard]] inline std::string as_utf8(std::string_view text) {
  std::string result(text);
  if (!is_utf8(text)) {
    // Its bytes are their own code points, but for these from 0x80. Boost.Locale has that table
    // only in its compiled part.
    constexpr std::u32string_view windows = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
    std::u32string codes(text.size(), 0);
    std::ranges::transform(text, codes.begin(), [&](unsigned char c) {
      return c >= 0x80 && c < 0xA0 ? windows[c - 0x80U] : char32_t{c};
    });
    result = to_utf8<char32_t>(codes);
  }
  std::erase_if(result, [](char c) { return c == 0 || c == 0x1A; });  // DOS ended a file with 0x1A
  return result;
}

class line_reader {
 public:
  line_reader(std::istream& in, std::string name, std::size_t lines_before = 0)
      : in_(in), name_(std::move(name)), number_(lines_before) {}

  /// Sets the next line, valid until the next call; false at the end. Wide encodings arrive as
  /// UTF-8, and 8-bit text as it is, for as_utf8.
  [[nodiscard]] bool next(std::string_view& line) {
    std::size_t end = find_line_end();
    // A CR at the buffer's end may be half of a CR LF, or of the CR CR LF of a doubled conversion.
    while (end + 3 > buffer_.size() && !exhausted_) {
      check_length(end);
      refill();
      end = find_line_end();
    }
    check_length(end);
    if (start_ >= buffer_.size()) {
      return false;
    }
    line = std::string_view(buffer_).substr(start_, end - start_);
    const auto ending = std::string_view(buffer_).substr(end);
    start_ = end + (ending.starts_with("\r\n") ? 2 : ending.starts_with("\r\r\n") ? 3 : 1);
    ++number_;
    return true;
  }

  /// Of the line last read, from 1.
  [[nodiscard]] std::size_t line_number() const { return number_; }
  [[nodiscard]] std::size_t bytes_read() const { return bytes_read_; }

 private:
  static constexpr std::size_t chunk_size = 1U << 16U;

  void check_length(std::size_t end) const {
    if (end > start_ + max_line_length) {
      fail<file_error>(file_place(name_, number_ + 1), ": it is longer than the limit of ",
                       max_line_length >> 20U, " MiB; is this a text file?");
    }
  }

  [[nodiscard]] std::size_t find_line_end() {
    if (feed_ <= start_) {  // remembered, or a file of bare CRs would be searched again and again
      feed_ = std::min(buffer_.find('\n', start_), buffer_.size());
    }
    return std::min(std::string_view(buffer_).substr(0, feed_).find('\r', start_), feed_);
  }

  void refill() {
    buffer_.erase(0, start_);
    start_ = feed_ = 0;
    std::string chunk(chunk_size, '\0');
    in_.read(chunk.data(), chunk_size);
    if (in_.bad()) {
      fail<file_error>(file_place(name_), ": cannot be read");
    }
    chunk.resize(static_cast<std::size_t>(in_.gcount()));
    exhausted_ = chunk.size() < chunk_size;
    const std::size_t skipped = bytes_read_ == 0 ? detect_encoding(chunk) : 0;
    bytes_read_ += chunk.size();
    if (width_ == 1) {
      buffer_.append(chunk, skipped);
    } else {
      undecoded_.append(chunk, skipped);
      width_ == 2 ? decode<char16_t>() : decode<char32_t>();
    }
  }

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
  std::size_t detect_encoding(std::string_view head) {
    using namespace std::string_view_literals;
    if (const auto format = binary_format_of(head)) {
      refuse_format(name_, *format);
    }
    for (const auto mark : {"\xFF\xFE\0\0"sv, "\0\0\xFE\xFF"sv, "\xFF\xFE"sv, "\xFE\xFF"sv}) {
      if (head.starts_with(mark)) {
        width_ = mark.size();
        big_endian_ = mark.back() == '\xFF';
        return mark.size();
      }
    }
    // UTF-16 without a mark has a zero beside each ASCII character.
    std::array<std::size_t, 2> pairs{};
    head = head.substr(0, 2000);
    for (std::size_t i = 0; i < head.size() / 2 * 2; ++i) {
      const bool ascii = (head[i] >= ' ' && head[i] <= '~') || (head[i] >= '\t' && head[i] <= '\r');
      pairs[i % 2] += ascii && head[i ^ 1U] == 0 ? 1U : 0U;
    }
    if (3 * std::max(pairs[0], pairs[1]) > head.size()) {
      width_ = 2;
      big_endian_ = pairs[1] > pairs[0];
    } else if (is_binary(head)) {
      refuse_format(name_, unknown_binary);
    }
    return head.starts_with("\xEF\xBB\xBF") ? 3 : 0;
  }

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

#include <aerometry/numeric/detail/restore_macros.hpp>
