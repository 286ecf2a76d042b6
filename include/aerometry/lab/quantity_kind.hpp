#pragma once
// What a quantity of the settings measures.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/lab/stated_units.hpp>

#include <optional>
#include <string_view>

namespace aerometry::lab {

/// What a quantity measures, and so how the sizes of its errors are to be read.
struct quantity_kind {
  dimension measures = dimension::none;
  /// For a humidity, whose errors in % are points of its own scale and not of the reading.
  bool percent_is_absolute = false;
  std::optional<si_dimension> compound{};  ///< in place of `measures`, for any other dimension

  quantity_kind(dimension what, bool absolute = false)
      : measures(what), percent_is_absolute(absolute) {}
  quantity_kind(const si_dimension& what, bool absolute = false)
      : percent_is_absolute(absolute), compound(what) {}

  /// The unit with this spelling. Throws input_error unless it is one of this kind.
  [[nodiscard]] unit unit_named(std::string_view spelling) const;

  /// The same with its spelling. An empty one is the SI unit.
  [[nodiscard]] written_unit written(const std::string& spelling) const;

  /// A number in SI, or a text with its unit.
  [[nodiscard]] double in_si(const setting& given) const;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/quantity_kind.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
