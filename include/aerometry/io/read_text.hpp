#pragma once
// Reads delimited text. The layout is judged from the first lines; every later row must keep to
// it, or the reader stops and names the line.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record_builder.hpp>
#include <aerometry/io/detail/text_layout.hpp>
#include <aerometry/io/detail/text_preamble.hpp>
#include <aerometry/io/line_reader.hpp>

#include <istream>
#include <map>
#include <string>
#include <vector>

namespace aerometry {

/// The data must be well under way within this many lines.
inline constexpr std::size_t max_preamble_lines = 2000;

namespace detail {

class text_record_reader {
 public:
  text_record_reader(std::istream& in, const std::string& source, const read_options& options)
      : lines_(in, source), options_(options), raw_{source} {
    require(options.decimal == 0 || options.decimal == '.' || options.decimal == ',',
            "the decimal mark must be a point or a comma");
  }

  /// `size` is the file's in bytes, or 0 if unknown; it serves the progress report.
  [[nodiscard]] record read(std::size_t size) {
    const auto head = read_head();
    layout_ = detect_layout(raw_.source, head, options_);
    const text_preamble preamble(head, layout_);
    preamble.complete(layout_);
    if (!options_.rate) {
      raw_.rate = preamble.rate(raw_.source);
    }
    raw_.start_time = preamble.start_time(raw_.source);
    make_columns();
    for (std::size_t i = layout_.first_data; i < head.size(); ++i) {
      read_row(head[i].text, head[i].number);
    }
    for (std::string_view line; next_line(line);) {
      read_row(line, lines_.line_number());
      if (options_.progress && size > 0 && lines_.line_number() % 4096 == 0) {
        options_.progress(static_cast<double>(lines_.bytes_read()) / static_cast<double>(size));
      }
    }
    add_closing_warnings();
    raw_.place = [this](std::size_t row) {
      const auto& [first_row, first_line] = *std::prev(line_of_row_.upper_bound(row));
      return text("line ", first_line + row - first_row);
    };
    return build_record(std::move(raw_), options_);
  }

 private:
  template <class... Parts>
  [[noreturn]] void fail_at(std::size_t line, const Parts&... parts) const {
    fail<file_error>(raw_.source, ", line ", line, ": ", parts...);
  }

  [[nodiscard]] static bool ends_inside_quotes(std::string_view line) {
    if (!contains(line, "\"") || comment_of(line)) {
      return false;
    }
    bool inside = false;
    for (std::size_t i = 0; i < line.size(); ++i) {
      // Only a quote at the start of a cell opens one: 0.5" is a size in inches.
      if (line[i] == '"' && (inside || i == 0 || contains(",;\t|\"", line.substr(i - 1, 1)))) {
        inside = !inside;
      }
    }
    return inside;
  }

  /// The next line, joined with those that a quoted cell runs on into.
  [[nodiscard]] bool next_line(std::string_view& line) {
    if (lines_.line_number() >= options_.last_line.value_or(SIZE_MAX) || !lines_.next(line)) {
      return false;
    }
    if (lines_.line_number() > options_.skip_lines && ends_inside_quotes(line)) [[unlikely]] {
      constexpr std::size_t max_cell_lines = 20;
      const std::size_t first = lines_.line_number();
      joined_ = line;
      while (ends_inside_quotes(joined_)) {
        if (lines_.line_number() > first + max_cell_lines || !lines_.next(line)) {
          fail_at(first, "a quotation mark is never closed");
        }
        joined_.append(" ").append(line);
      }
      line = joined_;
    }
    return true;
  }

  [[nodiscard]] std::vector<text_line> read_head() {
    std::vector<text_line> head;
    std::size_t bytes = 0;
    std::string_view line;
    while (head.size() < max_preamble_lines + 200 && (bytes < (1U << 17U) || head.size() < 200) &&
           bytes < 8 * max_line_length && next_line(line)) {
      if (lines_.line_number() > options_.skip_lines) {
        head.push_back({as_utf8(line), lines_.line_number()});
        bytes += comment_of(line) ? line.size() / 16 : line.size();
      }
    }
    return head;
  }

  void make_columns() {
    for (std::size_t j = 0; j < layout_.kinds.size(); ++j) {
      if (!layout_.is_read(j)) {
        continue;
      }
      const auto name = replaced(replaced(cell_at(layout_.names, j), "（", "("), "）", ")");
      const auto unit_text = cell_at(layout_.units, j) == "-" ? "" : cell_at(layout_.units, j);
      raw_column column{describe_channel(name.empty() ? text("column ", j + 1) : name, unit_text)};
      column.named = !name.empty();
      column.position = j;
      if (layout_.kinds[j] == cell_kind::clock) {
        column.role = column_role::clock;
      } else if (unit_text == "Sequence") {
        column.role = column_role::counter;
      }
      raw_.columns.push_back(std::move(column));
    }
    raw_.first_column_may_be_time = true;
    row_.resize(raw_.columns.size());
    stray_numbers_.resize(layout_.kinds.size());
    plain_ = layout_.form.decimal == '.' &&
             raw_.columns.back().position + 1 == raw_.columns.size() &&
             std::none_of(layout_.kinds.begin(), layout_.kinds.end(),
                          [](cell_kind kind) { return kind == cell_kind::clock; });
  }

  /// The usual row, of nothing but numbers with decimal points, without copying a cell.
  [[nodiscard]] bool parse_plain_row(std::string_view line) {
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

  /// Returns whether the line is a row to keep.
  [[nodiscard]] bool parse_any_row(const std::string& line, std::size_t number) {
    const auto cells = split_cells(line, layout_.form.delimiter);
    std::optional<std::size_t> bad;
    std::size_t good = 0;
    bool words = false;
    for (std::size_t k = 0; k < row_.size(); ++k) {
      const auto& cell = cell_at(cells, raw_.columns[k].position);
      const auto value = raw_.columns[k].role == column_role::clock ? parse_time_of_day(cell)
                                                                    : layout_.form.number(cell);
      row_[k] = value.value_or(no_value);
      if (value) {
        ++good;
      } else if (const bool word = !is_missing(cell); !bad || (word && !words)) {
        bad = k;
        words = word;
      }
    }
    if (good == 0 && words && std::none_of(cells.begin(), cells.end(), is_any_number)) {
      if (cells != layout_.names && !footer_) {  // a repeated header is harmless
        footer_ = text_line{line, number};
      }
      return false;
    }
    if (is_one_of(folded(cells[0]), {"total", "sum", "mean", "average", "total:", "mean:"})) {
      fail_at(
          number, "'", cells[0],
          "' starts a summary, not a row of data; end the record with read_options::last_line = ",
          number - 1);
    }
    check_other_cells(cells, number);
    if (!bad) {
      return true;
    }
    const auto& name = raw_.columns[*bad].description.name;
    const auto& cell = cell_at(cells, raw_.columns[*bad].position);
    if (is_any_number(cell)) {
      fail_at(number, "'", cell, "' in column '", name,
              "' is ambiguous among numbers with a decimal ",
              layout_.form.decimal == '.' ? "point" : "comma",
              "; settle it with read_options::decimal");
    }
    if (options_.missing == missing_cells::refuse) {
      fail_at(
          number, "column '", name, "' ",
          cell.empty() ? "has a missing cell" : "holds '" + cell.substr(0, 40) + "', not a number",
          "; see read_options::missing = missing_cells::interpolate, read_options::missing = "
          "missing_cells::drop_row or read_options::last_line");
    }
    dropped_ += options_.missing == missing_cells::drop_row ? 1U : 0U;
    return options_.missing != missing_cells::drop_row;
  }

  void check_other_cells(const cell_list& cells, std::size_t number) {
    for (std::size_t j = 0; j < cells.size() && !cells[j].starts_with('#'); ++j) {
      if ((j < layout_.kinds.size() && layout_.is_read(j)) || !is_any_number(cells[j])) {
        continue;
      }
      if (j >= layout_.kinds.size() ||
          (layout_.kinds[j] == cell_kind::empty && cell_at(layout_.names, j).empty())) {
        fail_at(number, "it has a number in column ", j + 1,
                ", where the other rows have none; see read_options::delimiter and "
                "read_options::decimal");
      }
      stray_numbers_[j] = stray_numbers_[j] == 0 ? number : stray_numbers_[j];
    }
  }

  void read_row(std::string_view line, std::size_t number) {
    if (!(plain_ && parse_plain_row(line))) {
      const auto decoded = as_utf8(line);
      if (is_blank(decoded)) {
        blank_ = blank_ == 0 ? number : blank_;
        return;
      }
      if (comment_of(decoded) || !parse_any_row(decoded, number)) {
        return;
      }
    }
    if (footer_) [[unlikely]] {
      if (options_.missing == missing_cells::refuse) {
        fail_at(footer_->number, "'", footer_->text.substr(0, 40),
                "' interrupts the numbers; see read_options::missing = missing_cells::drop_row, "
                "read_options::skip_lines or read_options::last_line");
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
  }

  void add_closing_warnings() {
    const auto warn = [this](std::size_t line, const auto&... parts) {
      raw_.warnings.push_back(text(raw_.source, ", line ", line, ": ", parts...));
    };
    if (footer_) {
      warn(footer_->number, "the text from here to the end is left out.");
    }
    if (inner_blank_ != 0 && row_.size() == 1) {
      warn(inner_blank_, "blank rows are skipped; in a single column they may be missing samples.");
    }
    for (std::size_t j = 0; j < stray_numbers_.size(); ++j) {
      if (stray_numbers_[j] != 0 && !cell_at(layout_.names, j).empty()) {
        warn(stray_numbers_[j], "column '", layout_.names[j],
             "' has a number here, but is mostly text or empty and is left out.");
      } else if (layout_.kinds[j] == cell_kind::empty &&
                 !is_one_of(cell_at(layout_.names, j),
                            {"", "X_Value", "Comment", "Start", "Increment"})) {
        raw_.warnings.push_back(
            text(raw_.source, ": column '", layout_.names[j], "' is empty and is left out."));
      }
    }
    if (dropped_ > 0) {
      raw_.warnings.push_back(
          text(raw_.source, ": ", dropped_, " incomplete row(s) were dropped."));
    }
  }

  line_reader lines_;
  const read_options& options_;
  raw_record raw_;
  text_layout layout_;
  bool plain_ = false;
  std::string joined_;
  std::vector<double> row_;
  std::size_t rows_ = 0;
  std::size_t dropped_ = 0;
  std::size_t previous_line_ = 0;
  std::size_t blank_ = 0;                   ///< the first blank line after the header
  std::size_t inner_blank_ = 0;             ///< the same, once data have followed it
  std::vector<std::size_t> stray_numbers_;  ///< the first line on which a text column has a number
  std::map<std::size_t, std::size_t> line_of_row_;  ///< at each break in the run of lines
  std::optional<text_line> footer_;
};

}  // namespace detail

/// Reads delimited text from a stream; `source` names it in messages.
[[nodiscard]] inline record read_text(std::istream& in, const std::string& source,
                                      const read_options& options = {}) {
  return detail::text_record_reader(in, source, options).read(0);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
