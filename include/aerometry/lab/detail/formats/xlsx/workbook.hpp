#pragma once
// The parts of an xlsx file that its sheets share (ECMA-376, part 1, section 18).

#include <aerometry/lab/detail/formats/xlsx/sheet_grid.hpp>
#include <aerometry/lab/detail/formats/xlsx/xml_reader.hpp>
#include <aerometry/lab/detail/formats/zip_archive.hpp>

#include <cmath>
#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] std::optional<std::size_t> whole_number(std::string_view digits);

/// Joins the pieces of a formatted text, without its phonetic guides.
class rich_text {
 public:
  void start(std::string_view tag, xml_attributes given) {
    phonetic_ = phonetic_ || tag == "rPh";
    raised_ = tag == "vertAlign" ? given["val"] == "superscript" : raised_;
  }

  void end(std::string_view tag, std::string_view content);

  [[nodiscard]] std::string take() { return cleaned(std::exchange(text_, {})); }

  /// One line, cut to a length that no name needs.
  [[nodiscard]] static std::string cleaned(std::string_view whole);

 private:
  static constexpr std::size_t longest = 250;
  std::string text_;
  bool phonetic_ = false;
  bool raised_ = false;
};

[[nodiscard]] inline double microseconds_of_day(double days) {
  return (days - std::floor(days)) * 86'400e6;
}

struct workbook {
  struct sheet {
    std::string name;
    std::string part;
    bool hidden = false;
  };

  std::vector<sheet> sheets;  ///< without those that hold only a chart
  std::deque<std::string> texts;
  std::size_t shared_texts = 0;    ///< the rest are those that sheets hold themselves
  std::vector<sheet_cell> styles;  ///< what each shows a number as
  bool from_1904 = false;
  bool awaits_calculation = false;
  bool has_finer_times = false;  ///< than whole milliseconds, among the sheets that were read

  explicit workbook(zip_archive& archive);

 private:
  struct link_target {
    std::string type;
    std::string part;
  };
  using link_map = std::map<std::string, link_target, std::less<>>;

  [[nodiscard]] static link_map links_of(zip_archive& archive, const std::string& part);

  void read_sheets(zip_entry part, const link_map& links);

  void read_texts(zip_entry part);

  void read_styles(zip_entry part);
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/xlsx/workbook.inl>
#endif
