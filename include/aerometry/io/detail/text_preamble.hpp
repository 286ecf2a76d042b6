#pragma once
// What the lines above the data tell of the rate, names and units: "key value" settings in general,
// and the headers of LabVIEW, Rigol, Tecplot and T4 files.

#include <aerometry/io/detail/text_layout.hpp>

#include <map>
#include <string>

namespace aerometry::detail {

class text_preamble {
 public:
  text_preamble(std::span<const text_line> lines, const text_layout& layout) : lines_(lines) {
    for (const auto& line : lines.first(layout.first_data)) {
      note(comment_of(line.text).value_or(line.text), layout.form.delimiter);
    }
    // Rigol's scopes put two settings at the end of the names and units rows.
    for (std::size_t j = 0; j < layout.units.size(); ++j) {
      if (const auto key = folded(cell_at(layout.names, j)); key == "increment" || key == "start") {
        settings_[key == "start" ? "x0" : key] = {layout.units[j], ""};
      }
    }
  }

  [[nodiscard]] std::optional<double> rate(const std::string& source) const {
    auto found = quantity({"samplerate", "samplingrate", "samplingfrequency", "samplefrequency",
                           "fs", "rate", "scanrate", "acquisitionrate", "abtastrate"},
                          dimension::frequency, source);
    if (const auto step = quantity(
            {"deltax", "deltat", "dt", "timeinterval", "sampleinterval", "samplinginterval",
             "sampleperiod", "samplingperiod", "timestep", "increment"},
            dimension::time, source);
        step && !found) {
      found = rate_from_step(*step);
    }
    return found && *found > 0 && std::isfinite(*found) ? found : std::nullopt;
  }

  [[nodiscard]] double start_time(const std::string& source) const {
    return quantity({"timestart", "x0"}, dimension::time, source).value_or(0);
  }

  /// Fills in the names and units that the header row does not give.
  void complete(text_layout& layout) const {
    const auto head = lines_.first(layout.first_data);
    for (std::size_t i = 0; i < head.size(); ++i) {
      const auto line = comment_of(head[i].text).value_or(head[i].text);
      if (line.starts_with("Y_Unit_Label")) {
        // LabVIEW shifts the labels by one when each channel has its own time column.
        const auto labels = split_cells(line, layout.form.delimiter);
        layout.units.assign(layout.kinds.size(), "");
        for (std::size_t j = 1; j < layout.units.size(); ++j) {
          layout.units[j] = cell_at(layout.names, j) == "X_Value" ? "" : cell_at(labels, j);
        }
      } else if (line.starts_with("units: ") && layout.units.empty()) {
        const auto units = split_cells(line.substr(7), ',');
        layout.units = units.size() == layout.kinds.size() ? units : cell_list{};
      } else if (folded(line).starts_with("variables=")) {
        layout.names = tecplot_names(head.subspan(i));
        layout.units.clear();
      }
    }
    if (settings_.contains("transducername")) {
      layout.names.assign(layout.kinds.size(), "time");
      layout.units.assign(layout.kinds.size(), word("timeunits"));
      layout.names.back() = word("transducername");
      layout.units.back() = word("dataunits");
    }
  }

 private:
  struct setting {
    std::string value;
    std::string unit_in_key;
  };

  /// Notes "key: value", "key = value", "key value" or "key,value,unit".
  void note(std::string_view line, char delimiter) {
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
    auto name = folded(key.name);
    if (key.name == key.heading && !key.unit.empty()) {  // rate_hz
      name.resize(name.size() - std::min(name.size(), key.unit.size()));
    }
    std::erase_if(name, [](char c) { return c == '_' || c == '-'; });
    const auto start = std::min(
        plain.find_first_not_of(std::string{':', '=', ' ', '\t', delimiter}, end), plain.size());
    const auto cells = split_cells(plain.substr(start), delimiter == ' ' ? '\t' : delimiter);
    const bool unit_follows =
        cells.size() > 1 && !is_any_number(cells[1]) && is_unit_like(cells[1]);
    settings_.try_emplace(name, setting{cells[0] + (unit_follows ? cells[1] : ""), key.unit});
  }

  [[nodiscard]] std::string word(const std::string& key) const {
    const auto found = settings_.find(key);
    return found == settings_.end() ? "" : found->second.value;
  }

  /// None if the setting is absent, is not plainly a number, or has a unit of something else.
  [[nodiscard]] std::optional<double> quantity(std::initializer_list<const char*> keys,
                                               dimension expected,
                                               const std::string& source) const {
    for (const auto* key : keys) {
      const auto found = settings_.find(key);
      if (found == settings_.end()) {
        continue;
      }
      const std::string_view value = found->second.value;
      const auto digits = trimmed(value.substr(0, value.find_first_not_of("0123456789.,+-eE ")));
      const auto by_point = parse_number(digits, '.', true);
      const auto by_comma = parse_number(digits, ',', true);
      if (by_point && by_comma && by_point != by_comma && contains(digits, ",")) {
        fail<file_error>(source, ": the header's ", key, " of '", value,
                         "' is ambiguous; give read_options::rate");
      }
      std::string spelling(trimmed(value.substr(digits.size())));
      spelling = spelling.substr(0, spelling.find_first_of(" ,;"));
      if (spelling.empty()) {
        spelling = expected == dimension::time && found->second.unit_in_key.empty()
                       ? word("timeunits")
                       : found->second.unit_in_key;
      }
      const auto scale = spelling.empty() ? unit{expected} : find_unit(spelling).value_or(unit{});
      if ((by_point || by_comma) && scale.measures == expected) {
        return scale.to_si(by_point.value_or(by_comma.value_or(0)));
      }
    }
    return std::nullopt;
  }

  /// VARIABLES = "x" "y" ..., which may run over several lines.
  [[nodiscard]] static cell_list tecplot_names(std::span<const text_line> lines) {
    std::string list = lines[0].text.substr(lines[0].text.find('=') + 1);
    for (std::size_t i = 1; i < lines.size() && trimmed(lines[i].text).starts_with('"'); ++i) {
      list += " " + lines[i].text;
    }
    return split_cells(
        contains(list, "\"") ? replaced(list, "\",", "\" ") : replaced(list, ",", " "), ' ');
  }

  std::span<const text_line> lines_;
  std::map<std::string, setting> settings_;
};

}  // namespace aerometry::detail
