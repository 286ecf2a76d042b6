#pragma once
// The bodies of uncertainty/format.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/format.hpp>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

namespace aerometry::detail {

AEROMETRY_INLINE std::string decimal::positional(int shift) const {
  if (exponent >= shift) {
    return digits == "0"
               ? digits
               : text(digits, std::string(static_cast<std::size_t>(exponent - shift), '0'));
  }
  const auto decimals = static_cast<std::size_t>(shift - exponent);
  const auto padded =
      text(std::string(decimals + 1 - std::min(decimals + 1, digits.size()), '0'), digits);
  const std::size_t whole = padded.size() - decimals;
  return text(std::string_view(padded.data(), whole), '.', padded.c_str() + whole);
}

AEROMETRY_INLINE decimal significant(double x, int count) {
  std::array<char, 64> buffer{};
  const char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(x),
                                        std::chars_format::scientific, count - 1)
                              .ptr;
  decimal found;
  const char* at = buffer.data();
  for (; *at != 'e'; ++at) {
    found.digits.append(at, *at == '.' ? 0 : 1);
  }
  for (const char* digit = at + 2; digit < end; ++digit) {
    found.exponent = 10 * found.exponent + (*digit - '0');
  }
  found.exponent = (at[1] == '-' ? -found.exponent : found.exponent) - count + 1;
  return found;
}

/// |x| to a multiple of ten to the `exponent`.
[[nodiscard]] inline decimal rounded_at(double x, int exponent) {
  const auto full = significant(x, 30);
  const int count = full.leading_exponent() - exponent + 1;
  if (x == 0 || count <= 0) {
    return {x != 0 && count == 0 && full.digits[0] >= '5' ? "1" : "0", exponent};
  }
  auto result = significant(x, count);
  result.digits.append(static_cast<std::size_t>(result.exponent - exponent), '0');  // 9.96 → 10.0
  return {result.digits, exponent};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::string format_uncertain(double value, double uncertainty,
                                              const format_options& options) {
  detail::require(options.digits >= 1 && options.digits <= 17, "the number of digits is ",
                  options.digits, "; it must be from 1 to 17");
  detail::require(!(uncertainty < 0), "the uncertainty is ", uncertainty,
                  "; it must not be negative");
  const bool concise = options.style == notation::concise;
  const auto join = [concise](const std::string& centre, const std::string& spread) {
    return detail::text(centre, concise ? "(" : " ± ", spread, concise ? ")" : "");
  };
  // Also when the uncertainty lies below the digits that a double holds.
  if (!std::isfinite(value) || !std::isfinite(uncertainty) || uncertainty == 0 ||
      uncertainty < 1e-16 * std::abs(value)) {
    return join(format_number(value, 15), format_number(uncertainty, options.digits));
  }
  const auto spread = detail::significant(uncertainty, options.digits);
  const auto centre = detail::rounded_at(value, spread.exponent);
  const int leading = std::max(centre.leading_exponent(), spread.leading_exponent());
  const bool positional = leading >= -4 && spread.exponent <= 3;
  const int shift = positional ? 0 : leading;
  const char* const sign = value < 0 && centre.digits != "0" ? "-" : "";
  auto body = join(detail::text(sign, centre.positional(shift)),
                   concise && spread.exponent < shift ? spread.digits : spread.positional(shift));
  if (positional) {
    return body;
  }
  return detail::text(concise ? "" : "(", body, concise ? "e" : ")e", shift);
}

}  // namespace aerometry
