#pragma once
// Reads the cells of one worksheet.

#include <aerometry/lab/detail/formats/xlsx/workbook.hpp>
#include <aerometry/lab/detail/formats/xlsx/xml_reader.hpp>

#include <string>
#include <string_view>

namespace aerometry::lab::detail {

class sheet_reader {
 public:
  explicit sheet_reader(workbook& book) : book_(book) {}

  [[nodiscard]] sheet_grid read(zip_entry part) &&;

 private:
  [[noreturn]] void damaged(const char* cause) const {
    fail<file_error>(file_place(place_), ": it is damaged: cell ", at_.name(), " ", cause);
  }

  void start(std::string_view tag, xml_attributes given);

  void start_cell(xml_attributes given);

  void end(std::string_view tag, std::string_view content);

  void end_cell();

  void add_number();

  void add_text(std::size_t index);

  void add(sheet_cell kind, double value);

  workbook& book_;
  std::string place_;
  sheet_grid grid_;
  cell_place at_;
  std::string type_;
  std::string value_;
  std::size_t style_ = 0;
  bool is_formula_ = false;
  rich_text pieces_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/sheet_reader.inl>
#endif
