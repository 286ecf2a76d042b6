#pragma once
// A message is a list of parts. Most are words and numbers; some also fill in its diagnostic.
//
//   fail<file_error>(file_place(source, line), ": it is ambiguous; give ",
//                    option_named("read_options::rate"));
//
// A caught error or another diagnostic may be a part too. Of two codes, subjects or places, the
// first stands.

#include <aerometry/numeric/exceptions.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <type_traits>

namespace aerometry {

/// A number to so many significant digits, whatever the locale.
[[nodiscard, gnu::noinline]] inline std::string format_number(double x, int digits = 6) {
  std::array<char, 40> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), x + 0.0,
                                     std::chars_format::general, std::clamp(digits, 1, 17));
  return {buffer.data(), written.ptr};
}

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
  void append_to(std::string& joined) const {
    if (kind_ == kind::words) {
      joined += words_;
    } else if (kind_ == kind::real) {
      joined += format_number(number_);
    } else {
      joined += kind_ == kind::whole ? std::to_string(static_cast<long long>(bits_))
                                     : std::to_string(bits_);
    }
  }

  void append_to(diagnostic& whole) const {
    if (kind_ == kind::data) {
      append(*datum_, whole);
    } else if (kind_ == kind::inner) {
      append(*inner_, whole);
    } else if (kind_ == kind::error) {
      append(stated_cause(*error_), whole);
    } else {
      append_to(whole.words);
    }
  }

 private:
  static void append(const datum& data, diagnostic& whole) {
    const std::string name(data.name);
    diagnostic part{.words = data.spoken ? name : ""};
    switch (data.is) {
      case datum::role::code:
        part.code = name;
        break;
      case datum::role::subject:
        part.subject = name;
        break;
      case datum::role::key:
        part.place.key = name;
        break;
      case datum::role::file:
        part.place = {name, data.line};
        part.words += data.line > 0 ? ", line " + std::to_string(data.line) : "";
        break;
      case datum::role::option:
        part.words.append(data.value.empty() ? "" : " = ").append(data.in_cpp);
        part.options.push_back({name, std::string(data.value), 0, part.words.size()});
    }
    append(part, whole);
  }

  static void append(const diagnostic& part, diagnostic& whole) {
    const auto fill = [](auto& field, const auto& with) { field = field.empty() ? with : field; };
    fill(whole.code, part.code);
    fill(whole.subject, part.subject);
    whole.place.line = whole.place.file.empty() ? part.place.line : whole.place.line;
    fill(whole.place.file, part.place.file);
    fill(whole.place.key, part.place.key);
    fill(whole.place.items, part.place.items);
    whole.words += part.heading;
    for (const auto& option : part.options) {
      whole.options.emplace_back(option).start += whole.words.size();
    }
    whole.words += part.words;
  }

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

[[nodiscard, gnu::noinline]] inline std::string join_words(message_parts parts) {
  std::string joined;
  for (const auto& part : parts) {
    part.append_to(joined);
  }
  return joined;
}

[[nodiscard, gnu::noinline]] inline diagnostic join_parts(message_parts parts) {
  diagnostic joined;
  for (const auto& part : parts) {
    part.append_to(joined);
  }
  return joined;
}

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
[[nodiscard]] inline diagnostic headed(const diagnostic& place, const diagnostic& cause) {
  auto whole = place;
  whole.heading = std::exchange(whole.words, {}) + ": ";
  message_part(cause).append_to(whole);
  return whole;
}

}  // namespace detail
}  // namespace aerometry
