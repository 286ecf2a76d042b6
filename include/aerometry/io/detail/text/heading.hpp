#pragma once
// Parts the heading of a column into a name and a unit.

#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/record.hpp>

#include <string>

namespace aerometry::detail {

/// `known_unit` is from elsewhere in the file, and prevails. Failing that the unit is in brackets,
/// then after "in" or a slash, and last at the end of the name. A known "-" only settles what would
/// be in doubt.
[[nodiscard]] channel describe_channel(const std::string& heading, const std::string& known_unit);

/// Whether the unit at the end of a name is as likely to be part of the name, as in U_bar.
[[nodiscard]] bool may_be_subscript(const channel& column);

/// The spelling of the meaning in which the end of a name is no unit.
inline constexpr std::string_view no_unit_in_name = "1";

/// Those of a column's unit, which must be known. The end of a name may also be just that.
[[nodiscard]] meaning_list meanings_in(const channel& column);

/// The column's unit, unless it is only the end of the name and does not measure this.
[[nodiscard]] std::string unit_for(const channel& column, const si_dimension& measures);

/// The unit to write beside a name: "1" for none, if the name would seem to give one.
[[nodiscard]] std::string unit_to_write(const std::string& name, const std::string& unit);

/// Whether a heading plainly names the time of each row, as "transit time" does not.
[[nodiscard]] bool is_time_heading(const std::string& heading);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/heading.inl>
#endif
