#pragma once
// What a quantity of the settings measures.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>

namespace aerometry::lab {

/// What a quantity measures, and so how the sizes of its errors are to be read.
struct quantity_kind {
  dimension measures = dimension::none;
  /// For a humidity, whose errors in % are points of its own scale and not of the reading.
  bool percent_is_absolute = false;

  quantity_kind(dimension what, bool absolute = false)
      : measures(what), percent_is_absolute(absolute) {}
};

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
