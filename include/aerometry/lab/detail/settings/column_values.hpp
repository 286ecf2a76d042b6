#pragma once
// What settings take from a table: a column, or an expression of its columns.

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/lab/setting.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

struct column_values {
  std::string name;
  std::vector<double> numbers{};           ///< NaN where there is none
  unit conversion{};                       ///< of those to SI
  std::optional<si_dimension> measures{};  ///< none if no unit is given
  diagnostic_list doubts{};
};

/// `given` is the text, or a table with it as `column` and perhaps a `unit`.
[[nodiscard]] column_values values_named_by(const setting& given, const record& data,
                                            const std::optional<si_dimension>& needed = {});

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/column_values.inl>
#endif
