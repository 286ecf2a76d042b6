#pragma once
// Which meaning an input's unit has. What a section needs decides, then the unit of an error, and
// then the equations. Where more than one meaning remains, the first is taken, with a warning.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/lab/detail/reduction/slot_model.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// The unit of a text such as "3 Pa + 0.1 %", or of the first in a list; empty if it has none.
[[nodiscard]] std::string unit_written_in(const setting* given);

struct input_unit {
  std::string own;       ///< of the value or its column; empty if none is stated
  std::string of_error;  ///< of the first error that is no fraction
  std::string subject;   ///< how a warning speaks of it
  meaning_list open;     ///< those that remain; there is at least one

  /// `column` is the one that the input names, if there is a log.
  input_unit(const setting& given, const channel* column,
             const std::optional<si_dimension>& needed);

  /// Whether nothing but the equations can tell what it measures, if this meaning is taken.
  [[nodiscard]] bool is_unitless(const unit_meaning& meaning) const {
    return meaning.spelling == no_unit_in_name || (own.empty() && of_error.empty());
  }
};

/// An input whose meanings remain, with the type that each would give it.
struct undecided_input {
  slot place;
  std::vector<quantity_type> types;
};

/// For each input, the indices of the meanings with which the dimensions of all equations can
/// agree. They agree if each takes its first. If they never do, all are listed.
[[nodiscard]] std::vector<std::vector<std::size_t>> fitting_meanings(
    test_model model, const std::vector<undecided_input>& inputs);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/input_unit.inl>
#endif
