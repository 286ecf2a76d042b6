#pragma once
// Writes the pieces of a saved rig or transducer.

#include <aerometry/io/detail/number_text.hpp>
#include <aerometry/lab/detail/errors.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::string toml_string(const std::string& words) {
  return '"' + replaced(replaced(single_line(words), "\\", "\\\\"), "\"", "\\\"") + '"';
}

/// A `[correlated]` table that holds these quantities with their covariance.
[[nodiscard]] inline std::string correlated_toml(const std::vector<named_quantity>& quantities) {
  const auto list = [&](const auto& element) {
    std::string joined;
    for (const auto& each : quantities) {
      joined += (joined.empty() ? "" : ", ") + element(each);
    }
    return "[" + joined + "]";
  };
  std::string toml =
      "[correlated]  # in SI\nnames = " +
      list([](const auto& each) { return toml_string(each.name); }) + "\nvalues = " +
      list([](const auto& each) { return format_number(each.quantity.value(), 17); }) +
      "\ncovariance = [\n";
  double dof = infinite_dof;
  for (const auto& row : quantities) {
    toml += "  " + list([&](const auto& each) {
              return format_number(covariance(row.quantity, each.quantity), 17);
            }) +
            ",\n";
    dof = std::min(dof, row.quantity.dof());
  }
  constexpr double as_good_as_infinite = 1e6;
  return toml + "]\n" + (dof < as_good_as_infinite ? text("dof = ", dof, '\n') : "");
}

/// A first line that tells where a file came from; nothing for no comment.
[[nodiscard]] inline std::string toml_comment(const std::string& comment) {
  return comment.empty() ? "" : "# " + single_line(comment) + "\n\n";
}

}  // namespace aerometry::lab::detail
