#pragma once

#include <aerometry/io/detail/text/delimiter.hpp>
#include <aerometry/io/detail/text/first_data.hpp>
#include <aerometry/io/detail/text/labview_segments.hpp>
#include <aerometry/io/detail/text/layout_detection.hpp>
#include <aerometry/io/detail/text/text_header.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

namespace aerometry::detail {

/// The number of lines to pass over in a LabVIEW file, whose settings could pass for data: those
/// before its line of column names, which starts with X_Value. It is 0 for other files.
[[nodiscard]] inline std::size_t end_of_marked_header(std::span<const text_line> lines) {
  for (std::size_t i = 0; i < lines.size() && is_labview(lines); ++i) {
    if (lines[i].text.starts_with("X_Value")) {
      return i;
    }
  }
  return 0;
}

/// Tektronix writes blocks of six columns: a setting, its value, its unit, time, signal and a gap.
[[nodiscard]] inline bool is_tektronix(std::span<const text_line> lines) {
  const auto cells = lines.empty() ? cell_list{} : split_cells(lines[0].text, ',');
  return cell_at(cells, 0) == "Record Length" && is_any_number(cell_at(cells, 4));
}

/// Reads the fourth and fifth column of each block, named by the settings beside the first rows.
inline void lay_out_tektronix(text_layout& layout, std::span<const text_line> lines) {
  const std::size_t width = split_cells(lines[0].text, ',').size();
  layout.kinds.assign(width, cell_kind::settings);
  layout.names.resize(width);
  layout.units.resize(width);
  for (std::size_t block = 0; block + 4 < width; block += 6) {
    layout.kinds[block + 3] = layout.kinds[block + 4] = cell_kind::number;
    layout.names[block + 3] = "time";
    for (const auto& line : lines.first(std::min<std::size_t>(lines.size(), 30))) {
      const auto cells = split_cells(line.text, ',');
      const auto& key = cell_at(cells, block);
      if (is_one_of(key, {"Source", "Vertical Units", "Horizontal Units"})) {
        (key == "Source" ? layout.names : layout.units)[block + (key[0] == 'H' ? 3 : 4)] =
            cell_at(cells, block + 1);
      }
    }
  }
}

/// Finds the columns of text that give the unit of the number before them, as a multimeter's log
/// has. A list of different quantities has such a column too, but is left as it is.
inline void find_unit_columns(text_layout& layout, std::span<const text_line> data) {
  std::map<std::size_t, std::set<std::string>> spellings;
  for (std::size_t j = 1; j < layout.kinds.size(); ++j) {
    const auto& name = cell_at(layout.names, j);
    if (layout.kinds[j] == cell_kind::text && layout.kinds[j - 1] == cell_kind::number &&
        (name.empty() || is_units_label(name))) {
      spellings[j];
    }
  }
  for (std::size_t i = 0; i < data.size() && !spellings.empty(); ++i) {
    const auto cells = split_cells(data[i].text, layout.form.delimiter);
    for (auto& [j, found] : spellings) {
      if (is_any_number(cell_at(cells, j - 1))) {
        found.insert(cell_at(cells, j));
      }
    }
  }
  for (const auto& [j, found] : spellings) {
    const auto first = found.empty() ? std::nullopt : find_unit(*found.begin());
    const auto is_of_its_kind = [&](const std::string& spelling) {
      const auto each = find_unit(spelling);
      return first && each && each->measures == first->measures;
    };
    if (found.size() == 1 ? looks_like_unit(*found.begin()) && !is_no_unit(*found.begin())
                          : first && std::all_of(found.begin(), found.end(), is_of_its_kind)) {
      layout.unit_columns.insert(j);
    }
  }
}

/// Whether a number in the cell is fenced by punctuation, as in "(0.11" and "p=12.4".
[[nodiscard]] inline bool hides_number(std::string cell) {
  for (std::size_t i = 0; i < cell.size(); ++i) {
    const bool ends_label = cell[i] == ':' && i > 0 && !is_digit(cell[i - 1]);
    cell[i] = ends_label || contains("()[]{}<>=*", {&cell[i], 1}) ? '\t' : cell[i];
  }
  return std::ranges::any_of(split_cells(cell, '\t'),
                             [](const auto& piece) { return is_any_number(without_unit(piece)); });
}

/// A column of such cells that changes holds readings, unless it is a named one of words.
inline void refuse_hidden_numbers(const std::string& source, const text_layout& layout,
                                  const std::vector<const text_line*>& rows) {
  std::map<std::size_t, std::set<std::string>> texts;
  for (const auto* row : rows) {
    const auto cells = split_cells(row->text, layout.form.delimiter);
    for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
      if (layout.kinds[j] == cell_kind::text) {
        texts[j].insert(cell_at(cells, j));
      }
    }
  }
  for (const auto& [j, cells] : texts) {
    const bool of_words =
        !cell_at(layout.names, j).empty() &&
        cells.rbegin()->find_first_not_of("0123456789.,+-eE ()[]{}<>=*") != std::string::npos;
    if ((cells.size() > 1 || rows.size() == 1) && !of_words &&
        std::ranges::all_of(cells, hides_number)) {
      fail<file_error>(file_place(source, rows.back()->number), coded("numbers_in_text"),
                       ": column ", j + 1, " has numbers that touch punctuation, as in '",
                       cells.rbegin()->substr(0, 60), "'; remove that, or state ",
                       option_named("read_options::delimiter"), " to read the other columns alone");
    }
  }
}

AEROMETRY_INLINE text_layout detect_layout(const std::string& source,
                                           std::span<const text_line> lines,
                                           const read_options& options) {
  text_layout layout;
  if (is_tektronix(lines)) {
    lay_out_tektronix(layout, lines);
    return layout;
  }
  const std::size_t skipped = end_of_marked_header(lines);
  const auto body = lines.subspan(skipped);
  layout.form.delimiter =
      options.delimiter != 0 ? options.delimiter : detect_delimiter(source, body, options.decimal);
  auto data = likely_data(body);
  std::erase_if(data, [&](const text_line* line) {
    const auto cells = split_cells(line->text, layout.form.delimiter);
    return std::none_of(cells.begin(), cells.end(),
                        [](const std::string& cell) { return is_any_number(without_unit(cell)); });
  });
  layout.kinds = column_kinds(data, layout.form.delimiter);
  layout.first_data =
      layout.width() == 0 ? lines.size() : skipped + first_data_finder(body, layout).find();
  if (layout.first_data == lines.size() || data.empty()) {
    // No delimiter helps unless some lines are largely digits.
    const bool has_digits =
        4 * std::ranges::count_if(lines,
                                  [](const text_line& line) {
                                    return 3 * std::ranges::count_if(line.text, is_digit) >
                                           std::ssize(line.text);
                                  }) >
        std::ssize(lines);
    fail<file_error>(file_place(source), ": no rows of numbers were found",
                     lines.empty() ? "; it is empty" : " near its start",
                     !has_digits || options.delimiter != 0
                         ? message()
                         : message(" (see ", option_named("read_options::delimiter"), " and ",
                                   option_named("read_options::skip_lines"), ")"));
  }
  if (layout.kinds.size() > max_record_columns) {
    fail<file_error>(file_place(source), ": it has more than the limit of ", max_record_columns,
                     " columns");
  }
  layout.has_row_names =
      lines[layout.first_data].text.starts_with('"') && layout.kinds[0] != cell_kind::clock;
  header_finder(body.first(layout.first_data - skipped), layout).apply(source);
  if (options.delimiter == 0) {
    refuse_hidden_numbers(source, layout, data);
  }
  find_unit_columns(layout, lines.subspan(layout.first_data));
  if (options.decimal != 0) {
    layout.form = {layout.form.delimiter, options.decimal, true};
  } else {
    detect_decimal(layout.form, source, lines.subspan(layout.first_data));
  }
  return layout;
}

}  // namespace aerometry::detail
