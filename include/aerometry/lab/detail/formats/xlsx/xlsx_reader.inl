#pragma once

#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_reader.hpp>
#include <aerometry/lab/detail/formats/xlsx/sheet_text.hpp>
#include <aerometry/lab/detail/formats/xlsx/xlsx_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <istream>
#include <utility>

namespace aerometry::lab::detail {

/// A table may span this many cells, or ten for each that is filled.
inline constexpr double freely_spanned_cells = 2e7;

/// In a job's workbook, the last sheet tells of the first, and those between hold the budgets.
[[nodiscard]] inline bool is_of_a_job(const workbook& book) {
  return book.sheets.front().name == "table" && book.sheets.back().name == "about";
}

AEROMETRY_INLINE record xlsx_reader::read() {
  const auto bang = options_.range.rfind('!');
  auto sheet = bang == std::string::npos ? options_.sheet : options_.range.substr(0, bang);
  if (bang != std::string::npos && sheet.size() > 2 && sheet.starts_with('\'') &&
      sheet.ends_with('\'')) {
    sheet = replaced(sheet.substr(1, sheet.size() - 2), "''", "'");
  }
  if (sheet.empty() && is_of_a_job(book_)) {
    sheet = "table";
  }
  const auto range = cell_range::parse(options_.range.substr(bang + 1));
  if (!range && !options_.range.empty()) {
    fail<file_error>(file_place(archive_.source()), ": '", options_.range,
                     "' is no range of cells; write one as B3:F40, B:F or Sheet1!B3:F40");
  }
  const std::size_t only = sheet.empty() ? 0 : index_of(sheet);
  for (std::size_t i = 0; i < book_.sheets.size(); ++i) {
    if (sheet.empty() || i == only) {
      survey(i);
    }
  }
  const auto chosen = choose(range);
  if (loaded_ != chosen.sheet) {
    grid_ = load(chosen.sheet);
  }
  auto result = read_table(chosen);
  report_others(chosen, range.has_value(), result);
  for (std::size_t i = 0; !sheet.empty() && i < book_.sheets.size(); ++i) {
    if (i != only) {
      result.left_out.push_back({book_.sheets[i].name, "another sheet"});
    }
  }
  return result;
}

AEROMETRY_INLINE std::size_t xlsx_reader::index_of(const std::string& sheet) const {
  std::string names;
  for (std::size_t i = 0; i < book_.sheets.size(); ++i) {
    if (book_.sheets[i].name == sheet) {
      return i;
    }
    names += names.size() < 1000 ? text(i > 0 ? ", '" : "'", book_.sheets[i].name, "'") : "";
  }
  for (std::size_t i = 0; i < book_.sheets.size(); ++i) {
    if (folded(book_.sheets[i].name) == folded(sheet) || std::to_string(i + 1) == sheet) {
      return i;
    }
  }
  fail<file_error>(file_place(archive_.source()), ": it has no sheet '", sheet, "'; there are ",
                   names);
}

AEROMETRY_INLINE sheet_grid xlsx_reader::load(std::size_t sheet) {
  auto part = archive_.open(book_.sheets[sheet].part);
  part.progress = options_.progress;
  return sheet_reader(book_).read(std::move(part));
}

AEROMETRY_INLINE void xlsx_reader::survey(std::size_t sheet) {
  auto grid = load(sheet);
  int best = 0;
  for (const auto& block : numeric_blocks(grid)) {
    best = std::max(best, standing(blocks_.emplace_back(placed_block{sheet, block})));
  }
  if (best > loaded_standing_) {
    loaded_standing_ = best;
    loaded_ = sheet;
    grid_ = std::move(grid);
  }
}

AEROMETRY_INLINE xlsx_reader::placed_block xlsx_reader::choose(
    const std::optional<cell_range>& range) const {
  std::vector<placed_block> choices;
  for (const auto& each : blocks_) {
    if (!range || each.block.range.overlaps(*range)) {
      choices.push_back(each);
    }
  }
  if (choices.empty()) {
    fail<file_error>(file_place(archive_.source()), ": it has no numbers",
                     range                    ? text(" in ", options_.range)
                     : options_.sheet.empty() ? ""
                                              : text(" on the sheet '", options_.sheet, "'"));
  }
  const int best = standing(*std::max_element(
      choices.begin(), choices.end(),
      [this](const auto& a, const auto& b) { return standing(a) < standing(b); }));
  std::erase_if(choices, [&](const placed_block& each) { return standing(each) < best; });
  auto chosen = choices[0];
  if (range ? choices.back().sheet != chosen.sheet : choices.size() > 1) {
    std::string names;
    for (const auto& each : choices) {
      names += names.size() < 1000    ? text(names.empty() ? "" : ", ", name_of(each))
               : names.ends_with('.') ? ""
                                      : ", ...";
    }
    fail<file_error>(file_place(archive_.source()), ": it has ", choices.size(), " tables: ", names,
                     "; choose with ", option_named("read_options::sheet"), " or ",
                     option_named("read_options::range"));
  }
  chosen.block.range = range.value_or(chosen.block.range);
  return chosen;
}

AEROMETRY_INLINE cell_range xlsx_reader::filled_part(const cell_range& range,
                                                     const std::string& source,
                                                     diagnostic_list& warnings) const {
  cell_range filled{sheet_rows, sheet_columns, 0, 0};
  std::string unsaved;
  for (const auto& run : grid_.runs) {
    if (run.range().overlaps(range)) {
      filled = filled.joined(run.range().within(range));
      if (run.kind == sheet_cell::unsaved_formula && unsaved.empty()) {
        unsaved = cell_place{run.row, std::max(run.column, range.left)}.name();
        warnings.add(warning(
            "formulas_unsaved", file_place(source), ": formulas from ", unsaved,
            " on have no saved value; open the workbook in a spreadsheet program and save it."));
      }
    }
  }
  if (filled.bottom == 0) {
    fail<file_error>(file_place(source), ": it has no numbers in ", range.name());
  }
  for (const auto& each : grid_.merged) {
    filled.bottom = each.overlaps(filled)
                        ? std::max(filled.bottom, std::min(each.bottom, range.bottom))
                        : filled.bottom;
  }
  const double spanned = (filled.bottom - filled.top + 1.0) * (filled.right - filled.left + 1.0);
  if (spanned > std::max(freely_spanned_cells, 10 * static_cast<double>(grid_.values.size()))) {
    fail<file_error>(file_place(source), ": ", filled.name(),
                     " is nearly empty and over the limit of ", freely_spanned_cells,
                     " cells; choose a part with ", option_named("read_options::range"));
  }
  return filled;
}

AEROMETRY_INLINE std::vector<text_line> xlsx_reader::settings_for(std::size_t sheet,
                                                                  const cell_range& table) const {
  const bool alone = std::none_of(blocks_.begin(), blocks_.end(), [&](const placed_block& each) {
    return each.sheet == sheet && each.block.is_table() && !each.block.range.overlaps(table);
  });
  auto lines = rows_as_comments(book_, grid_, [&](const cell_range& cells) {
    return alone ? !cells.overlaps(table) : cells.top < table.top && cells.shares_columns(table);
  });
  std::reverse(lines.begin(), std::find_if(lines.begin(), lines.end(), [&](const text_line& line) {
                 return line.number >= table.top;
               }));
  return lines;
}

AEROMETRY_INLINE record xlsx_reader::read_table(const placed_block& chosen) {
  const auto source = text(archive_.source(), ", sheet '", book_.sheets[chosen.sheet].name, "'");
  diagnostic_list warnings;
  const auto range = filled_part(chosen.block.range, source, warnings);
  auto options = options_;
  options.delimiter = '\t';
  sheet_origin origin{range.top - 1, settings_for(chosen.sheet, range)};
  if (chosen.sheet == 0 && is_of_a_job(book_)) {
    const auto about = load(book_.sheets.size() - 1);
    for (std::size_t k = 0; k < about.runs.size(); ++k) {
      const auto line =
          about.runs[k].kind == sheet_cell::text
              ? std::string_view(book_.texts[static_cast<std::size_t>(about.values[k])])
              : "";
      if (constexpr std::string_view label = "units: "; line.starts_with(label)) {
        origin.units = split_cells(line.substr(label.size()), ',');
      }
    }
  }
  std::vector<std::string> hidden;
  for (const auto row : grid_.hidden_rows) {
    if (row >= range.top && row <= range.bottom) {
      hidden.push_back(text("row ", row));
    }
  }
  sheet_text cells(book_, std::move(grid_), range, options.decimal == ',' ? ',' : '.');
  std::istream in(&cells);
  try {
    auto result = text_record_reader(in, source, options, std::move(origin)).read(0);
    if (!hidden.empty()) {
      warnings.add(
          warning("hidden_rows_read", file_place(source), ": ", hidden.size(),
                  " row(s) are hidden, by a filter or by hand, and are read like the others: ",
                  listed(hidden, 5), ". Delete them to leave them out."));
    }
    warnings.merge(result.warnings);
    result.warnings = warnings;
    return result;
  } catch (const file_error&) {
    if (warnings.empty()) {
      throw;
    }
    throw file_error(warnings.diagnostics()[0]);
  }
}

AEROMETRY_INLINE void xlsx_reader::report_others(const placed_block& chosen, bool by_hand,
                                                 record& result) const {
  std::string doubtful;
  for (const auto& each : blocks_) {
    const auto& block = each.block;
    if (each.sheet == chosen.sheet && block.range.overlaps(chosen.block.range)) {
      continue;
    }
    result.left_out.push_back(
        {name_of(each), block.is_settings()               ? "a list of names and values"
                        : !block.is_table()               ? "a few numbers apart from the table"
                        : book_.sheets[each.sheet].hidden ? "a table on a hidden sheet"
                                                          : "another table"});
    if (!by_hand && !block.is_settings() && doubtful.size() < 200) {
      doubtful += text(doubtful.empty() ? "" : ", ", name_of(each));
    }
  }
  if (!doubtful.empty()) {
    result.warnings.add(warning("tables_left_out", file_place(archive_.source()), ": ",
                                name_of(chosen), " is read, and not the numbers in ", doubtful,
                                " (see ", option_named("read_options::range"), ")."));
  }
}

}  // namespace aerometry::lab::detail
