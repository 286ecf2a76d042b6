#pragma once
// Numbers, dates and names as people type them.

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::detail {

[[nodiscard]] constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

[[nodiscard]] inline bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

[[nodiscard]] inline bool is_one_of(std::string_view text,
                                    std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

inline constexpr auto superscripts = std::to_array<std::pair<char, std::string_view>>({{'0', "⁰"},
                                                                                       {'1', "¹"},
                                                                                       {'2', "²"},
                                                                                       {'3', "³"},
                                                                                       {'4', "⁴"},
                                                                                       {'5', "⁵"},
                                                                                       {'6', "⁶"},
                                                                                       {'7', "⁷"},
                                                                                       {'8', "⁸"},
                                                                                       {'9', "⁹"},
                                                                                       {'-', "⁻"}});

/// No-break, narrow and zero-width spaces, and the byte-order mark, in UTF-8.
inline constexpr std::array<std::string_view, 6> spaces{
    " ", "\t", "\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x8B", "\xEF\xBB\xBF"};

[[nodiscard]] std::string_view trimmed(std::string_view text);

[[nodiscard]] std::string replaced(std::string_view text, std::string_view from,
                                   std::string_view to);

/// "a, b, c and 5 more".
[[nodiscard]] std::string listed(const std::vector<std::string>& items,
                                 std::size_t most = SIZE_MAX);

/// A name in lower case (ASCII and Latin-1 letters) and without spaces, for matching.
[[nodiscard]] std::string folded(std::string_view name);

/// Reads a finite number with a decimal point, and returns its end, or null if there is none.
/// Up to 15 digits and no exponent make one exact division (Clinger 1990), which is twice as fast
/// as std::from_chars and gives the same double.
[[nodiscard]] const char* parse_decimal(const char* first, const char* last, double& value);

/// Reads a finite number with a decimal point off the front of `text`.
[[nodiscard]] std::optional<double> take_number(std::string_view& text);

/// A whole cell as a number with the given decimal mark. Groups of thousands are accepted, but one
/// that could be a decimal fraction (1.234 among decimal commas) only if `grouping` is known.
[[nodiscard]] std::optional<double> parse_number(std::string_view cell, char decimal,
                                                 bool grouping);

/// What programs write in place of a number that they do not have.
[[nodiscard]] bool is_missing(std::string_view cell);

/// The seconds since midnight in a cell such as 12:00:01.5 or 2024-03-01T12:00:01,5Z.
[[nodiscard]] std::optional<double> parse_time_of_day(std::string_view cell);

/// Whether a cell starts with three numbers joined by one of - / . as a date does.
[[nodiscard]] bool is_date(std::string_view cell);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/number_text.inl>
#endif
