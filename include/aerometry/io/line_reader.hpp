#pragma once
// Reads text line by line, in memory that does not grow with the file. It takes UTF-8, UTF-16,
// UTF-32 and Windows-1252, and any line ends.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/numeric/error.hpp>

#include <array>
#include <cstring>
#include <istream>
#include <string>
#include <string_view>

namespace aerometry {

/// In bytes. A file with a longer line is refused, as it is hardly text.
inline constexpr std::size_t max_line_length = 4U << 20U;

namespace detail {

inline void append_utf8(std::string& text, char32_t code) {
  const unsigned more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> lead{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[more] | (code >> (6 * more)));
  for (unsigned i = more; i-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * i)) & 0x3FU));
  }
}

[[nodiscard]] inline bool is_utf8(std::string_view text) {
  for (std::size_t i = 0; i < text.size();) {
    const auto lead = static_cast<unsigned char>(text[i++]);
    if (lead >= 0x80 && (lead < 0xC2 || lead > 0xF4)) {
      return false;
    }
    for (int more = lead < 0x80 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3; more > 0; --more) {
      if (i == text.size() || (static_cast<unsigned char>(text[i++]) & 0xC0U) != 0x80) {
        return false;
      }
    }
  }
  return true;
}

/// The text without NUL bytes, and taken as Windows-1252 (a superset of Latin-1) if it is not
/// UTF-8.
[[nodiscard]] inline std::string as_utf8(std::string_view text) {
  constexpr std::u32string_view windows = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  const bool valid = is_utf8(text);
  std::string result;
  result.reserve(text.size());
  for (const char each : text) {
    const auto c = static_cast<unsigned char>(each);
    if (c >= 0x80 && !valid) {
      append_utf8(result, c < 0xA0 ? windows[c - 0x80U] : c);
    } else if (c != 0 && c != 0x1A) {  // DOS ended a file with 0x1A
      result += each;
    }
  }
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
      fail<file_error>(name_, ", line ", number_ + 1, ": it is longer than the limit of ",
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
      fail<file_error>(name_, ": cannot be read");
    }
    chunk.resize(static_cast<std::size_t>(in_.gcount()));
    exhausted_ = chunk.size() < chunk_size;
    const std::size_t skipped = bytes_read_ == 0 ? detect_encoding(chunk) : 0;
    bytes_read_ += chunk.size();
    if (width_ == 1) {
      buffer_.append(chunk, skipped);
      return;
    }
    for (std::size_t i = skipped; i + width_ <= chunk.size(); i += width_) {
      char32_t code = 0;
      for (std::size_t k = 0; k < width_; ++k) {
        code =
            code << 8U | static_cast<unsigned char>(chunk[i + (big_endian_ ? k : width_ - 1 - k)]);
      }
      if (code >= 0xD800 && code < 0xDC00) {
        high_surrogate_ = code - 0xD800;
      } else if (code >= 0xDC00 && code < 0xE000) {
        append_utf8(buffer_, 0x10000 + (high_surrogate_ << 10U) + (code - 0xDC00));
      } else {
        append_utf8(buffer_, code <= 0x10FFFF ? code : U'\uFFFD');
      }
    }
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
  char32_t high_surrogate_ = 0;
};

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
