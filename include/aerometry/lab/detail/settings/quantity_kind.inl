#pragma once
// The bodies of lab/quantity_kind.hpp.

#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE unit quantity_kind::unit_named(std::string_view spelling) const {
  return compound ? parse_unit_of(spelling, *compound).conversion : parse_unit(spelling, measures);
}

AEROMETRY_INLINE written_unit quantity_kind::written(const std::string& spelling) const {
  if (!spelling.empty()) {
    return {spelling, unit_named(spelling)};
  }
  return {measures == dimension::frequency           ? "Hz"
          : measures == dimension::pressure_per_volt ? "Pa/V"
          : measures == dimension::resistance        ? "ohm"
          : measures == dimension::capacitance
              ? "F"
              : compound.value_or(detail::powers_of(measures)).unit_text()};
}

AEROMETRY_INLINE double quantity_kind::in_si(const setting& given) const {
  if (!given.is(setting::kind::text)) {
    return given.number();
  }
  return given.guard([&] {
    const auto [number, unit_text] = split_quantity(given.word());
    return unit_text.empty() ? number : unit_named(unit_text).to_si(number);
  });
}

}  // namespace aerometry::lab
