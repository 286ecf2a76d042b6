#pragma once
// The bodies of io/line_reader.hpp.

#include <aerometry/io/detail/record/file_signature.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>

namespace aerometry::detail {

AEROMETRY_INLINE std::string as_utf8(std::string_view text) {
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

AEROMETRY_INLINE bool line_reader::next(std::string_view& line) {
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

AEROMETRY_INLINE void line_reader::check_length(std::size_t end) const {
  if (end > start_ + max_line_length) {
    fail<file_error>(file_place(name_, number_ + 1), ": it is longer than the limit of ",
                     max_line_length >> 20U, " MiB; is this a text file?");
  }
}

AEROMETRY_INLINE std::size_t line_reader::find_line_end() {
  if (feed_ <= start_) {  // remembered, or a file of bare CRs would be searched again and again
    feed_ = std::min(buffer_.find('\n', start_), buffer_.size());
  }
  return std::min(std::string_view(buffer_).substr(0, feed_).find('\r', start_), feed_);
}

AEROMETRY_INLINE void line_reader::refill() {
  buffer_.erase(0, start_);
  start_ = feed_ = 0;
  std::string chunk(chunk_size, '\0');
  in_.read(chunk.data(), chunk_size);
  if (in_.bad()) {
    fail<file_error>(file_place(name_), coded("unreadable"), ": cannot be read");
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

AEROMETRY_INLINE std::size_t line_reader::detect_encoding(std::string_view head) {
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

}  // namespace aerometry::detail
