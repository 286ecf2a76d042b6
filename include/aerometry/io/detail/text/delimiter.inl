#pragma once

#include <aerometry/io/detail/text/delimiter.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <vector>

namespace aerometry::detail {

using line_list = std::vector<const text_line*>;

/// One way to read the rows.
struct row_splitter {
  char delimiter;

  [[nodiscard]] cell_list cells(const text_line* line) const {
    const std::string_view whole = line->text;
    return split_cells(whole.substr(0, whole.find_last_not_of(" \t") + 1), delimiter);
  }

  static bool is_number(const std::string& cell) { return is_any_number(without_unit(cell)); }

  [[nodiscard]] bool splits(const text_line* line) const {
    return cells(line).size() > 1 && is_sound(line);
  }

  /// Whether it gives a number, and no cell that is pieces of several.
  [[nodiscard]] bool is_sound(const text_line* line) const {
    const auto is_jumble = [](const std::string& cell) {
      return cell.find_first_not_of("0123456789.,;|\t eE+-") == std::string::npos &&
             cell.find_first_of(",;|\t ") != std::string::npos &&
             !(is_date(cell) && cell.size() <= 10) && !is_number(cell);
    };
    const auto all = cells(line);
    return std::ranges::any_of(all, is_number) && std::ranges::none_of(all, is_jumble);
  }

  [[nodiscard]] bool gives_only_numbers(const text_line* line) const {
    return std::ranges::all_of(
        cells(line), [](const auto& cell) { return is_number(cell) || is_missing(cell); });
  }

  /// Whether the second of two cells looks like the decimals of the first: 1,05 or -0,5 or 3,1E+0.
  [[nodiscard]] bool cuts_a_number(const text_line* line) const {
    const auto all = cells(line);
    return all.size() == 1 ||
           (all.size() == 2 &&
            (all[0] == "-0" || (all[1].size() > 1 && all[1][0] == '0' && is_digit(all[1][1])) ||
             (all[1].find_first_of("eE") != std::string::npos && !contains(all[1], "."))));
  }

  /// Whether a line above the rows has a name for each of their cells.
  [[nodiscard]] bool fits_header(std::string_view line, const line_list& rows) const {
    line = trimmed(comment_of(line).value_or(line));
    if (delimiter == '\t') {
      const auto only = describe_channel(std::string(line), "");
      return line.find_first_of(", ") == std::string_view::npos ||
             (!only.unit.empty() && split_cells(replaced(line, ", ", " "), ',').size() == 1 &&
              std::ranges::count(line, ',') < 2 && std::ranges::count(line, '/') < 2 &&
              only.name.find_first_of("([") == std::string::npos && only.name != line);
    }
    auto names = split_cells(line, delimiter);
    std::erase_if(names, [&](const auto& name) { return delimiter == ' ' && unbracketed(name); });
    return 2 * std::ranges::count(rows, names.size(),
                                  [&](const auto* row) { return cells(row).size(); }) >
           std::ssize(rows);
  }
};

using splitter_list = std::vector<row_splitter>;

/// Keeps those for which `holds` is true, if there are any.
template <std::predicate<row_splitter> Holds>
void prefer(splitter_list& open, const Holds& holds) {
  if (open.size() > 1 && std::ranges::any_of(open, holds)) {
    std::erase_if(open, std::not_fn(holds));
  }
}

/// Keeps those for which `holds` is true of the most rows, or of this share of the most.
inline void prefer_most(splitter_list& open, const line_list& rows,
                        bool (row_splitter::*holds)(const text_line*) const, double share = 1) {
  std::map<char, double> counts;
  double most = 0;
  for (const auto& each : open) {
    counts[each.delimiter] = static_cast<double>(
        std::ranges::count_if(rows, [&](const auto* row) { return (each.*holds)(row); }));
    most = std::max(most, counts[each.delimiter]);
  }
  prefer(open, [&](row_splitter each) { return counts[each.delimiter] >= share * most; });
}

[[noreturn]] inline void refuse_two_readings(const std::string& source, const text_line& row,
                                             const splitter_list& open) {
  const auto flag = [](row_splitter each) {
    return option_named("read_options::delimiter",
                        each.delimiter == ','   ? "comma"
                        : each.delimiter == ' ' ? "space"
                                                : "tab",
                        each.delimiter == '\t'  ? "'\\t'"
                        : each.delimiter == ',' ? "','"
                                                : "' '");
  };
  const std::size_t first = open[0].cells(&row).size();
  const std::size_t second = open[1].cells(&row).size();
  fail<file_error>(file_place(source, row.number), coded("two_readings"), ": '",
                   trimmed(row.text).substr(0, 80), "' is ",
                   first == 1 ? "one number" : text(first, " numbers"), " or ",
                   second == 2 ? "two" : text(second), "; settle it with ",
                   first == 1 && second == 2 && open[1].delimiter == ','
                       ? message(option_named("read_options::decimal", "comma", "','"))
                       : message(flag(open[0])),
                   " for the first, or ", flag(open[1]), " for the second");
}

/// Chooses between a comma, a space, and neither.
[[nodiscard]] inline char settle_delimiter(const std::string& source,
                                           std::span<const text_line> lines, line_list rows,
                                           splitter_list open, char decimal) {
  constexpr std::size_t header_reach = 3;  // names, units and one more
  line_list header;
  for (const auto* line = rows.front(); line-- != lines.data() && header.size() < header_reach;) {
    const bool is_row =
        header.empty() && !comment_of(line->text) && std::ranges::any_of(open, [&](auto each) {
          return each.is_sound(line) &&
                 (each.gives_only_numbers(line) || !each.gives_only_numbers(rows.front()));
        });
    if (!is_blank(line->text)) {
      (is_row ? rows : header).push_back(line);
    }
  }
  prefer(open, [&](row_splitter each) { return each.delimiter != ',' || decimal != ','; });
  prefer_most(open, rows, &row_splitter::gives_only_numbers);
  prefer(open, [&](row_splitter each) {
    // Any title is one name, so for a single column only the nearest line counts.
    return std::ranges::any_of(header, [&](const auto* line) {
      return (each.delimiter != '\t' || line == header[0]) && each.fits_header(line->text, rows);
    });
  });
  // Names above "lbf m/s Pa" show it to be three units, and not one name with its unit.
  prefer(open, [&](row_splitter each) {
    return each.delimiter == ' ' && header.size() > 1 && each.fits_header(header[0]->text, rows) &&
           each.fits_header(header[1]->text, rows);
  });
  prefer(open, [&](row_splitter each) { return each.delimiter == ',' && decimal == '.'; });
  prefer(open, [&](row_splitter each) {
    return each.delimiter == '\t' ||
           std::ranges::none_of(rows, [&](const auto* row) { return each.cuts_a_number(row); });
  });
  for (const auto* row : std::span(rows).first(open.size() > 1 ? rows.size() : 0)) {
    if (open[0].gives_only_numbers(row) && open[0].cells(row) != open[1].cells(row)) {
      refuse_two_readings(source, *row, open);
    }
  }
  return open[0].delimiter;
}

AEROMETRY_INLINE char detect_delimiter(const std::string& source, std::span<const text_line> lines,
                                       char decimal) {
  const auto rows = likely_data(lines);
  const auto splits_rows = [&](row_splitter each) {
    return std::ranges::any_of(rows, [&](const auto* row) { return each.splits(row); });
  };
  splitter_list open{{'\t'}, {';'}, {'|'}, {','}, {' '}};
  std::erase_if(open,
                [&](row_splitter each) { return each.delimiter != '\t' && !splits_rows(each); });
  prefer_most(open, rows, &row_splitter::is_sound, 2.0 / 3);  // some rows may be damaged
  prefer(open, [&](row_splitter each) {
    return contains("\t;|", {&each.delimiter, 1}) && splits_rows(each);
  });
  const bool may_be_in_number = open.size() > 1 && contains(", ", {&open.back().delimiter, 1});
  return may_be_in_number ? settle_delimiter(source, lines, rows, open, decimal)
                          : open[0].delimiter;
}

}  // namespace aerometry::detail
