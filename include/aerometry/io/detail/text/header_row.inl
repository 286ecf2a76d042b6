#pragma once

#include <aerometry/io/detail/text/header_row.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE cell_list header_cells(std::string_view line, const text_layout& layout) {
  auto cells = split_cells(line, layout.form.delimiter);
  if (layout.has_row_names && line.starts_with('"') && cells.size() + 1 == layout.width()) {
    cells.insert(cells.begin(), "row");
  }
  // Programs that part numbers by spaces often part their names by something else.
  for (const char other : std::string_view(layout.form.delimiter == ' ' ? "|\t,;" : "")) {
    auto names = split_cells(line, other);
    std::erase(names, "");
    const auto is_phrase = [](const std::string& name) {
      return contains(describe_channel(name, "").name, " ");
    };
    if (names.size() == layout.kinds.size() &&
        (other == '|' || other == '\t' || std::ranges::none_of(names, is_phrase))) {
      return names;
    }
  }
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

AEROMETRY_INLINE bool names_all(const cell_list& cells, const text_layout& layout) {
  bool any = false;
  for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
    if (layout.is_read(j) && cell_at(cells, j).empty() && j > 0) {
      return false;
    }
    any = any || (layout.is_read(j) && !cell_at(cells, j).empty());
  }
  return any;
}

AEROMETRY_INLINE double share_of_units(const cell_list& cells, const text_layout& layout) {
  double known = 0;
  double others = 0;
  bool names_time = false;
  for (std::size_t j = 0; j < std::min(cells.size(), layout.kinds.size()); ++j) {
    const auto& cell = cells[j];
    if (!layout.is_read(j) || is_one_of(cell, {"", "A", "J", "W"}) || is_any_number(cell)) {
      continue;
    }
    const bool of_unit = is_no_unit(cell) || unbracketed(cell) || looks_like_unit(cell);
    if (!of_unit && is_time_heading(cell)) {
      names_time = true;
      if (j == 0) {
        return 0;
      }
    }
    ++(of_unit ? known : others);
  }
  return names_time && known < 2 ? 0 : known / std::max(known + others, 1.0);
}

AEROMETRY_INLINE std::string usual_key(std::string key) {
  key.resize(key.size() - (key.ends_with("units") ? 1 : 0));
  return is_one_of(key, {"horizontalunit", "hunit", "xunit", "xunitlabel"}) ? "timeunit"
         : is_one_of(key, {"verticalunit", "vunit", "yunit", "yunitlabel", "dataunit",
                           "channelunit", "engineeringunit"})
             ? "signalunit"
         : key == "einheit" ? "unit"
                            : key;
}

AEROMETRY_INLINE bool is_names_label(std::string_view cell) {
  const auto key = replaced(setting_key(cell), ":", "");
  return is_one_of(key, {"name", "names", "tracename", "channelname", "signalname", "channel",
                         "channels", "signal", "label", "source", "variable"});
}

AEROMETRY_INLINE bool is_setting_label(std::string_view cell) {
  return cell.ends_with(':') || contains(cell, "=") || is_units_label(cell) ||
         is_names_label(cell) || timing_key(setting_key(cell)).certainty > 0 ||
         contains_any(folded(cell),
                      {"name", "resolution", "offset", "gain", "range", "scale", "sensitivity",
                       "serial", "model", "date", "operator", "comment", "coupling", "position",
                       "size", "version", "title", "x/c"});
}

}  // namespace aerometry::detail
