#pragma once
// Where the data of a delimited file start, which columns hold numbers, and what they are called.

#include <aerometry/io/detail/dialect.hpp>
#include <aerometry/io/detail/record_builder.hpp>

#include <numeric>
#include <span>
#include <string>
#include <vector>

namespace aerometry::detail {

/// What a cell looks like. `empty` includes marks for a missing value; `clock` is a time of day.
enum class cell_kind { empty, number, clock, date, text };

[[nodiscard]] inline cell_kind kind_of(std::string_view cell) {
  if (is_any_number(cell)) {
    return cell_kind::number;
  }
  if (is_missing(cell)) {
    return cell_kind::empty;
  }
  return parse_time_of_day(cell) ? cell_kind::clock
         : is_date(cell)         ? cell_kind::date
                                 : cell_kind::text;
}

/// All that is learnt from the head of a file, and that the rest is then read by.
struct text_layout {
  dialect form;
  std::size_t first_data = 0;    ///< index into the lines
  std::vector<cell_kind> kinds;  ///< of each column
  cell_list names;               ///< empty if there is no header
  cell_list units;

  /// Whether the column goes into the record. Text, dates and empty columns do not.
  [[nodiscard]] bool is_read(std::size_t column) const {
    return kinds[column] == cell_kind::number || kinds[column] == cell_kind::clock;
  }
};

/// The cell, or an empty one if the line is too short.
[[nodiscard]] inline const std::string& cell_at(const cell_list& cells, std::size_t column) {
  static const std::string none;
  return column < cells.size() ? cells[column] : none;
}

/// The commonest kind in each column, not counting empty cells. A column that fewer than half of
/// the lines reach counts as empty.
[[nodiscard]] inline std::vector<cell_kind> column_kinds(const std::vector<const text_line*>& lines,
                                                         char delimiter) {
  std::vector<std::array<std::size_t, 5>> counts;
  for (const auto* line : lines) {
    const auto cells = split_cells(line->text, delimiter);
    counts.resize(std::max(counts.size(), cells.size()));
    for (std::size_t j = 0; j < cells.size(); ++j) {
      // Accountants write -2.5 as (2.5) or 2.5-. Such cells count as numbers here, so that the
      // reader later refuses them by name, instead of dropping the whole column as text.
      const auto bare =
          unbracketed(cells[j]).value_or(cells[j].substr(0, cells[j].find_last_not_of('-') + 1));
      ++counts[j][static_cast<std::size_t>(kind_of(bare))];
    }
  }
  std::vector<cell_kind> kinds;
  for (const auto& count : counts) {
    const auto* const most = std::max_element(count.begin() + 1, count.end());
    const bool reached =
        2 * std::accumulate(count.begin(), count.end(), std::size_t{0}) >= lines.size();
    kinds.push_back(*most > 0 && reached ? static_cast<cell_kind>(most - count.begin())
                                         : cell_kind::empty);
  }
  return kinds;
}

/// Counts what a line holds in the columns that are read: the expected kind (`numbers`), nothing
/// (`gaps`) or something else (`words`). Data have only numbers, and a header mostly words.
struct row_match {
  std::size_t numbers = 0;
  std::size_t gaps = 0;
  std::size_t words = 0;

  row_match(const cell_list& cells, const text_layout& layout) {
    for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
      if (layout.is_read(j)) {
        const auto kind = kind_of(cell_at(cells, j));
        ++(kind == layout.kinds[j] ? numbers : kind == cell_kind::empty ? gaps : words);
      }
    }
  }
};

/// The cells of a header line. With spaces as delimiter, a name may itself hold spaces, which gives
/// too many cells. Then a bracketed unit is joined to the name before it ("p (Pa)"); failing that,
/// only two or more spaces part names. If neither fits the columns, there are no cells.
[[nodiscard]] inline cell_list header_cells(std::string_view line, const text_layout& layout) {
  auto cells = split_cells(line, layout.form.delimiter);
  if (layout.form.delimiter != ' ' || cells.size() == layout.kinds.size()) {
    return cells;
  }
  cell_list joined;
  for (const auto& cell : cells) {
    if (!joined.empty() && unbracketed(cell)) {
      joined.back() += " " + cell;
    } else {
      joined.push_back(cell);
    }
  }
  if (joined.size() != layout.kinds.size()) {
    joined = split_cells(replaced(trimmed(line), "  ", "\t"), '\t');
    std::erase(joined, "");
  }
  return joined.size() == layout.kinds.size() ? joined : cell_list{};
}

/// Whether the cells name every column of numbers, except perhaps the first.
[[nodiscard]] inline bool names_all(const cell_list& cells, const text_layout& layout) {
  bool any = false;
  for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
    if (layout.is_read(j) && cell_at(cells, j).empty() && j > 0) {
      return false;
    }
    any = any || (layout.is_read(j) && !cell_at(cells, j).empty());
  }
  return any;
}

/// Whether at least half of the filled cells above numbers are known units, or are in brackets.
[[nodiscard]] inline bool is_units_row(const cell_list& cells, const text_layout& layout) {
  int balance = 0;
  bool any = false;
  for (std::size_t j = 0; j < std::min(cells.size(), layout.kinds.size()); ++j) {
    if (layout.is_read(j) && !cells[j].empty()) {
      const bool known = unbracketed(cells[j]) || (is_unit_like(cells[j]) && cells[j] != "1");
      balance += known ? 1 : -1;
      any = any || known;
    }
  }
  return any && balance >= 0;
}

/// The index of the first line of data, or the number of lines if there is none.
///
/// That is mostly the first complete row, which has a number in every column that is read. Two
/// cases need more care:
/// - Incomplete rows just before it are data too. Skipping them as titles would lose samples in
///   silence, so the data start there, and the reader reports the gaps.
/// - A complete row that begins with text may be a setting, such as "Rate,1000". It counts as data
///   only if no header follows it in the first half of the lines.
[[nodiscard]] inline std::size_t find_first_data(std::span<const text_line> lines,
                                                 const text_layout& layout) {
  std::optional<std::size_t> damaged;
  // The first complete row that begins with text, while it may still prove to be a setting.
  std::optional<std::size_t> labelled;
  // Whether the last line of words had about one name for each column.
  bool below_header = false;
  // A line with no numbers at all is a row only below a header, or in a file of one column.
  const auto is_row_of_gaps = [&](std::size_t i, const cell_list& cells) {
    return i > 0 && (layout.kinds.size() == 1 || below_header) &&
           cells.size() >= layout.kinds.size() && !is_units_row(cells, layout);
  };
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (is_blank(lines[i].text) || comment_of(lines[i].text)) {
      continue;
    }
    const auto cells = split_cells(lines[i].text, layout.form.delimiter);
    const row_match match(cells, layout);
    if (match.numbers > 0 && match.gaps + match.words == 0) {
      if (layout.is_read(0) || kind_of(cells[0]) != cell_kind::text || below_header) {
        return labelled.value_or(damaged.value_or(i));
      }
      labelled = labelled.value_or(damaged.value_or(i));
    } else if (match.numbers > 0 ? match.words == 0 || below_header
                                 : match.words == 0 && is_row_of_gaps(i, cells)) {
      damaged = damaged.value_or(i);
    } else if (match.words > 0) {
      damaged.reset();
      below_header =
          match.numbers == 0 && match.gaps <= 1 && layout.kinds.size() > 1 &&
          cells.size() >= layout.kinds.size() - (layout.kinds.back() == cell_kind::empty ? 1 : 0);
      labelled = below_header && 2 * i < lines.size() ? std::nullopt : labelled;
    }
  }
  return labelled.value_or(damaged.value_or(lines.size()));
}

/// Takes the names, and any units, from the lines just above the data. In order of preference they
/// are a line of names over a line of units, a line of names, or a comment directly above the data
/// that has a cell for each column. Throws if a header has too few names for the columns.
inline void find_header(text_layout& layout, const std::string& source,
                        std::span<const text_line> lines) {
  // The nearest two lines that are neither blank nor comments, nearest first, and their cells.
  std::vector<const text_line*> plain;
  std::vector<cell_list> above;
  cell_list commented;
  for (std::size_t i = layout.first_data; i-- > 0 && plain.size() < 2;) {
    if (const auto comment = comment_of(lines[i].text)) {
      auto cells = header_cells(*comment, layout);
      if (i + 1 == layout.first_data && cells.size() == layout.kinds.size() &&
          row_match(cells, layout).numbers == 0 && (cells.size() > 1 || !contains(*comment, " "))) {
        commented = std::move(cells);
      }
    } else if (!is_blank(lines[i].text)) {
      plain.push_back(&lines[i]);
      above.push_back(header_cells(lines[i].text, layout));
    }
  }
  if (above.size() == 2 && is_units_row(above[0], layout) && names_all(above[1], layout) &&
      row_match(above[1], layout).words > 0) {
    layout.names = above[1];
    for (const auto& cell : above[0]) {
      layout.units.push_back(unbracketed(cell).value_or(cell));
    }
    return;
  }
  if (!above.empty()) {
    const row_match match(above[0], layout);
    // A line such as "rate = 1000" or "Date: today" is no header, even above a single column.
    const bool setting = contains(plain[0]->text, "=") || contains(plain[0]->text, ": ");
    if (match.words > 0 &&
        (names_all(above[0], layout) ||
         (above[0].size() >= layout.kinds.size() && match.words > 1)) &&
        !(setting && above[0].size() == 1)) {
      layout.names = above[0];
      return;
    }
    if (match.words > 1 && match.numbers == 0 && !setting &&
        above[0].size() < layout.kinds.size()) {
      fail<file_error>(
          source, ", line ", plain[0]->number, ": the header has ", above[0].size(), " names for ",
          layout.kinds.size(),
          " columns; see read_options::delimiter, or leave it out with read_options::skip_lines = ",
          plain[0]->number);
    }
  }
  layout.names = commented;
}

/// The number of lines to pass over in a LabVIEW file, whose settings could pass for data: those
/// before its line of column names, which starts with X_Value. It is 0 for other files.
[[nodiscard]] inline std::size_t end_of_marked_header(std::span<const text_line> lines) {
  const bool labview = !lines.empty() && lines[0].text.starts_with("LabVIEW Measurement");
  for (std::size_t i = 0; i < lines.size() && labview; ++i) {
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
  layout.kinds.assign(width, cell_kind::text);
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

/// Judges the first lines of a file: the delimiter, then the kind of each column, the start of the
/// data, the header and the decimal mark. Each step relies on those before it.
[[nodiscard]] inline text_layout detect_layout(const std::string& source,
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
    return std::none_of(cells.begin(), cells.end(), is_any_number);
  });
  layout.kinds = column_kinds(data, layout.form.delimiter);
  layout.first_data = skipped + find_first_data(body, layout);
  if (layout.first_data == lines.size() || data.empty()) {
    fail<file_error>(source, ": no rows of numbers were found",
                     lines.empty() ? "; it is empty" : " near its start",
                     " (see read_options::delimiter and read_options::skip_lines)");
  }
  if (layout.kinds.size() > max_record_columns) {
    fail<file_error>(source, ": it has more than the limit of ", max_record_columns, " columns");
  }
  find_header(layout, source, lines);
  if (options.decimal != 0) {
    layout.form = {layout.form.delimiter, options.decimal, true};
  } else {
    detect_decimal(layout.form, source, lines.subspan(layout.first_data));
  }
  return layout;
}

}  // namespace aerometry::detail
