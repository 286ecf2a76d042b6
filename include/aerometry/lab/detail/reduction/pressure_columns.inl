#pragma once

#include <aerometry/lab/detail/reduction/pressure_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <optional>

namespace aerometry::lab::detail {

/// With `taps_in_rows`, a coordinate that is a column of the logs themselves.
[[nodiscard]] inline std::vector<double> places_in_logs(const setting& given,
                                                        const quantity_kind& kind,
                                                        const std::vector<std::string>& names,
                                                        const test_setup& setup) {
  given.allow({"column", "unit"});
  std::vector<double> places;
  for (const auto& name : names) {
    log_column column(
        text(given["column"].word(), name.substr(std::min(name.rfind('_'), name.size()))), "",
        {kind.compound, given.has("unit") ? given["unit"].word() : ""}, {});
    column.bind(setup.logs);
    places.push_back(column.cell(0, 0));
    for (std::size_t log = 1; log < setup.logs.size(); ++log) {
      if (std::abs(column.cell(log, 0) - places.back()) > 1e-9) {
        given.fail(text(setup.logs[log].source, " has other places than ", setup.logs[0].source));
      }
    }
  }
  return places;
}

AEROMETRY_INLINE std::set<std::string> left_out_of(const setting& section, const record& log,
                                                   const std::vector<std::string>& known) {
  if (!section.has("leave_out")) {
    return {};
  }
  const auto names = column_names(section["leave_out"], log);
  for (const auto& name : names) {
    if (std::ranges::find(known, name) == known.end()) {
      section["leave_out"].fail(
          text("'", name, "' is not among the columns", suggestion(name, known)));
    }
  }
  return {names.begin(), names.end()};
}

AEROMETRY_INLINE pressure_columns
read_pressure_columns(const setting& section, const std::vector<std::string>& names,
                      const std::vector<const setting*>& coordinates, const quantity_kind& kind,
                      const std::set<std::string>& left_out, const char* group, test_setup& setup) {
  std::set<std::string> seen;
  pressure_columns found;
  for (const auto& name : names) {
    if (!seen.insert(name).second) {
      section.fail(text("the column '", name, "' is listed twice"));
    }
    if (!left_out.contains(name)) {
      found.names.push_back(name);
    }
  }
  for (const auto* given : coordinates) {
    const auto all = given->has("column") && !given->has("file")
                         ? places_in_logs(*given, kind, names, setup)
                         : setup.files.places(*given, kind, names, setup.logs[0]);
    auto& kept = found.places.emplace_back();
    for (std::size_t k = 0; k < names.size(); ++k) {
      if (!left_out.contains(names[k])) {
        kept.push_back(all[k]);
      }
    }
  }
  found.readings = setup.add_columns(
      section, found.names, section.flag("coefficients") ? std::nullopt : std::optional(si("Pa")),
      group);
  return found;
}

AEROMETRY_INLINE slot dynamic_pressure_of(const setting& section, test_setup& setup) {
  if (!section.flag("coefficients")) {
    return setup.operand(section["dynamic_pressure"], "Pa");
  }
  for (const auto* key : {"dynamic_pressure", "static_pressure", "unit"}) {
    if (section.has(key)) {
      section[key].fail("columns of coefficients have no use for it");
    }
  }
  return setup.add_constant(1.0);
}

}  // namespace aerometry::lab::detail
