#pragma once
// Units of any dimension, such as kg/m3 or N m, for quantities whose kind is not known beforehand.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace aerometry {

/// The unit with this spelling: a symbol with or without a prefix, or a product of their powers, as
/// in "10^5 N/m2". All that follows a slash divides. Of two meanings it gives the first.
[[nodiscard]] std::optional<compound_unit> find_compound_unit(std::string_view spelling);

/// The same, but an unknown unit is an input_error.
[[nodiscard]] compound_unit parse_compound_unit(std::string_view spelling);

/// The meaning of the spelling that measures `expected`, or an input_error.
[[nodiscard]] compound_unit parse_unit_of(std::string_view spelling, const si_dimension& expected);

/// A warning if the spelling has several meanings, as g and rpm have. It names each, with the
/// spelling that settles it.
[[nodiscard]] diagnostic_list doubts_about_unit(std::string_view spelling);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/units/compound_unit.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
