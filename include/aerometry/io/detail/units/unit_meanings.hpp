#pragma once
// What a spelling may mean, and which meaning is taken.
//
//   unit   = [power of ten] product [" + " ambient pressure]
//   product = factors, parted by a space, *, a point or a hyphen; all after a slash divide
//   factor = (symbol | "(" product ")") [power]

#include <aerometry/io/detail/units/unit_table.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

struct unit_meaning : compound_unit {
  unit_zero zero = unit_zero::settled;
  std::string spelling{};  ///< which has no other meaning
  std::string words{};     ///< what tells it from the others, if there are any
  bool is_likely = true;
};

using meaning_list = std::vector<unit_meaning>;

/// The first is taken where nothing decides. There are none if the unit is not known.
[[nodiscard]] meaning_list meanings_of(std::string_view spelling);

/// The same, but an unknown unit is an input_error that ends with `advice`.
[[nodiscard]] meaning_list known_meanings_of(
    std::string_view spelling,
    const std::string& advice = "; write one such as mm, cm2, kg/m3, lbf, N m or kPa");

/// The meaning that measures `needed`, with just its radians if one does.
[[nodiscard]] std::optional<unit_meaning> meaning_for(const meaning_list& meanings,
                                                      const si_dimension& needed);

/// The warning that the first of several meanings is taken for what is `written`.
[[nodiscard]] diagnostic doubt_between(const std::string& written, const meaning_list& meanings);

[[nodiscard]] std::optional<dimension> dimension_of(const si_dimension& measures);

/// What % or ppm stands for; nothing for any other unit, mV/V included.
[[nodiscard]] std::optional<double> fraction_of(std::string_view spelling);

/// Whether laboratories commonly measure it.
[[nodiscard]] bool is_familiar(const si_dimension& measures);

/// The symbol in milli that an unknown unit would have, but for its case; or nothing.
[[nodiscard]] std::string milli_in(std::string_view spelling);

/// Reads "10^5" or "1e5" off the front of an ASCII spelling.
[[nodiscard]] std::optional<double> take_power_of_ten(std::string_view& rest);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/units/unit_meanings.inl>
#endif
