#pragma once

#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/detail/text/header_row.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/last_line.hpp>
#include <aerometry/io/detail/text/layout_detection.hpp>
#include <aerometry/io/detail/text/text_preamble.hpp>
#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <iterator>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE text_record_reader::text_record_reader(std::istream& in, const std::string& source,
                                                        const read_options& options,
                                                        std::optional<sheet_origin> sheet)
    : lines_(in, source, options, sheet ? sheet->rows_above : 0),
      options_(options),
      raw_{.source = source, .pool = block_pool(options.stream_above)},
      sheet_(std::move(sheet)) {
  require(options.decimal == 0 || options.decimal == '.' || options.decimal == ',',
          "the decimal mark must be a point or a comma");
}

AEROMETRY_INLINE record text_record_reader::read(std::size_t size) {
  const auto head = lines_.read_head(max_preamble_lines);
  layout_ = detect_layout(raw_.source, head, options_);
  read_preamble(std::span(head).first(layout_.first_data));
  make_columns();
  const auto rows = std::span(head).subspan(layout_.first_data);
  const bool head_is_all = lines_.is_unended();
  for (const auto& [content, number] : rows) {
    head_is_all&& number == head.back().number
        ? read_unended_row(content, number, rows.first(rows.size() - 1))
        : read_row(content, number);
  }
  for (std::string_view line; lines_.next(line);) {
    lines_.is_unended() ? read_unended_row(line, lines_.number(), rows)
                        : read_row(line, lines_.number());
    if (options_.progress && size > 0 && lines_.number() % 4096 == 0) {
      options_.progress(static_cast<double>(lines_.bytes_read()) / static_cast<double>(size));
    }
  }
  report_rows();
  report_columns();
  keep_mixed_columns();
  raw_.place = [this](std::size_t row) {
    const auto& [first_row, first_line] = *std::prev(line_of_row_.upper_bound(row));
    return place(first_line + row - first_row);
  };
  return build_record(std::move(raw_), options_);
}

AEROMETRY_INLINE void text_record_reader::read_preamble(std::span<const text_line> above) {
  std::vector<text_line> settings(above.begin(), above.end());
  if (sheet_) {
    settings.insert(settings.end(), sheet_->settings.begin(), sheet_->settings.end());
  }
  const text_preamble preamble(settings, layout_);
  preamble.complete(layout_);
  if (sheet_ && sheet_->units.size() == layout_.kinds.size()) {
    layout_.units = sheet_->units;
  }
  if (!options_.rate) {
    preamble.give_rate(raw_);
  }
  raw_.start_time = preamble.start_time(raw_.source);
  segments_ = {above, layout_.form.delimiter};
  segments_.judge_timing(raw_);
  for (auto* cells : {&layout_.names, &layout_.units}) {
    std::ranges::transform(*cells, cells->begin(), [&](const auto& cell) {
      return is_labview(above) ? labview_unescaped(cell) : cell;
    });
  }
  for (const auto& line : above) {
    header_lines_.insert(line.text);
  }
  report_preamble(above);
  if (options_.channels_in == channel_layout::rows) {
    raw_.warnings.add(warning("option_unused", about("channels_in"), file_place(raw_.source), ": ",
                              option_named("read_options::channels_in"),
                              " is only for arrays; the columns are read as channels."));
  }
}

AEROMETRY_INLINE void text_record_reader::report_preamble(std::span<const text_line> above) {
  std::vector<std::pair<std::size_t, std::size_t>> runs;
  bool goes_on = false;
  std::size_t numeric = 0;
  for (const auto& [content, number] : above) {
    const auto cells = split_cells(content, layout_.form.delimiter);
    note_commented_row({content, number});
    const auto numbers = std::ranges::count_if(cells, is_any_number);
    numeric = numbers >= 2 && is_any_number(cells[0]) && !comment_of(content) ? numeric + 1 : 0;
    if (numeric == 2) {
      warn_at(number - 1, coded("numbers_above_left_out"),
              "the numbers here do not fit the columns of the data below, and are left out.");
    }
    if (layout_.used_lines.contains(number)) {
      goes_on = false;
    } else if (!is_blank(content) && !comment_of(content)) {
      (std::exchange(goes_on, true) ? runs.back() : runs.emplace_back(number, 0)).second = number;
    }
  }
  for (const auto& [first, last] : runs) {
    raw_.left_out.push_back(
        {last > first ? text(sheet_ ? "rows " : "lines ", first, " to ", last) : place(first),
         "above the data, and neither the names nor the units"});
  }
}

AEROMETRY_INLINE std::string text_record_reader::heading_of(std::size_t column) const {
  const auto name = replaced(replaced(cell_at(layout_.names, column), "（", "("), "）", ")");
  return name.empty() ? text("column ", column + 1) : name;
}

AEROMETRY_INLINE void text_record_reader::make_columns() {
  for (std::size_t j = 0; j < layout_.kinds.size(); ++j) {
    if (!layout_.is_read(j)) {
      if (options_.keep_text && !cell_at(layout_.names, j).empty()) {
        raw_.texts.push_back({heading_of(j)});
        text_positions_.push_back(j);
      }
      continue;
    }
    const auto& written = cell_at(layout_.units, j);
    // Some files put the position of a tap in place of its unit.
    const auto unit_text = written != "1" && is_any_number(written) ? "" : written;
    raw_column column{describe_channel(heading_of(j), unit_text)};
    if (const auto alone = is_unit(unit_text) ? describe_channel(heading_of(j), "") : channel();
        alone.source == unit_source::stated && !overruled_unit(alone, unit_text).empty()) {
      raw_.warnings.add(warning("units_differ", file_place(raw_.source), ": '",
                                naming(heading_of(j)), "' stands above the unit ", unit_text,
                                ", which is used."));
    }
    column.named = !cell_at(layout_.names, j).empty();
    column.position = j;
    if (layout_.kinds[j] == cell_kind::clock) {
      column.role = column_role::clock;
    } else if (unit_text == "Sequence") {
      column.role = column_role::counter;
    }
    cells_.emplace_back(layout_, j, column.description.unit);
    raw_.columns.push_back(std::move(column));
  }
  raw_.first_column_may_be_time = true;
  row_.resize(raw_.columns.size());
  stray_numbers_.resize(layout_.kinds.size());
  plain_ = layout_.form.decimal == '.' && layout_.width() == raw_.columns.size() &&
           std::all_of(cells_.begin(), cells_.end(),
                       [](const cell_reader& each) { return each.is_plain(); });
}

AEROMETRY_INLINE bool text_record_reader::parse_plain_row(std::string_view line) {
  const char* at = line.data();
  const char* const end = at + line.size();
  const char delimiter = layout_.form.delimiter;
  for (double& value : row_) {
    while (at != end && *at == ' ') {
      ++at;
    }
    const char* const stop = parse_decimal(at, end, value);
    if (stop == nullptr || (stop != end && *stop != delimiter)) {
      return false;
    }
    at = stop == end ? end : stop + 1;
  }
  return at == end;
}

AEROMETRY_INLINE bool text_record_reader::parse_any_row(const text_line& line) {
  const auto& cells = row_cells_ = split_cells(line.text, layout_.form.delimiter);
  std::optional<std::size_t> bad;
  std::size_t good = 0;
  bool words = false;
  for (std::size_t k = 0; k < row_.size(); ++k) {
    const auto value = cells_[k].read(cells);
    row_[k] = value.value_or(no_value);
    if (value) {
      ++good;
    } else if (const bool word = !is_missing(cell_at(cells, raw_.columns[k].position));
               !bad || (word && !words)) {
      bad = k;
      words = word;
    }
  }
  if (words && header_lines_.contains(line.text)) {
    return false;  // a repeated header is harmless
  }
  if (good == 0 && words && std::none_of(cells.begin(), cells.end(), [](const std::string& cell) {
        return is_any_number(without_unit(cell));
      })) {
    footer_ = cells == layout_.names ? footer_ : footer_.value_or(line);
    return false;
  }
  if (is_one_of(folded(cells[0]), {"total", "sum", "mean", "average", "total:", "mean:"})) {
    fail_at(line.number, "'", cells[0],
            "' starts a summary, not a row of data; end the record with ",
            option_named("read_options::last_line", text(line.number - 1)));
  }
  if (cells.size() < layout_.width() && bad == 0U && kind_of(cells[0]) == cell_kind::text &&
      layout_.is_read(0)) {
    footer_ = footer_.value_or(line);  // a title, such as "Run 2"
    return false;
  }
  check_other_cells(cells, line.number);
  if (!bad) {
    return true;
  }
  check_bad_cell(*bad, cell_at(cells, raw_.columns[*bad].position), line.number);
  if (layout_.form.delimiter == ' ' && cells.size() < layout_.width() &&
      options_.missing != missing_cells::drop_row) {
    fail_at(line.number, "it has ", cells.size(), " of ", layout_.width(),
            " cells, and spaces do not show which are missing; write NaN for those, or see ",
            option_named("read_options::missing", "drop", "missing_cells::drop_row"));
  }
  for (std::size_t k = 0; k < row_.size() && options_.missing == missing_cells::keep; ++k) {
    if (auto& column = raw_.columns[k]; std::isnan(row_[k]) && column.description.gap.empty()) {
      column.description.gap = missing_cell(k, cell_at(cells, column.position), line.number);
    }
  }
  for (std::size_t k = 0;
       k < row_.size() && options_.keep_text && options_.missing == missing_cells::keep; ++k) {
    if (const auto& cell = cell_at(cells, raw_.columns[k].position);
        std::isnan(row_[k]) && !is_missing(cell)) {
      words_among_numbers_[k][rows_] = cell;
    }
  }
  dropped_ += options_.missing == missing_cells::drop_row ? 1U : 0U;
  return options_.missing != missing_cells::drop_row;
}

AEROMETRY_INLINE void text_record_reader::check_bad_cell(std::size_t k, const std::string& cell,
                                                         std::size_t number) const {
  const auto& name = raw_.columns[k].description.name;
  const auto digits = without_unit(cell);
  if (is_any_number(digits) && !layout_.form.number(digits)) {
    fail_at(number, "'", cell, "' in column '", name,
            "' is ambiguous among numbers with a decimal ",
            layout_.form.decimal == '.' ? "point" : "comma", "; settle it with ",
            option_named("read_options::decimal"));
  }
  if (options_.missing != missing_cells::refuse) {
    return;
  }
  if (footer_) {
    refuse_interruption(*footer_);
  }
  if (is_any_number(digits) && raw_.columns[k].role != column_role::clock) {
    fail_at(number, "'", cell, "' in column '", name, "' is not in the unit of the other rows",
            cells_[k].unit().empty() ? ", which give none" : text(", ", cells_[k].unit()));
  }
  fail<file_error>(missing_cell(k, cell, number));
}

AEROMETRY_INLINE diagnostic text_record_reader::missing_cell(std::size_t k, const std::string& cell,
                                                             std::size_t number) const {
  const auto& name = raw_.columns[k].description.name;
  return message(
      whole_place(number), coded(is_missing(cell) ? "missing_cell" : "not_a_number"), "column '",
      naming(name), "' ",
      cell.empty() ? "has a missing cell" : text("holds '", cell.substr(0, 40), "', not a number"),
      "; ", advice_on_missing_cell(), ", and ", option_named("read_options::last_line"),
      " ends the record");
}

AEROMETRY_INLINE diagnostic text_record_reader::advice_on_missing_cell() const {
  const bool series =
      raw_.rate || options_.rate ||
      std::any_of(raw_.columns.begin(), raw_.columns.end(), [](const raw_column& column) {
        return column.role != column_role::clock && is_time_heading(column.description.heading);
      });
  return series ? message("see ",
                          option_named("read_options::missing", "interpolate",
                                       "missing_cells::interpolate"),
                          ", which fills it")
                : message("see ",
                          option_named("read_options::missing", "interpolate",
                                       "missing_cells::interpolate"),
                          " for a time series, or ",
                          option_named("read_options::missing", "drop", "missing_cells::drop_row"),
                          " for a table of separate points");
}

AEROMETRY_INLINE void text_record_reader::refuse_interruption(const text_line& line) const {
  fail_at(line.number, "'", trimmed(line.text.substr(0, 40)),
          "' interrupts the numbers; read the part above with ",
          option_named("read_options::last_line", text(line.number - 1)),
          ", or the part below, under its own header if it has one, with ",
          option_named("read_options::skip_lines", text(line.number - 1)));
}

AEROMETRY_INLINE void text_record_reader::check_other_cells(const cell_list& cells,
                                                            std::size_t number) {
  for (std::size_t j = 0; j < cells.size() && !cells[j].starts_with('#'); ++j) {
    if ((j < layout_.kinds.size() &&
         (layout_.is_read(j) || layout_.kinds[j] == cell_kind::settings)) ||
        !is_any_number(cells[j])) {
      continue;
    }
    if (!sheet_ && (j >= layout_.kinds.size() ||
                    (layout_.kinds[j] == cell_kind::empty && cell_at(layout_.names, j).empty()))) {
      fail_at(number, "it has a number in column ", j + 1, ", where the other rows have none; see ",
              option_named("read_options::delimiter"), " and ",
              option_named("read_options::decimal"));
    }
    stray_numbers_.resize(std::max(stray_numbers_.size(), j + 1));
    stray_numbers_[j] = stray_numbers_[j] == 0 ? number : stray_numbers_[j];
  }
}

AEROMETRY_INLINE void text_record_reader::read_row(std::string_view bytes, std::size_t number) {
  row_cells_.clear();
  if (segments_.is_unclosed() || !(plain_ && parse_plain_row(bytes))) {
    const text_line line{as_utf8(bytes), number};
    if (is_blank(line.text)) {
      blank_ = blank_ == 0 ? number : blank_;
      return;
    }
    if (segments_.take(line, rows_, raw_)) {
      blank_ = 0;
      return;
    }
    note_commented_row(line);
    if (comment_of(line.text) || !parse_any_row(line)) {
      return;
    }
  }
  if (footer_) [[unlikely]] {
    if (options_.missing == missing_cells::refuse) {
      refuse_interruption(*footer_);
    }
    ++dropped_;
    footer_.reset();
  }
  if (number != previous_line_ + 1 || rows_ == 0) [[unlikely]] {
    line_of_row_[rows_] = number;
    inner_blank_ = inner_blank_ == 0 ? blank_ : inner_blank_;
  }
  previous_line_ = number;
  if (++rows_ * row_.size() > max_record_values) {
    fail_at(number, "the record is over the limit of ", max_record_values, " values");
  }
  for (std::size_t k = 0; k < row_.size(); ++k) {
    raw_.columns[k].values.push_back(row_[k], raw_.pool);
  }
  for (std::size_t k = 0; k < text_positions_.size(); ++k) {
    raw_.texts[k].cells.push_back(cell_at(row_cells_, text_positions_[k]));
  }
}

AEROMETRY_INLINE void text_record_reader::read_unended_row(std::string_view bytes,
                                                           std::size_t number,
                                                           std::span<const text_line> head) {
  const auto state = judge_last_line(as_utf8(bytes), head, layout_, raw_);
  if (state != last_line_state::cut) {
    read_row(bytes, number);
  } else {
    raw_.left_out.push_back({place(number), "cut short"});
  }
  if (state != last_line_state::whole) {
    warn_at(
        number, coded("last_line_cut"),
        "the last line has no line end and is shorter than the others, as if it were cut short. ",
        state == last_line_state::cut
            ? message("It is left out; if it is whole, end it.")
            : message("It is read; ", option_named("read_options::last_line", text(number - 1)),
                      " leaves it out."));
  }
}

AEROMETRY_INLINE void text_record_reader::note_commented_row(const text_line& line) {
  constexpr std::size_t most_listed = 1000;
  if (!comment_of(line.text) || layout_.width() < 2 || raw_.left_out.size() >= most_listed) {
    return;
  }
  const auto cells = split_cells(line.text, layout_.form.delimiter);
  if (cells.size() == layout_.kinds.size() && is_any_number(cells[layout_.width() - 1]) &&
      (layout_.form.delimiter != ' ' || cells[0].size() > 1)) {
    raw_.left_out.push_back({place(line.number), "a row that starts as a comment does"});
  }
}

AEROMETRY_INLINE void text_record_reader::keep_mixed_columns() {
  for (const auto& [k, words] : words_among_numbers_) {
    const auto& values = raw_.columns[k].values;
    auto& cells = raw_.texts.emplace_back(text_column{raw_.columns[k].description.name}).cells;
    for (std::size_t row = 0; row < rows_; ++row) {
      cells.push_back(words.contains(row)       ? words.at(row)
                      : std::isnan(values[row]) ? ""
                                                : format_exact(values[row]));
    }
  }
}

AEROMETRY_INLINE void text_record_reader::report_rows() {
  if (segments_.is_unclosed()) {
    fail_at(lines_.number(), "it ends inside the header of a segment");
  }
  for (const std::size_t line : layout_.labelled_lines) {
    warn_at(line, coded("row_taken_as_header"),
            "it does not start with a number, and is taken as part of the header.");
  }
  if (footer_) {
    warn_at(footer_->number, coded("footer_left_out"),
            "the text from here to the end is left out.");
  }
  if (inner_blank_ != 0 && (row_.size() == 1 || sheet_)) {
    warn_at(inner_blank_, coded("blank_rows_skipped"), "blank rows are skipped; ",
            row_.size() == 1 ? "in a single column they may be missing samples."
                             : "the table is taken to go on below them.");
  }
  if (dropped_ > 0) {
    raw_.warnings.add(warning(
        "rows_dropped", file_place(raw_.source), ": ", dropped_, " incomplete row(s) were dropped",
        raw_.rate || options_.rate ? ", which brings the later samples forward." : "."));
  }
}

AEROMETRY_INLINE void text_record_reader::report_columns() {
  for (std::size_t k = 0; k < cells_.size(); ++k) {
    auto& description = raw_.columns[k].description;
    description.unit = cells_[k].unit();
    if (cells_[k].has_converted()) {
      raw_.warnings.add(warning(
          "units_mixed", file_place(raw_.source), ": the cells of '", naming(description.name),
          "' are in several units, and are converted to ", description.unit, "."));
    }
  }
  for (std::size_t j = 0; j < std::max(stray_numbers_.size(), layout_.names.size()); ++j) {
    const auto kind = j < layout_.kinds.size() ? layout_.kinds[j] : cell_kind::empty;
    const bool named =
        !cell_at(layout_.names, j).empty() && !(j == 0 && is_names_label(layout_.names[0]));
    // In a column that is kept as text, a number is one more label.
    if (j < stray_numbers_.size() && stray_numbers_[j] != 0 &&
        !(options_.keep_text && named && kind == cell_kind::text)) {
      warn_at(stray_numbers_[j], coded("column_left_out"), about(heading_of(j)), "column '",
              heading_of(j), "' has a number here, but is mostly text or empty and is left out.");
      raw_.left_out.push_back({heading_of(j), "mostly text or empty"});
    } else if (kind == cell_kind::empty && named) {
      raw_.left_out.push_back({heading_of(j), "empty"});
      if (!is_one_of(layout_.names[j], {"X_Value", "Comment", "Start", "Increment"})) {
        raw_.warnings.add(warning("column_empty", file_place(raw_.source), ": column '",
                                  naming(heading_of(j)), "' is empty and is left out."));
      }
    } else if (kind == cell_kind::date ||
               (kind == cell_kind::text && !layout_.unit_columns.contains(j) &&
                !(j == 0 && is_names_label(cell_at(layout_.names, 0))))) {
      raw_.left_out.push_back({heading_of(j), kind == cell_kind::date ? "dates" : "text"});
    }
  }
}

}  // namespace aerometry::detail
