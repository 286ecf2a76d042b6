#pragma once
// A message is a list of parts. Most are words and numbers; some also fill in its diagnostic.
//
//   fail<file_error>(file_place(source, line), ": it is ambiguous; give ",
//                    option_named("read_options::rate"));
//
// A caught error or another diagnostic may be a part too. Of two codes, subjects or places, the
// first stands.

#include <aerometry/numeric/diagnostic.hpp>

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace aerometry {

/// A number to so many significant digits, whatever the locale.
[[nodiscard]] std::string format_number(double x, int digits = 6);

namespace detail {

/// A part that is data. It only refers to its texts, so that a check that passes copies none.
struct datum {
  enum class role { code, subject, file, key, option } is;
  std::string_view name;
  bool spoken = false;       ///< whether it is among the words too
  std::size_t line = 0;      ///< in a file
  std::string_view value{};  ///< of an option
  std::string_view in_cpp{};
};

[[nodiscard]] constexpr datum coded(std::string_view code) { return {datum::role::code, code}; }

/// The subject, where the words do not have it as it is.
[[nodiscard]] constexpr datum about(std::string_view subject) {
  return {datum::role::subject, subject};
}

/// The subject, as a word.
[[nodiscard]] constexpr datum naming(std::string_view subject) {
  return {datum::role::subject, subject, true};
}

/// "run.csv", or "run.csv, line 12".
[[nodiscard]] constexpr datum file_place(std::string_view file, std::size_t line = 0) {
  return {datum::role::file, file, true, line};
}

[[nodiscard]] constexpr datum key_place(std::string_view key) {
  return {datum::role::key, key, true};
}

/// "read_options::rate", or "read_options::decimal = ','". `in_cpp` is how C++ writes the value, if
/// a user would say it otherwise.
[[nodiscard]] constexpr datum option_named(std::string_view name, std::string_view value = {},
                                           std::string_view in_cpp = {}) {
  return {datum::role::option, name, true, 0, value, in_cpp.empty() ? value : in_cpp};
}

/// The option that a message is about, where the words do not have it.
[[nodiscard]] constexpr datum about_option(std::string_view name) {
  return {datum::role::option, name};
}

/// One part of a message. Through it, the code that joins them is compiled once.
class message_part {
 public:
  message_part(std::string_view words) : words_(words) {}
  message_part(const std::string& words) : words_(words) {}
  message_part(const char* words) : words_(words) {}
  message_part(const char& letter) : words_(&letter, 1) {}
  template <std::floating_point Number>
  message_part(Number x) : kind_(kind::real), number_(static_cast<double>(x)) {}
  template <std::integral Number>
    requires(!std::same_as<Number, char>)
  message_part(Number n)
      : kind_(std::is_signed_v<Number> ? kind::whole : kind::count),
        bits_(static_cast<unsigned long long>(n)) {}
  message_part(const datum& data) : kind_(kind::data), datum_(&data) {}
  message_part(const diagnostic& inner) : kind_(kind::inner), inner_(&inner) {}
  message_part(const std::exception& error) : kind_(kind::error), error_(&error) {}

  /// For words and numbers alone.
  void append_to(std::string& joined) const;

  void append_to(diagnostic& whole) const;

 private:
  static void append(const datum& data, diagnostic& whole);

  static void append(const diagnostic& part, diagnostic& whole);

  enum class kind { words, real, whole, count, data, inner, error } kind_ = kind::words;
  union {
    std::string_view words_;
    double number_;
    unsigned long long bits_;
    const datum* datum_;
    const diagnostic* inner_;
    const std::exception* error_;
  };
};

using message_parts = std::initializer_list<message_part>;

[[nodiscard]] std::string join_words(message_parts parts);

[[nodiscard]] diagnostic join_parts(message_parts parts);

template <class Part>
concept word_or_number =
    std::is_arithmetic_v<Part> || std::convertible_to<const Part&, std::string_view>;

/// Joins words and numbers. It refuses data, which it would lose.
template <word_or_number... Parts>
[[nodiscard]] std::string text(const Parts&... parts) {
  return join_words({parts...});
}

/// Joins parts of any kind.
template <class... Parts>
[[nodiscard]] diagnostic message(const Parts&... parts) {
  return join_parts({parts...});
}

template <class... Parts>
[[nodiscard]] diagnostic warning(std::string_view code, const Parts&... parts) {
  return join_parts({coded(code), parts...});
}

/// The cause under a heading that tells its place, which a front may show apart: at a field, say.
[[nodiscard]] diagnostic headed(const diagnostic& place, const diagnostic& cause);

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/message.inl>
#endif
