#pragma once
// The bodies of io/unit_text.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>

namespace aerometry {

AEROMETRY_INLINE std::optional<unit> find_unit(std::string_view spelling) {
  const auto all = detail::meanings_of(spelling);
  return !detail::trimmed(spelling).empty() && !all.empty() && detail::dimension_of(all[0].measures)
             ? std::optional(all[0].conversion)
             : std::nullopt;
}

AEROMETRY_INLINE std::vector<std::string> usual_units(dimension measures) {
  auto all = detail::words_of(detail::units::usual);
  std::erase_if(all, [&](const auto& each) {
    return detail::meanings_of(each).at(0).measures.powers != detail::powers_of(measures).powers;
  });
  return all;
}

AEROMETRY_INLINE unit parse_unit(std::string_view spelling, dimension expected) {
  using namespace detail;
  const auto all = meanings_of(spelling);
  // Radians count here, since a frequency in rad/s is none in Hz.
  const auto found = meaning_for(all, powers_of(expected));
  if (found && found->measures.powers == powers_of(expected).powers && !trimmed(spelling).empty()) {
    require(found->zero != unit_zero::gauge || expected == dimension::pressure_difference,
            coded("gauge_pressure"), "'", spelling,
            "' is a gauge pressure, and an absolute one is needed; add the ambient pressure to the "
            "unit, as in \"",
            spelling, " + 101.3 kPa\"");
    return found->conversion;
  }
  const auto advice =
      text("; expected a unit of ", name_of(expected), ": ", listed(usual_units(expected)));
  const auto measures = known_meanings_of(spelling, advice)[0].measures;
  const auto kind = dimension_of(measures);
  fail(coded("wrong_unit"), "the unit '", naming(spelling), "' ",
       kind ? text("is one of ", name_of(*kind)) : "does not fit", advice);
}

AEROMETRY_INLINE written_quantity split_quantity(std::string_view text) {
  using namespace detail;
  auto rest = trimmed(text);
  const auto ascii = ascii_spelling(rest);
  if (std::string_view after = ascii; after.starts_with("10^")) {
    if (const auto power = take_power_of_ten(after); power && std::isfinite(*power)) {
      return {*power, std::string(after)};
    }
  }
  const auto number = take_number(rest);
  require(number.has_value(), coded("not_a_number"), "'", text,
          "' does not start with a finite number");
  rest = trimmed(rest);
  require(rest.empty() || (rest[0] != ',' && rest[0] != '.' && rest[0] != '\'' &&
                           (!is_digit(rest[0]) || (rest != "1" && !meanings_of(rest).empty()))),
          coded("not_a_number"), "'", text,
          "' is ambiguous; write it with a decimal point and no other separator");
  return {number.value_or(0), std::string(rest)};
}

AEROMETRY_INLINE double parse_quantity(std::string_view text, dimension expected) {
  const auto [number, unit_text] = split_quantity(text);
  return unit_text.empty() ? number : parse_unit(unit_text, expected).to_si(number);
}

}  // namespace aerometry
