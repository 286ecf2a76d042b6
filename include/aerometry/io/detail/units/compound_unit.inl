#pragma once
// The bodies of io/compound_unit.hpp.

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry {

AEROMETRY_INLINE std::optional<compound_unit> find_compound_unit(std::string_view spelling) {
  const auto all = detail::meanings_of(spelling);
  return all.empty() ? std::nullopt : std::optional<compound_unit>(all[0]);
}

AEROMETRY_INLINE compound_unit parse_compound_unit(std::string_view spelling) {
  return detail::known_meanings_of(spelling)[0];
}

AEROMETRY_INLINE compound_unit parse_unit_of(std::string_view spelling,
                                             const si_dimension& expected) {
  const auto found = detail::meaning_for(detail::known_meanings_of(spelling), expected);
  detail::require(found.has_value(), detail::coded("wrong_unit"), "the unit '", spelling,
                  "' does not fit; expected ", expected.name(), " or another unit of its kind");
  return *found;
}

AEROMETRY_INLINE diagnostic_list doubts_about_unit(std::string_view spelling) {
  auto all = detail::meanings_of(spelling);
  std::erase_if(all, [](const auto& each) { return !each.is_likely; });
  return all.size() > 1 ? detail::doubt_between(detail::text("'", spelling, "'"), all)
                        : diagnostic_list();
}

}  // namespace aerometry
