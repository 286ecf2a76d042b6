#pragma once
// The errors of a quantity in the settings: their kinds, and their sizes with units.

#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] std::vector<std::string_view> error_keys(std::vector<std::string_view> more = {});

[[nodiscard]] double dof_of(const setting& given);

/// The source that a key stands for, with a size still to be set.
[[nodiscard]] error_source source_for(const setting& key, const setting& given);

/// Reads the sizes of one quantity's errors.
struct size_reader {
  quantity_kind kind;
  unit value_unit;  ///< in which the quantity's own value is written

  /// One term: "3 Pa", "0.1 %" of the reading, or "0.05 % of 6.3 kPa".
  [[nodiscard]] tolerance term(std::string_view words) const;

  /// A number, or terms joined by " + ".
  [[nodiscard]] tolerance sum(const setting& given, double factor) const;

  /// A sum, or a list of them by range. A resolution is a whole step, and its error half of one.
  [[nodiscard]] error_size size(const setting& given) const;
};

[[nodiscard]] unit unit_of(const setting& given, quantity_kind kind);

[[nodiscard]] inline std::string own_label(const setting& given, const std::string& label) {
  return given.has("label") ? given["label"].word() : label;
}

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/error_sizes.inl>
#endif
