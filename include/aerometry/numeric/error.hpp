#pragma once
// The checks that throw the library's exceptions.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/from_chars.hpp>
#include <aerometry/numeric/detail/message.hpp>
#include <aerometry/numeric/exceptions.hpp>
#include <aerometry/numeric/scalar.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry {

/// x to so many significant digits.
[[nodiscard]] inline double round_to_digits(double x, int digits) {
  const auto written = format_number(x, digits);
  detail::double_from_chars(written.data(), written.data() + written.size(), x);
  return x;
}

namespace detail {

inline constexpr std::string_view monte_carlo_option = "monte_carlo";

/// How a warning ends if first order is in doubt. A job that runs Monte Carlo rewords it.
[[nodiscard]] inline diagnostic monte_carlo_advice() {
  const std::string words = "Check with Monte Carlo.";
  return {.options = {{.name = std::string(monte_carlo_option), .length = words.size()}},
          .words = words};
}

/// A fraction in per cent, to two digits.
[[nodiscard]] inline std::string percentage(double fraction) {
  return text(round_to_digits(100 * fraction, 2), " %");
}

template <class Error>
[[noreturn, gnu::cold, gnu::noinline]] void throw_joined(message_parts parts) {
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

/// The quantity's name is the subject, unless a part of it is.
[[noreturn, gnu::cold]] inline void refuse_value(const char* code, message_parts name, double x,
                                                 const char* requirement) {
  const auto named = join_parts(name);
  fail(coded(code), named, about(named.words), " is ", x, "; it must be ", requirement);
}

/// The checks below take the quantity's name last, in parts, so that it is only built on failure.
template <class T, class... Name>
void require_finite(const T& x, const Name&... name) {
  if (!std::isfinite(value_of(x))) [[unlikely]] {
    refuse_value("not_finite", {name...}, static_cast<double>(value_of(x)), "a finite number");
  }
}

template <class T, class... Name>
void require_positive(const T& x, const Name&... name) {
  if (!(value_of(x) > 0 && std::isfinite(value_of(x)))) [[unlikely]] {
    refuse_value("not_positive", {name...}, static_cast<double>(value_of(x)),
                 "positive and finite");
  }
}

template <class T, class... Name>
void require_non_negative(const T& x, const Name&... name) {
  if (!(value_of(x) >= 0 && std::isfinite(value_of(x)))) [[unlikely]] {
    refuse_value("negative", {name...}, static_cast<double>(value_of(x)),
                 "finite and not negative");
  }
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
