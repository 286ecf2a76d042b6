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

/// A number to so many significant digits, whatever the locale.
[[nodiscard]] inline std::string format_number(double x, int digits = 6) {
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

/// Joins text and numbers into a message.
template <class... Parts>
[[nodiscard]] std::string text(const Parts&... parts) {
  std::string joined;
  const auto append = [&joined]<class Part>(const Part& part) {
    if constexpr (std::floating_point<Part>) {
      joined += format_number(static_cast<double>(part));
    } else if constexpr (std::integral<Part> && !std::same_as<Part, char>) {
      joined += std::to_string(part);
    } else {
      joined += part;
    }
  };
  (append(parts), ...);
  return joined;
}

/// A fraction in per cent, to two digits.
[[nodiscard]] inline std::string percentage(double fraction) {
  return text(round_to_digits(100 * fraction, 2), " %");
}

template <class Error = input_error, class... Parts>
[[noreturn, gnu::cold]] void fail(const Parts&... parts) {
  throw Error(text(parts...));
}

template <class... Parts>
void require(bool condition, const Parts&... message) {
  if (!condition) [[unlikely]] {
    fail(message...);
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
