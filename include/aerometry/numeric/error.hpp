#pragma once
// The library's exceptions and warnings, and the checks that word them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/from_chars.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry {

/// An argument breaks a requirement. The message names the quantity, its value and the requirement.
struct input_error : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// An equation has no value, or no derivative, at its inputs.
struct domain_error : std::domain_error {
  using std::domain_error::domain_error;
};

/// An iteration found no solution.
struct solve_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A file cannot be read or written, or does not say what it must. The message names the file.
struct file_error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Reasons to doubt a result, each a full sentence. Results hold theirs in a member `warnings`.
using warning_list = std::vector<std::string>;

/// Adds the warnings that `list` does not hold yet, each after `prefix`.
inline void merge_warnings(warning_list& list, const warning_list& more,
                           const std::string& prefix = {}) {
  for (const auto& warning : more) {
    if (std::find(list.begin(), list.end(), prefix + warning) == list.end()) {
      list.push_back(prefix + warning);
    }
  }
}

namespace detail {
/// How a warning ends if first order is in doubt. A job that runs Monte Carlo rewords it.
inline constexpr const char* monte_carlo_advice = "Check with Monte Carlo.";
}  // namespace detail

/// A number to so many significant digits, whatever the locale.
[[nodiscard, gnu::noinline]] inline std::string format_number(double x, int digits = 6) {
  std::array<char, 40> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), x + 0.0,
                                     std::chars_format::general, std::clamp(digits, 1, 17));
  return {buffer.data(), written.ptr};
}

/// x to so many significant digits.
[[nodiscard]] inline double round_to_digits(double x, int digits) {
  const auto written = format_number(x, digits);
  detail::double_from_chars(written.data(), written.data() + written.size(), x);
  return x;
}

namespace detail {

/// One part of a message. Through it, the code that joins them is compiled once.
class text_part {
 public:
  text_part(std::string_view words) : words_(words) {}
  text_part(const std::string& words) : words_(words) {}
  text_part(const char* words) : words_(words) {}
  text_part(const char& letter) : words_(&letter, 1) {}
  template <std::floating_point Number>
  text_part(Number x) : kind_(kind::real), number_(static_cast<double>(x)) {}
  template <std::integral Number>
    requires(!std::same_as<Number, char>)
  text_part(Number n)
      : kind_(std::is_signed_v<Number> ? kind::whole : kind::count),
        bits_(static_cast<unsigned long long>(n)) {}

  void append_to(std::string& joined) const {
    std::array<char, 24> digits{};
    char* const first = digits.data();
    if (kind_ == kind::words) {
      joined += words_;
    } else if (kind_ == kind::real) {
      joined += format_number(number_);
    } else {
      const bool negative = kind_ == kind::whole && static_cast<long long>(bits_) < 0;
      const char* const end =
          std::to_chars(first, &digits.back(), negative ? 0 - bits_ : bits_).ptr;
      joined.append(negative ? "-" : "").append(first, static_cast<std::size_t>(end - first));
    }
  }

 private:
  enum class kind { words, real, whole, count } kind_ = kind::words;
  union {
    std::string_view words_;
    double number_;
    unsigned long long bits_;
  };
};

[[nodiscard, gnu::noinline]] inline std::string join_parts(std::initializer_list<text_part> parts) {
  std::string joined;
  for (const auto& part : parts) {
    part.append_to(joined);
  }
  return joined;
}

/// Joins text and numbers into a message.
template <class... Parts>
[[nodiscard]] std::string text(const Parts&... parts) {
  return join_parts({parts...});
}

/// A fraction in per cent, to two digits.
[[nodiscard]] inline std::string percentage(double fraction) {
  return text(round_to_digits(100 * fraction, 2), " %");
}

template <class Error>
[[noreturn, gnu::cold, gnu::noinline]] void throw_joined(std::initializer_list<text_part> parts) {
  throw Error(join_parts(parts));
}

template <class Error = input_error, class... Parts>
[[noreturn, gnu::cold, gnu::noinline]] void fail(const Parts&... parts) {
  throw_joined<Error>({parts...});
}

/// Literals of all lengths are one type, so that messages of one shape share their code.
template <class Part>
using any_length = std::conditional_t<std::is_array_v<Part>, const char*, Part>;

template <class... Parts>
void require(bool condition, const Parts&... message) {
  if (!condition) [[unlikely]] {
    fail<input_error, any_length<Parts>...>(message...);
  }
}

/// Runs `evaluate`, and tells whether it did so without one of the library's errors.
template <class Evaluate>
[[nodiscard]] bool stays_in_domain(const Evaluate& evaluate) {
  try {
    evaluate();
    return true;
  } catch (const input_error&) {
    return false;
  } catch (const std::domain_error&) {
    return false;
  } catch (const solve_error&) {
    return false;
  }
}

/// The checks below take the quantity's name last, in parts, so that it is only built on failure.
template <class T, class... Name>
void require_finite(const T& x, const Name&... name) {
  require(std::isfinite(value_of(x)), name..., " is ", value_of(x), "; it must be a finite number");
}

template <class T, class... Name>
void require_positive(const T& x, const Name&... name) {
  require(value_of(x) > 0 && std::isfinite(value_of(x)), name..., " is ", value_of(x),
          "; it must be positive and finite");
}

template <class T, class... Name>
void require_non_negative(const T& x, const Name&... name) {
  require(value_of(x) >= 0 && std::isfinite(value_of(x)), name..., " is ", value_of(x),
          "; it must be finite and not negative");
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
