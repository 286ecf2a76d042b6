#pragma once
// Parts the heading of a column into a name and a unit.

#include <aerometry/io/record.hpp>

#include <string>

namespace aerometry::detail {

/// `known_unit` is from elsewhere in the file, and prevails.
[[nodiscard]] channel describe_channel(const std::string& heading, const std::string& known_unit);

/// Whether a heading plainly names the time of each row, as "transit time" does not.
[[nodiscard]] bool is_time_heading(const std::string& heading);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/heading.inl>
#endif
