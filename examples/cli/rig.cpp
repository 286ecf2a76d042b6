#include "rig.hpp"

#include "gas_names.hpp"

namespace cli {
namespace {

using am::dimension;
using quantity = am::measured<double>;

am::gas_properties<quantity> read_ambient(const setting& ambient, const quantity_reader& read) {
  ambient.allow({"pressure", "temperature", "gas"});
  am::gas_properties<quantity> gas{
      read.positive(ambient["pressure"], "pressure", dimension::pressure),
      read.positive(ambient["temperature"], "temperature", dimension::temperature)};
  if (const auto* own = ambient.find("gas"); own != nullptr && own->is(setting::kind::table)) {
    own->allow({"molar_mass", "heat_capacity_ratio", "viscosity", "conductivity"});
    const auto property = [&](const char* key, dimension measures) {
      return read.positive((*own)[key], key, measures);
    };
    gas.kind = am::custom_gas<quantity>{property("molar_mass", dimension::molar_mass),
                                        property("heat_capacity_ratio", dimension::none),
                                        property("viscosity", dimension::viscosity),
                                        property("conductivity", dimension::conductivity)};
  } else {
    gas.kind = ambient.choose("gas", gas_names());
  }
  ambient.guard([&] { gas.validate(); });
  return gas;
}

am::tube<quantity> read_tube(const setting& given, const std::string& name,
                             const quantity_reader& read) {
  given.allow(
      {"length", "radius", "inner_diameter", "volume", "polytropic_index", "diaphragm_factor"});
  am::tube<quantity> tube{read.positive(given["length"], name + " length", dimension::length)};
  const auto* bore = given.one_of({"radius", "inner_diameter"});
  tube.radius = bore == nullptr || bore->key() == "radius"
                    ? read.positive(given["radius"], name + " radius", dimension::length)
                    : read.positive(*bore, name + " diameter", dimension::length) / 2;
  const auto at_least_zero = [&](const char* key, dimension measures, quantity& target) {
    if (const auto* value = given.find(key)) {
      target = read.single(*value, text(name, ' ', key), measures);
      value->guard([&] { am::detail::require_non_negative(target, "the ", key, ", in SI,"); });
    }
  };
  at_least_zero("volume", dimension::volume, tube.end_volume.size);
  at_least_zero("diaphragm_factor", dimension::none, tube.end_volume.diaphragm_factor);
  if (const auto* index = given.find("polytropic_index")) {
    tube.end_volume.polytropic_index =
        read.positive(*index, name + " polytropic_index", dimension::none);
  }
  return tube;
}

quantity read_time_constant(const setting& filter, const quantity_reader& read) {
  filter.allow({"time_constant", "cutoff_frequency", "resistance", "capacitance"});
  std::ignore = filter.one_of({"time_constant", "cutoff_frequency", "capacitance"});
  const auto* given = filter.one_of({"time_constant", "cutoff_frequency", "resistance"});
  if (given == nullptr || given->key() == "resistance") {
    return read.positive(filter["resistance"], "filter resistance", dimension::resistance) *
           read.positive(filter["capacitance"], "filter capacitance", dimension::capacitance);
  }
  return given->key() == "time_constant"
             ? read.positive(*given, "filter time constant", dimension::time)
             : 1 / (2 * am::pi * read.positive(*given, "filter cut-off", dimension::frequency));
}

}  // namespace

rig::rig(const std::string& path, output& out) : root(setting::load(path, out)) {
  root.allow(
      quantity_reader::root_keys({"ambient", "tube", "filter", "response", "line", "transducer"}));
  const quantity_reader read(root);
  std::optional<am::gas_properties<quantity>> ambient;
  const quantity common_filter =
      root.has("filter") ? read_time_constant(root["filter"], read) : 0.0;
  const auto add_line = [&](const setting& given, const std::string& prefix) {
    auto& line = lines.emplace_back();
    if (const auto* form = given.one_of({"tube", "response"});
        form != nullptr && form->key() == "response") {
      line.response_file = form->path();
      return;
    }
    const auto& tubes = given["tube"];
    if (!tubes.is(setting::kind::list)) {
      tubes.fail("write each tube as [[tube]], with double brackets");
    }
    ambient = ambient ? *ambient : read_ambient(root["ambient"], read);
    am::measured_line theory{*ambient,
                             {},
                             &given != &root && given.has("filter")
                                 ? read_time_constant(given["filter"], read)
                                 : common_filter};
    for (const auto& tube : tubes.items()) {
      theory.tubes.push_back(read_tube(tube, text(prefix, "tube ", theory.tubes.size() + 1), read));
    }
    tubes.guard([&] { theory.validate(); });
    line.theory = std::move(theory);
  };
  if (const auto* groups = root.find("line")) {
    for (const auto& group : groups->items()) {
      group.allow({"channels", "tube", "filter", "response"});
      add_line(group, text("line ", lines.size() + 1, ' '));
      for (const auto& channel : group["channels"].items()) {
        lines.back().channels.push_back(channel.is(setting::kind::text) ? channel.word()
                                                                        : text(channel.number()));
      }
    }
  }
  if (lines.empty() || root.has("tube") || root.has("response")) {
    add_line(root, "");
  }
  if (const auto* transducer = root.find("transducer")) {
    transducer->allow({"range", "gain"});
    if (transducer->has("gain")) {
      transducer_gain = read.positive((*transducer)["gain"], "transducer gain", dimension::none);
      if (transducer_gain != 1) {
        (*transducer)["gain"].fail(
            "its value must be 1: the record is taken as calibrated, and only the gain's "
            "uncertainty enters");
      }
    }
    if (transducer->has("range")) {
      transducer_range =
          read.positive((*transducer)["range"], "transducer range", dimension::pressure).value();
    }
  }
}

const am::measured_line& rig::only_line() const {
  const auto& theory = lines.at(0).theory;
  if (lines.size() > 1 || !theory) {
    root.fail("this subcommand needs a rig of one line, given by its tubes");
  }
  return *theory;
}

std::string rig_toml(const am::measured_line& line, const rig& original) {
  std::vector<am::named_quantity> uncertain;
  const auto entry = [&](const std::string& owner, const char* key, const quantity& value) {
    if (value.standard_uncertainty() == 0) {
      return text(key, " = ", am::format_number(value.value(), 15), '\n');
    }
    uncertain.push_back({owner + key, value});
    return text(key, " = { correlated = ", toml_string(owner + key), " }\n");
  };
  std::string toml = "[ambient]\n" + entry("", "pressure", line.ambient.pressure);
  toml += entry("", "temperature", line.ambient.temperature);
  if (const auto* own = std::get_if<am::custom_gas<quantity>>(&line.ambient.kind)) {
    toml += "[ambient.gas]\n" + entry("", "molar_mass", own->molar_mass);
    toml += entry("", "heat_capacity_ratio", own->heat_capacity_ratio);
    toml += entry("", "viscosity", own->viscosity);
    toml += entry("", "conductivity", own->conductivity);
  } else {
    toml +=
        "gas = " +
        toml_string(
            gas_names().at(static_cast<std::size_t>(std::get<am::gas>(line.ambient.kind))).first) +
        "\n";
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
  toml += "\n[transducer]\n" + entry("transducer ", "gain", original.transducer_gain);
  if (original.transducer_range) {
    toml += entry("", "range", *original.transducer_range);
  }
  return toml + "\n" + correlated_toml(uncertain);
}

}  // namespace cli
