#pragma once
// The XML parts of a workbook of plain tables.

#include <aerometry/io/streamed_table.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

class xlsx_writer {
 public:
  void add_sheet(const std::string& name, const streamed_table& data);

  void write(std::ostream& out) &&;

 private:
  /// Style 1 is bold, for the headings. Excel insists on the rest.
  static constexpr std::string_view styles =
      R"(<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>)"
      R"(<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>)"
      R"(<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>)"
      R"(<cellXfs><xf xfId="0"/><xf fontId="1" xfId="0" applyFont="1"/></cellXfs>)"
      R"(<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>)";

  /// The root tag, still open for attributes.
  [[nodiscard]] static std::string opening(std::string_view root, std::string_view schema);

  /// At most so many bytes, ending at a whole character that XML allows.
  [[nodiscard]] static std::string shortened(std::string_view given, std::size_t most);

  /// Spreadsheets read _x0041_ as a character's code.
  [[nodiscard]] static std::string escaped(std::string_view given);

  /// A sheet's name has at most 31 characters, and lacks some.
  [[nodiscard]] std::string unused_name(const std::string& wanted) const;

  void append_row(std::string& xml, std::uint32_t row, const std::vector<cell>& cells) const;

  std::vector<std::string> names_;
  std::vector<std::pair<std::string, std::string>> parts_;
  std::vector<std::string> letters_;  ///< of the current sheet's columns
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/xlsx_writer.inl>
#endif
