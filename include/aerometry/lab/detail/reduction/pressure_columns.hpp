#pragma once
// The columns of taps or of a rake's tubes, with their places.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

struct pressure_columns {
  std::vector<std::string> names;
  std::vector<std::vector<double>> places{};  ///< one list for each coordinate
  slot_list readings{};
};

/// The names in `leave_out`, each of which must be among `known`.
[[nodiscard]] std::set<std::string> left_out_of(const setting& section, const record& log,
                                                const std::vector<std::string>& known);

/// Reads the places of the columns, drops those left out, and adds the others to the model.
[[nodiscard]] pressure_columns read_pressure_columns(const setting& section,
                                                     const std::vector<std::string>& names,
                                                     const std::vector<const setting*>& coordinates,
                                                     const quantity_kind& kind,
                                                     const std::set<std::string>& left_out,
                                                     const char* group, test_setup& setup);

/// The dynamic pressure of a section, which is 1 if its columns are coefficients already.
[[nodiscard]] slot dynamic_pressure_of(const setting& section, test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/pressure_columns.inl>
#endif
