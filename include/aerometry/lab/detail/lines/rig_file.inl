#pragma once
// The bodies of lab/rig_file.hpp.

#include <aerometry/lab/detail/lines/model_error_toml.hpp>
#include <aerometry/lab/detail/lines/rig_settings.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>
#include <variant>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::string rig_toml(const rig& setup) {
  const auto& line = setup.only_line();
  std::vector<named_quantity> uncertain;
  const auto entry = [&](const std::string& owner, const char* key, const measured<double>& value) {
    if (value.standard_uncertainty() == 0 && warnings_of(value).empty()) {
      return text(key, " = ", format_number(value.value(), 15), '\n');
    }
    uncertain.push_back({owner + key, value});
    return text(key, " = { correlated = ", toml_string(owner + key), " }\n");
  };
  std::string toml;
  const auto add_state = [&](const char* table, const std::string& owner,
                             const gas_properties<measured<double>>& state) {
    toml += text('[', table, "]\n", entry(owner, "pressure", state.pressure));
    toml += entry(owner, "temperature", state.temperature);
    if (const auto* own = std::get_if<custom_gas<measured<double>>>(&state.kind)) {
      toml += text('[', table, ".gas]\n", entry(owner, "molar_mass", own->molar_mass));
      toml += entry(owner, "heat_capacity_ratio", own->heat_capacity_ratio);
      toml += entry(owner, "viscosity", own->viscosity);
      toml += entry(owner, "conductivity", own->conductivity);
    } else {
      const auto kind = static_cast<std::size_t>(std::get<gas>(state.kind));
      toml += text("gas = ", toml_string(gas_names().at(kind).first), '\n');
    }
  };
  add_state("ambient", "", line.ambient);
  if (setup.bench) {
    toml += '\n';
    add_state("bench", "bench ", *setup.bench);
  }
  for (std::size_t j = 0; j < line.tubes.size(); ++j) {
    const auto& [length, radius, end] = line.tubes[j];
    toml += "\n[[tube]]\n";
    for (const auto& [key, value] : {std::pair{"length", length},
                                     {"radius", radius},
                                     {"volume", end.size},
                                     {"polytropic_index", end.polytropic_index},
                                     {"diaphragm_factor", end.diaphragm_factor}}) {
      toml += entry(text("tube ", j + 1, ' '), key, value);
    }
  }
  if (line.filter_time_constant > 0) {
    toml += "\n[filter]\n" + entry("filter ", "time_constant", line.filter_time_constant);
  }
  toml += "\n[transducer]\n" + entry("transducer ", "gain", setup.transducer_gain);
  if (setup.transducer_reads != 1) {
    toml += entry("", "reads", setup.transducer_reads);
  }
  if (setup.transducer_range) {
    toml += entry("", "range", *setup.transducer_range);
  }
  if (setup.transducer_offset.standard_uncertainty() > 0) {
    toml += entry("transducer ", "offset", setup.transducer_offset);
  }
  return toml + model_error_toml(line.unexplained) + "\n" + correlated_toml(uncertain);
}

AEROMETRY_INLINE rig read_rig(const setting& root, const quantity_reader& read) {
  if (root.has("design")) {
    root["design"].fail(
        "this is the plan of a line; design it first, and use the rig that is saved");
  }
  root.allow(quantity_reader::root_keys(
      {"ambient", "tube", "filter", "response", "line", "transducer", "bench", "model_error"}));
  line_settings settings(root, read);
  rig setup{.lines = {}, .source = root.source(), .inputs = root.as_given()};
  if (const auto* groups = root.find("line")) {
    for (const auto& group : groups->items()) {
      group.allow({"channels", "tube", "filter", "response", "model_error"});
      auto line = settings.line(group, text("line ", setup.lines.size() + 1, ' '));
      for (const auto& name : group["channels"].items()) {
        line.channels.push_back(name.is(setting::kind::text) ? name.word()
                                                             : format_number(name.number()));
      }
      setup.lines.push_back(std::move(line));
    }
  }
  if (root.has("tube") || root.has("response")) {
    setup.lines.push_back(settings.line(root, ""));
  }
  if (const auto* bench = root.find("bench")) {
    setup.bench = read_ambient(*bench, read, "bench ");
  }
  if (const auto* transducer = root.find("transducer")) {
    read_rig_transducer(setup, *transducer, read);
  }
  setup.units = read.units();
  return setup;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE rig read_rig(const setting& root) {
  return detail::read_rig(root, quantity_reader(root));
}

AEROMETRY_INLINE void write_rig(std::ostream& out, const rig& setup, const std::string& comment) {
  out << detail::toml_header(comment) + detail::rig_toml(setup);
}

AEROMETRY_INLINE void save_rig(const std::filesystem::path& path, const rig& setup,
                               const std::string& comment) {
  staged_file file(path);
  write_rig(file.stream(), setup, comment);
  file.commit();
}

}  // namespace aerometry::lab
