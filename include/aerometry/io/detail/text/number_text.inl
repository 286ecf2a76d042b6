#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/from_chars.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE std::string_view trimmed(std::string_view text) {
  const auto plain = [](char c) { return c > ' ' && c < 0x7F; };
  for (std::size_t before = 0; before != text.size();) {
    if (text.empty() || (plain(text.front()) && plain(text.back()))) {
      break;
    }
    before = text.size();
    for (const auto space : spaces) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    }
  }
  return text;
}

AEROMETRY_INLINE std::string replaced(std::string_view text, std::string_view from,
                                      std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

AEROMETRY_INLINE std::string listed(const std::vector<std::string>& items, std::size_t most) {
  std::string list;
  for (std::size_t k = 0; k < std::min(items.size(), most); ++k) {
    list.append(k > 0 ? ", " : "").append(items[k]);
  }
  return items.size() > most ? list + " and " + std::to_string(items.size() - most) + " more"
                             : list;
}

AEROMETRY_INLINE std::string folded(std::string_view name) {
  std::string result(name);
  for (const auto space : spaces) {
    result = replaced(result, space, "");
  }
  for (std::size_t i = 0; i < result.size(); ++i) {
    const auto c = static_cast<unsigned char>(result[i]);
    if ((c >= 'A' && c <= 'Z') || (i > 0 && result[i - 1] == '\xC3' && c >= 0x80 && c <= 0x9E)) {
      result[i] = static_cast<char>(c + 0x20);
    }
  }
  return result;
}

/// How many of eight bytes are digits before the first that is not, and their number. The bytes are
/// handled as one word, since a branch on each digit is mispredicted wherever lengths vary.
[[nodiscard]] inline std::pair<std::size_t, std::uint64_t> leading_digits(const char* bytes) {
  constexpr std::uint64_t each_byte = 0x0101010101010101;
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  word ^= '0' * each_byte;
  const auto above_nine = (word | (word + 0x76 * each_byte)) & (0x80 * each_byte);
  const auto count = static_cast<unsigned>(std::countr_zero(above_nine)) / 8;
  word = count == 0 ? 0 : word << (64 - 8 * count);
  word = (word * 10 + (word >> 8U)) & 0x00FF00FF00FF00FF;    // pairs of digits
  word = (word * 100 + (word >> 16U)) & 0x0000FFFF0000FFFF;  // fours
  return {count, (word * 10'000 + (word >> 32U)) & 0xFFFFFFFF};
}

AEROMETRY_INLINE const char* parse_decimal(const char* first, const char* last, double& value) {
  static constexpr std::array powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                     1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  const bool negative = first != last && *first == '-';
  const char* at = first + (negative ? 1 : 0);
  std::uint64_t mantissa = 0;
  const auto take_digits = [&] {
    const char* const start = at;
    if (std::endian::native == std::endian::little && last - at >= 8) {
      const auto [count, number] = leading_digits(at);
      mantissa =
          mantissa * static_cast<std::uint64_t>(static_cast<std::int64_t>(powers[count])) + number;
      at += count;
    }
    for (; at != last && is_digit(*at); ++at) {
      mantissa = 10 * mantissa + static_cast<std::uint64_t>(*at - '0');
    }
    return static_cast<std::size_t>(at - start);
  };
  const std::size_t whole = take_digits();
  const bool has_point = at != last && *at == '.';
  at += has_point ? 1 : 0;
  const std::size_t decimals = take_digits();
  if (whole > 0 && whole + decimals < powers.size() && (at == last || (*at != 'e' && *at != 'E')))
      [[likely]] {
    value =
        std::copysign(static_cast<double>(static_cast<std::int64_t>(mantissa)) / powers[decimals],
                      negative ? -1.0 : 1.0);
    return at;
  }
  const auto [end, error] = double_from_chars(first, last, value);
  return error == std::errc() && std::isfinite(value) ? end : nullptr;
}

AEROMETRY_INLINE std::optional<double> take_number(std::string_view& text) {
  const bool minus = text.starts_with("−");
  const std::size_t sign = minus ? 3 : text.starts_with('+') ? 1 : 0;
  double value = 0;
  const char* const end = parse_decimal(text.data() + sign, text.data() + text.size(), value);
  if (end == nullptr || (sign > 0 && text[sign] == '-')) {
    return std::nullopt;
  }
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return minus ? -value : value;
}

/// Whether `whole`, the part of a number before its decimal mark, is in groups of three digits.
[[nodiscard]] inline bool is_grouped(std::string_view whole, char separator) {
  whole.remove_prefix(whole.starts_with('-') || whole.starts_with('+') ? 1 : 0);
  if (whole.size() < 5 || whole.size() % 4 == 0 || whole[0] == '0') {
    return false;
  }
  for (std::size_t i = 0; i < whole.size(); ++i) {
    if ((whole.size() - i) % 4 == 0 ? whole[i] != separator : !is_digit(whole[i])) {
      return false;
    }
  }
  return true;
}

AEROMETRY_INLINE std::optional<double> parse_number(std::string_view cell, char decimal,
                                                    bool grouping) {
  constexpr std::size_t max_length = 400;
  if (cell.empty() || cell.size() > max_length) {
    return std::nullopt;
  }
  std::string text(cell);
  if (std::any_of(cell.begin(), cell.end(), [](char c) { return (c & 0x80) != 0; })) {
    text = replaced(replaced(replaced(replaced(cell, "−", "-"), spaces[2], " "), spaces[3], " "),
                    "’", "'");
  }
  const char other = decimal == '.' ? ',' : '.';
  const auto mark = text.find(decimal);
  const auto whole = std::string_view(text).substr(0, mark);
  for (const char separator : {other, ' ', '\''}) {
    const bool plain =
        separator != other || grouping || mark != std::string::npos || whole.size() > 8;
    if (plain && is_grouped(whole, separator)) {
      text = replaced(whole, {&separator, 1}, "") + text.substr(whole.size());
      break;
    }
  }
  if (text.find(other) != std::string::npos || (decimal == ',' && text.back() == ',')) {
    return std::nullopt;
  }
  for (char& c : text) {
    c = c == decimal ? '.' : c == 'D' || c == 'd' ? 'e' : c;  // Fortran writes 1.5D+03
  }
  std::string_view rest = text;
  const auto value = take_number(rest);
  return rest.empty() ? value : std::nullopt;
}

AEROMETRY_INLINE bool is_missing(std::string_view cell) {
  const auto word = folded(cell.substr(cell.starts_with('-') || cell.starts_with('+') ? 1 : 0));
  return word.starts_with('#') || is_one_of(word, {"", "-", "--", "?", "nan", "na", "n/a", "null",
                                                   "none", "inf", "infinity", "∞", "—"});
}

AEROMETRY_INLINE std::optional<double> parse_time_of_day(std::string_view cell) {
  const auto colon = cell.find(':');
  if (colon == std::string_view::npos || colon == 0 || colon + 3 > cell.size() ||
      !is_digit(cell[0]) || !is_digit(cell[colon - 1]) || !is_digit(cell[colon + 1]) ||
      !is_digit(cell[colon + 2])) {
    return std::nullopt;
  }
  const auto digit = [&](std::size_t i) { return is_digit(cell[i]) ? cell[i] - '0' : 0; };
  int hours = digit(colon - 1) + (colon > 1 ? 10 * digit(colon - 2) : 0);
  const int minutes = 10 * digit(colon + 1) + digit(colon + 2);
  if (cell.ends_with("AM") || cell.ends_with("PM")) {
    hours = hours % 12 + (cell.ends_with("PM") ? 12 : 0);
  }
  const auto tail = replaced(cell.substr(colon + 3), ",", ".");
  std::string_view rest = tail;
  double seconds = 3600.0 * hours + 60 * minutes;
  if (rest.starts_with(':')) {
    rest.remove_prefix(1);
    seconds += take_number(rest).value_or(0);
    if (rest.size() == 4 && rest[0] == ':') {  // milliseconds
      rest.remove_prefix(1);
      seconds += take_number(rest).value_or(0) / 1000;
    }
  } else if (rest.starts_with(
                 '.')) {  // minutes:seconds.fraction, as a spreadsheet shows short times
    seconds = 60.0 * hours + minutes + take_number(rest).value_or(0);
  }
  // Any further digits must be those of a time zone, and not a reading.
  const auto further = rest.find_first_of("0123456789");
  const bool ends = further == std::string_view::npos ||
                    (further > 0 && contains("+-", rest.substr(further - 1, 1)) &&
                     !contains(rest, ".") && !contains(rest, ">"));
  return ends ? std::optional(seconds) : std::nullopt;
}

AEROMETRY_INLINE bool is_date(std::string_view cell) {
  const auto first = cell.find_first_not_of("0123456789");
  if (first == 0 || first > 4 || !contains("-/.", cell.substr(first, 1))) {
    return false;
  }
  const auto second = cell.find_first_not_of("0123456789", first + 1);
  return second > first + 1 && second <= first + 3 && second + 1 < cell.size() &&
         cell[second] == cell[first] && is_digit(cell[second + 1]);
}

}  // namespace aerometry::detail
