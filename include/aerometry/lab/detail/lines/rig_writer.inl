#pragma once

#include <aerometry/lab/detail/lines/model_error_toml.hpp>
#include <aerometry/lab/detail/lines/rig_writer.hpp>
#include <aerometry/lab/detail/settings/correlated_settings.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <filesystem>
#include <vector>

namespace aerometry::lab::detail {

/// Each `owner` starts the names of some quantities in [correlated].
class rig_writer {
 public:
  [[nodiscard]] std::string entry(const std::string& owner, const char* key,
                                  const measured<double>& value) {
    if (value.standard_uncertainty() == 0 && warnings_of(value).empty()) {
      return text(key, " = ", format_number(value.value(), 15));
    }
    uncertain_.push_back({owner + key, value});
    return text(key, " = { correlated = ", toml_string(owner + key), " }");
  }

  [[nodiscard]] std::string state(const char* table, const std::string& owner,
                                  const gas_properties<measured<double>>& given) {
    auto toml = text('[', table, "]\n", entry(owner, "pressure", given.pressure), '\n');
    toml += entry(owner, "temperature", given.temperature) + '\n';
    const auto* own = std::get_if<custom_gas<measured<double>>>(&given.kind);
    if (own == nullptr) {
      return text(
          toml, "gas = ",
          toml_string(gas_names().at(static_cast<std::size_t>(std::get<gas>(given.kind))).first),
          '\n');
    }
    toml += text('[', table, ".gas]\n");
    for (const auto& [key, value] : {std::pair{"molar_mass", own->molar_mass},
                                     {"heat_capacity_ratio", own->heat_capacity_ratio},
                                     {"viscosity", own->viscosity},
                                     {"conductivity", own->conductivity}}) {
      toml += entry(owner, key, value) + '\n';
    }
    return toml;
  }

  /// `section` is empty for the root's line, or else "line.".
  [[nodiscard]] std::string tables_of(const measured_line& line, const std::string& section,
                                      const std::string& owner) {
    std::map<const tube<measured<double>>*, std::string> names;
    for_each_tube(line.tubes, [&](const auto& each, const auto& place) {
      names[&each] = text(owner, "tube ", place.number + 1, ' ');
    });
    std::string toml;
    for (const auto& each : line.tubes) {
      toml += text("\n[[", section, "tube]]\n", entries_of(each, names, "\n"), '\n');
    }
    if (line.filter_time_constant > 0) {
      toml += text("\n[", section, "filter]\n",
                   entry(owner + "filter ", "time_constant", line.filter_time_constant), '\n');
    }
    return toml + model_error_toml(line.unexplained, section);
  }

  [[nodiscard]] std::string covariance() const { return correlated_toml(uncertain_); }

 private:
  [[nodiscard]] std::string entries_of(
      const tube<measured<double>>& each,
      const std::map<const tube<measured<double>>*, std::string>& names, const char* between) {
    const auto& cavity = each.end_volume;
    auto toml = entry(names.at(&each), "length", each.length);
    const auto add = [&](const char* key, const measured<double>& value) {
      toml += between + entry(names.at(&each), key, value);
    };
    add("radius", each.radius);
    add("volume", cavity.size);
    cavity.wall_area > 0 ? add("wall_area", cavity.wall_area)
                         : add("polytropic_index", cavity.polytropic_index);
    add("diaphragm_factor", cavity.diaphragm_factor);
    for (const auto& [key, value] : {std::pair{"inlet_correction", each.inlet_correction},
                                     {"outlet_correction", each.outlet_correction}}) {
      if (value != 0 || value.standard_uncertainty() > 0) {
        add(key, value);
      }
    }
    toml += each.count > 1 ? text(between, "count = ", each.count) : "";
    toml += each.end == tube_end::matched ? text(between, R"(end = "matched")") : "";
    const auto chain = [&](const std::vector<tube<measured<double>>>& tubes) {
      return toml_list(tubes,
                       [&](const auto& one) { return "{ " + entries_of(one, names, ", ") + " }"; });
    };
    return each.branches.empty()
               ? toml
               : text(toml, between, "branch = ",
                      each.branches.size() == 1 ? chain(each.branches[0])
                                                : toml_list(each.branches, chain));
  }

  std::vector<named_quantity> uncertain_;
};

/// The file's name is made absolute, since the rig may be saved anywhere.
[[nodiscard]] inline std::string response_entry(const rig_line& line) {
  const auto& how = line.response_options;
  return text(
      "response = { file = ", toml_string(std::filesystem::absolute(line.response_file).string()),
      how.unit.empty() ? "" : ", unit = " + toml_string(how.unit),
      how.phase_unit.empty() ? "" : ", phase_unit = " + toml_string(how.phase_unit),
      how.common_errors ? ", common_errors = true" : "",
      how.band
          ? text(", band = [", format_exact(how.band->low), ", ", format_exact(how.band->high), ']')
          : "",
      !how.minimum_phase                            ? ""
      : how.minimum_phase == beyond_table::left_out ? ", truncate_bode = true"
                                                    : ", minimum_phase = true",
      how.static_gain ? ", static_gain = " + format_exact(*how.static_gain) : "", " }\n");
}

/// The keys of a line that are no tables.
[[nodiscard]] inline std::string values_toml(const rig_line& line) {
  return (line.response_file.empty() ? "" : response_entry(line)) +
         (line.theory && line.theory->end_corrections ? "end_corrections = true\n" : "");
}

/// That of the lines that have tubes, if any do.
[[nodiscard]] inline const gas_properties<measured<double>>* common_state(const rig& setup) {
  const gas_properties<measured<double>>* state = nullptr;
  for (const auto& line : setup.lines) {
    if (line.theory) {
      const auto& own = line.theory->ambient;
      state = state != nullptr ? state : &own;
      require(own.pressure == state->pressure && own.temperature == state->temperature &&
                  own.viscosity() == state->viscosity(),
              setup.source,
              ": its lines are in different gases or states, which one file cannot hold");
    }
  }
  return state;
}

AEROMETRY_INLINE std::string rig_toml(const rig& setup, const std::string& comment) {
  require(!setup.lines.empty(), setup.source, ": it has no line to save");
  const auto& last = setup.lines.back();
  const bool ends_at_root = setup.lines.size() == 1 || last.channels.empty();
  rig_writer write;
  auto toml = toml_header(
      comment, setup.lines.size() > 1 || (last.theory && !is_plain_series(*last.theory)));
  toml += ends_at_root ? values_toml(last) : "";
  if (const auto* state = common_state(setup)) {
    toml += write.state("ambient", "", *state);
  }
  toml += setup.bench ? '\n' + write.state("bench", "bench ", *setup.bench) : "";
  for (std::size_t k = 0; k + (ends_at_root ? 1 : 0) < setup.lines.size(); ++k) {
    const auto& line = setup.lines[k];
    require(!line.channels.empty(), setup.source, ": only its last line may have no channels");
    // A line would take the root's filter and end corrections, unless it states its own.
    toml += text("\n[[line]]\nchannels = ", toml_list(line.channels, toml_string), '\n',
                 values_toml(line));
    if (line.theory && ends_at_root && last.theory) {
      toml += last.theory->end_corrections && !line.theory->end_corrections
                  ? "end_corrections = false\n"
                  : "";
      require(last.theory->filter_time_constant == 0 || line.theory->filter_time_constant > 0,
              setup.source, ": its last line has a filter, and so every line needs one");
    }
    toml += line.theory ? write.tables_of(*line.theory, "line.", text("line ", k + 1, ' ')) : "";
  }
  toml += ends_at_root && last.theory ? write.tables_of(*last.theory, "", "") : "";
  toml += "\n[transducer]\n" + write.entry("transducer ", "gain", setup.transducer_gain) + '\n';
  toml +=
      setup.transducer_reads != 1 ? write.entry("", "reads", setup.transducer_reads) + '\n' : "";
  toml += setup.transducer_range ? write.entry("", "range", *setup.transducer_range) + '\n' : "";
  toml += setup.transducer_offset.standard_uncertainty() > 0
              ? write.entry("transducer ", "offset", setup.transducer_offset) + '\n'
              : "";
  toml += '\n' + write.covariance();
  require(toml.size() <= max_settings_size, setup.source, ": with the covariance of its ",
          setup.lines.size(), " lines it is too large for a rig file; save fewer at a time");
  return toml;
}

}  // namespace aerometry::lab::detail
