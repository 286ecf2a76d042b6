#pragma once

#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/text/header_row.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/text_preamble.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <set>

namespace aerometry::detail {

AEROMETRY_INLINE text_preamble::text_preamble(std::span<const text_line> lines,
                                              const text_layout& layout)
    : lines_(lines) {
  for (const auto& line : lines) {
    const auto content = comment_of(line.text).value_or(line.text);
    note(content, layout.form.delimiter);
    // Several may share a line: "Filter: 500 Hz, Sample rate: 2 kHz".
    const auto parts = split_cells(content, contains(content, ";") ? ';' : ',');
    for (std::size_t k = 1;
         k + 1 == parts.size() || (k < parts.size() && !is_digit(parts[k + 1][0])); ++k) {
      if (parts[k].find_first_of(":=") != std::string::npos) {
        note(parts[k], layout.form.delimiter);
      }
    }
  }
  // Rigol's scopes put two settings at the end of the names and units rows.
  for (std::size_t j = 0; j < layout.units.size(); ++j) {
    if (const auto key = folded(cell_at(layout.names, j)); key == "increment" || key == "start") {
      settings_[key == "start" ? "x0" : key] = {layout.units[j], "", {}};
    }
  }
}

AEROMETRY_INLINE void text_preamble::give_rate(raw_record& raw) const {
  int best = 0;
  for (const auto& [key, each] : settings_) {
    const timing_key timing(key);
    const auto value =
        timing.certainty > best
            ? quantity(key, timing.is_step ? dimension::time : dimension::frequency, raw.source)
            : std::nullopt;
    if (value && *value > 0 && std::isnormal(*value) && std::isnormal(1 / *value)) {
      best = timing.certainty;
      raw.rate = timing.is_step ? rate_from_step(*value) : *value;
      raw.irregularity = each.differs_by_channel() ? text(raw.source, ": the header's ", key,
                                                          " is not the same for all channels")
                                                   : "";
    }
  }
}

AEROMETRY_INLINE double text_preamble::start_time(const std::string& source) const {
  for (const auto* key : {"timestart", "x0", "hoffset"}) {
    if (const auto found = quantity(key, dimension::time, source)) {
      return *found;
    }
  }
  return 0;
}

AEROMETRY_INLINE void text_preamble::complete(text_layout& layout) const {
  for (std::size_t i = 0; i < lines_.size(); ++i) {
    const auto line = comment_of(lines_[i].text).value_or(lines_[i].text);
    if (line.starts_with("units: ") && layout.units.empty()) {
      if (auto units = split_cells(line.substr(7), ','); units.size() == layout.kinds.size()) {
        layout.units = std::move(units);
        return;
      }
    } else if (folded(line).starts_with("variables=")) {
      layout.names = tecplot_names(lines_.subspan(i));
      layout.units.clear();
    }
  }
  if (settings_.contains("transducername")) {
    layout.names.assign(layout.kinds.size(), "time");
    layout.names.back() = word("transducername");
    layout.units.clear();
  }
  layout.units.resize(layout.kinds.size());
  for (std::size_t j = 0; j < layout.kinds.size(); ++j) {
    if (layout.is_read(j) && layout.units[j].empty() &&
        describe_channel(cell_at(layout.names, j), "").unit.empty()) {
      layout.units[j] = stated_unit(layout, j);
    }
  }
}

AEROMETRY_INLINE bool text_preamble::setting::differs_by_channel() const {
  std::set<std::string> values(cells.begin(), cells.end());
  values.erase("");
  return values.size() > 1 && std::all_of(values.begin(), values.end(), is_any_number);
}

AEROMETRY_INLINE void text_preamble::note(std::string_view line, char delimiter) {
  const auto plain = replaced(line, "\"", "");
  auto end = plain.find_first_of(delimiter == ' ' ? std::string(":=\t")
                                                  : std::string{':', '=', '\t', delimiter});
  const auto first_digit = std::min(plain.find_first_of("0123456789+-."), plain.size());
  if (end == std::string::npos ||
      (end > first_digit && contains(plain.substr(0, first_digit), " "))) {
    end = plain.rfind(' ', first_digit);
  }
  if (end == std::string::npos) {
    return;
  }
  const auto key =
      describe_channel(std::string(trimmed(std::string_view(plain).substr(0, end))), "");
  auto name = setting_key(key.name);
  if (key.name == key.heading && !key.unit.empty()) {  // rate_hz
    name.resize(name.size() - std::min(name.size(), key.unit.size()));
  }
  const char between = delimiter == ' ' ? '\t' : delimiter;
  const auto start = std::min(
      plain.find_first_not_of(std::string{':', '=', ' ', '\t', delimiter}, end), plain.size());
  auto cells = split_cells(plain.substr(start), between);
  // In "Rate: 48,000 Hz" the comma is part of the number.
  while (between == ',' && !contains(plain.substr(end, start - end), ",") && cells.size() > 1 &&
         is_digit(cells[1][0]) && !cells[0].empty() && is_digit(cells[0].back()) &&
         cells[0].size() < 20) {
    cells[0] += text(',', cells[1]);
    cells.erase(cells.begin() + 1);
  }
  const bool unit_follows = cells.size() > 1 && is_any_number(cells[0]) &&
                            !is_any_number(cells[1]) && looks_like_unit(cells[1]);
  // Empty cells count in a row that has one for each column.
  settings_.try_emplace(
      usual_key(name),
      setting{cells[0] + (unit_follows ? cells[1] : ""), key.unit,
              plain[end] == between ? split_cells(plain.substr(end + 1), between) : cells});
}

AEROMETRY_INLINE std::string text_preamble::word(const std::string& key) const {
  const auto found = settings_.find(key);
  return found == settings_.end() ? "" : found->second.value;
}

AEROMETRY_INLINE std::string text_preamble::stated_unit(const text_layout& layout,
                                                        std::size_t column) const {
  const auto& name = cell_at(layout.names, column);
  if (auto own = word(setting_key(name) + "unit"); !name.empty() && looks_like_unit(own)) {
    return own;
  }
  // Where a row heads the times with "Second", a horizontal unit is only that of the screen.
  if (is_one_of(folded(name), {"second", "seconds"}) ||
      (column == 0 && settings_.contains("second") && !time_unit().empty())) {
    return "s";
  }
  if (is_time_heading(name) || layout.kinds[column] == cell_kind::clock ||
      (column == 0 && layout.width() > 1 && !time_unit().empty())) {
    return looks_like_unit(time_unit()) ? time_unit() : "";
  }
  const bool of_signals = settings_.contains("signalunit");
  const auto found = settings_.find(of_signals ? "signalunit" : "unit");
  if (found == settings_.end()) {
    return "";
  }
  auto cells = found->second.cells;
  if (const auto& all = found->second.value; contains(all, ":")) {  // CH1:V CH2:A
    const auto at = all.find(text(name, ':'));
    return at == std::string::npos || name.empty()
               ? ""
               : cell_at(split_cells(all.substr(at + name.size() + 1), ' '), 0);
  }
  const bool one_for_all = cells.size() == 1;
  while (cells.size() >= layout.width() && cells.back().empty()) {
    cells.pop_back();
  }
  // The label takes the place of the first column, unless there is a unit for that too.
  const auto& cell = one_for_all
                         ? found->second.value
                         : cell_at(cells, cells.size() >= layout.width() ? column : column - 1);
  const auto bare = unbracketed(cell).value_or(cell);
  return !is_no_unit(bare) && (of_signals || looks_like_unit(bare)) ? bare : "";
}

AEROMETRY_INLINE std::optional<double> text_preamble::quantity(const std::string& key,
                                                               dimension expected,
                                                               const std::string& source) const {
  const auto found = settings_.find(key);
  if (found == settings_.end()) {
    return std::nullopt;
  }
  const std::string_view value = found->second.value;
  const auto digits = trimmed(value.substr(0, value.find_first_not_of("0123456789.,+-eE ")));
  const auto by_point = parse_number(digits, '.', true);
  const auto by_comma = parse_number(digits, ',', true);
  if (by_point && by_comma && by_point != by_comma && contains(digits, ",")) {
    fail<file_error>(file_place(source), ": the header's ", key, " of '", value,
                     "' is ambiguous; give ", option_named("read_options::rate"));
  }
  std::string spelling(trimmed(value.substr(digits.size())));
  spelling = spelling.substr(0, spelling.find_first_of(" ,;"));
  if (spelling.empty()) {
    spelling = expected == dimension::time && found->second.unit_in_key.empty()
                   ? time_unit()
                   : found->second.unit_in_key;
  }
  const auto scale = spelling.empty() ? unit{expected} : find_unit(spelling).value_or(unit{});
  if ((by_point || by_comma) && scale.measures == expected) {
    return scale.to_si(by_point.value_or(by_comma.value_or(0)));
  }
  return std::nullopt;
}

AEROMETRY_INLINE cell_list text_preamble::tecplot_names(std::span<const text_line> lines) {
  std::string list = lines[0].text.substr(lines[0].text.find('=') + 1);
  for (std::size_t i = 1; i < lines.size() && trimmed(lines[i].text).starts_with('"'); ++i) {
    list += " " + lines[i].text;
  }
  return split_cells(contains(list, "\"") ? replaced(list, "\",", "\" ") : replaced(list, ",", " "),
                     ' ');
}

}  // namespace aerometry::detail
