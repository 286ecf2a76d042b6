#pragma once
// The units in which the settings state their quantities, so that a report can speak in them.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/detail/released_members.hpp>

#include <map>
#include <string>

namespace aerometry::lab {

/// A unit as it was written.
struct written_unit {
  std::string spelling{};  ///< empty for a plain number
  unit meaning{};
};

/// What a quantity_reader has seen. Pass it to job_writer::use_units.
struct stated_units {
  std::map<std::string, written_unit> by_label{};
  /// By full key, with their unit: the values that the settings give as bare numbers or by name.
  std::map<std::string, std::string> values{};
  diagnostic_list warnings{};  ///< of units that overrule a header's, and of unused sources
};

using aerometry::get;  // for structured bindings of stated_units

}  // namespace aerometry::lab

namespace aerometry {

/// @cond
template <>
inline constexpr auto detail::released_members<lab::stated_units> =
    std::tuple{&lab::stated_units::by_label, &lab::stated_units::values};
/// @endcond

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
