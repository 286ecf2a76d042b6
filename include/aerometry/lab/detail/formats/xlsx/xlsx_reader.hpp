#pragma once
// Chooses the table of a workbook, and reads it as a record.

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_tables.hpp>
#include <aerometry/lab/detail/formats/xlsx/workbook.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class xlsx_reader {
 public:
  xlsx_reader(zip_archive& archive, const read_options& options)
      : archive_(archive), options_(options), book_(archive) {}

  [[nodiscard]] record read();

 private:
  struct placed_block {
    std::size_t sheet;
    sheet_block block;
  };

  [[nodiscard]] std::size_t index_of(const std::string& sheet) const;

  [[nodiscard]] sheet_grid load(std::size_t sheet);

  /// Notes the blocks of a sheet, and keeps the cells of the one that is likeliest to be read.
  void survey(std::size_t sheet);

  [[nodiscard]] int standing(const placed_block& each) const {
    return (each.block.is_table() ? 3 : 1) + (book_.sheets[each.sheet].hidden ? 0 : 1);
  }

  [[nodiscard]] std::string name_of(const placed_block& each) const {
    return text(book_.sheets[each.sheet].name, '!', each.block.range.name());
  }

  [[nodiscard]] placed_block choose(const std::optional<cell_range>& range) const;

  /// The filled part of the range. `warnings` learns of formulas that have no value.
  [[nodiscard]] cell_range filled_part(const cell_range& range, const std::string& source,
                                       diagnostic_list& warnings) const;

  /// Those above the table, and if it is the only one on its sheet, those beside and below it too.
  [[nodiscard]] std::vector<text_line> settings_for(std::size_t sheet,
                                                    const cell_range& table) const;

  [[nodiscard]] record read_table(const placed_block& chosen);

  void report_others(const placed_block& chosen, bool by_hand, record& result) const;

  zip_archive& archive_;
  const read_options& options_;
  workbook book_;
  std::vector<placed_block> blocks_;
  sheet_grid grid_;
  std::size_t loaded_ = SIZE_MAX;
  int loaded_standing_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/xlsx_reader.inl>
#endif
