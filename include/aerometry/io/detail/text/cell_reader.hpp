#pragma once
// Reads one column's cells, which may be clock times or carry their unit.

#include <aerometry/io/detail/text/text_layout.hpp>
#include <aerometry/io/unit_text.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace aerometry::detail {

class cell_reader {
 public:
  /// `unit` is the header's, or empty.
  cell_reader(const text_layout& layout, std::size_t column, std::string unit)
      : form_(layout.form),
        column_(column),
        is_clock_(layout.kinds[column] == cell_kind::clock),
        date_before_(column > 0 && layout.kinds[column - 1] == cell_kind::date),
        unit_beside_(layout.unit_columns.contains(column + 1)),
        has_units_(unit_beside_ || layout.kinds[column] == cell_kind::quantity),
        needs_units_(has_units_ && unit.empty()),
        unit_(std::move(unit)) {}

  /// The value in the column's unit, which is the header's or else the first cell's.
  [[nodiscard]] std::optional<double> read(const cell_list& cells);

  [[nodiscard]] const std::string& unit() const { return unit_; }
  /// Whether the cells are nothing but numbers.
  [[nodiscard]] bool is_plain() const { return !is_clock_ && !has_units_; }
  [[nodiscard]] bool has_converted() const { return has_converted_; }

 private:
  /// Seconds from the first row's midnight.
  [[nodiscard]] std::optional<double> read_clock(std::string_view cell, std::string_view date);

  [[nodiscard]] std::optional<double> converted(double number, std::string_view written);

  dialect form_;
  std::size_t column_;
  bool is_clock_;
  bool date_before_;
  bool unit_beside_;
  bool has_units_;
  bool needs_units_;  ///< whether a bare number could be in any unit
  bool has_converted_ = false;
  std::string unit_;
  std::optional<int> first_day_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/text/cell_reader.inl>
#endif
