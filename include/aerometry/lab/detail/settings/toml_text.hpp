#pragma once
// Writes the pieces of a saved rig or transducer.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::string toml_string(const std::string& words) {
  return '"' + replaced(replaced(single_line(words), "\\", "\\\\"), "\"", "\\\"") + '"';
}

template <class Items, class Element>
[[nodiscard]] std::string toml_list(const Items& items, const Element& element) {
  std::string joined;
  for (const auto& each : items) {
    joined += (joined.empty() ? "" : ", ") + element(each);
  }
  return "[" + joined + "]";
}

/// A `[correlated]` table that holds these quantities with their covariance, warnings and errors.
[[nodiscard]] std::string correlated_toml(const std::vector<named_quantity>& quantities);

/// The start of a file: a line that tells where it came from, if any, and its version.
[[nodiscard]] std::string toml_header(const std::string& comment, bool has_network = false);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/toml_text.inl>
#endif
