#pragma once

#include <aerometry/lab/detail/lines/model_error_toml.hpp>
#include <aerometry/lab/detail/lines/rig_settings.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <tuple>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE gas_properties<measured<double>> read_ambient(const setting& ambient,
                                                               const quantity_reader& read,
                                                               const std::string& prefix) {
  ambient.allow({"pressure", "temperature", "gas"});
  gas_properties<measured<double>> state{
      read.positive(ambient["pressure"], prefix + "pressure", dimension::pressure),
      read.positive(ambient["temperature"], prefix + "temperature", dimension::temperature)};
  if (const auto* own = ambient.find("gas"); own != nullptr && own->is(setting::kind::table)) {
    own->allow({"molar_mass", "heat_capacity_ratio", "viscosity", "conductivity"});
    const auto property = [&](const char* key, dimension measures) {
      return read.positive((*own)[key], prefix + key, measures);
    };
    state.kind = custom_gas<measured<double>>{property("molar_mass", dimension::molar_mass),
                                              property("heat_capacity_ratio", dimension::none),
                                              property("viscosity", dimension::viscosity),
                                              property("conductivity", dimension::conductivity)};
  } else {
    state.kind = ambient.choose("gas", gas_names());
  }
  ambient.guard([&] { state.validate(); });
  return state;
}

[[nodiscard]] inline tube<measured<double>> read_tube(const setting& given, const std::string& name,
                                                      const quantity_reader& read) {
  given.allow(
      {"length", "radius", "inner_diameter", "volume", "polytropic_index", "diaphragm_factor"});
  tube<measured<double>> result{
      read.positive(given["length"], name + " length", dimension::length)};
  const auto* bore = given.one_of({"radius", "inner_diameter"});
  result.radius = bore == nullptr || bore->key() == "radius"
                      ? read.positive(given["radius"], name + " radius", dimension::length)
                      : read.positive(*bore, name + " diameter", dimension::length) / 2;
  const auto at_least_zero = [&](const char* key, dimension measures, measured<double>& target) {
    if (const auto* value = given.find(key)) {
      target = read.single(*value, text(name, ' ', key), measures);
      value->guard([&] { require_non_negative(target, "the ", naming(key), ", in SI,"); });
    }
  };
  at_least_zero("volume", dimension::volume, result.end_volume.size);
  at_least_zero("diaphragm_factor", dimension::none, result.end_volume.diaphragm_factor);
  if (const auto* index = given.find("polytropic_index")) {
    result.end_volume.polytropic_index =
        read.positive(*index, name + " polytropic_index", dimension::none);
  }
  return result;
}

AEROMETRY_INLINE measured<double> read_time_constant(const setting& filter,
                                                     const quantity_reader& read) {
  filter.allow({"time_constant", "cutoff_frequency", "resistance", "capacitance"});
  std::ignore = filter.one_of({"time_constant", "cutoff_frequency", "capacitance"});
  const auto* given = filter.one_of({"time_constant", "cutoff_frequency", "resistance"});
  if (given == nullptr || given->key() == "resistance") {
    return read.positive(filter["resistance"], "filter resistance", dimension::resistance) *
           read.positive(filter["capacitance"], "filter capacitance", dimension::capacitance);
  }
  return given->key() == "time_constant"
             ? read.positive(*given, "filter time constant", dimension::time)
             : 1 / (2 * pi * read.positive(*given, "filter cut-off", dimension::frequency));
}

/// `response` is a file's name, or a table of it and the response_table_options.
inline void read_response_setting(rig_line& line, const setting& given) {
  if (!given.is(setting::kind::table)) {
    line.response_file = given.path();
    return;
  }
  given.allow({"file", "unit", "phase_unit", "common_errors", "band", "minimum_phase",
               "truncate_bode", "static_gain"});
  line.response_file = given["file"].path();
  auto& options = line.response_options;
  options.unit = given.has("unit") ? given["unit"].word() : "";
  options.phase_unit = given.has("phase_unit") ? given["phase_unit"].word() : "";
  options.common_errors = given.flag("common_errors");
  if (const auto* band = given.find("band")) {
    const auto& ends = band->items();
    if (ends.size() != 2) {
      band->fail("a band is two frequencies");
    }
    options.band = {ends[0].in_si(dimension::frequency), ends[1].in_si(dimension::frequency)};
  }
  if (given.flag("minimum_phase") || given.flag("truncate_bode")) {
    options.minimum_phase =
        given.flag("truncate_bode") ? beyond_table::left_out : beyond_table::same_slope;
  }
  if (const auto* gain = given.find("static_gain")) {
    options.static_gain = gain->number();
  }
}

AEROMETRY_INLINE rig_line line_settings::line(const setting& given, const std::string& prefix) {
  rig_line found;
  if (const auto* response = given.find("response")) {
    read_response_setting(found, *response);
    if (!given.has("tube")) {
      return found;
    }
    if (!root_.has("bench")) {
      response->fail(
          "give tubes or a response; both are only for carrying it from a [bench] to the run");
    }
  }
  const auto& tubes = given["tube"];
  if (!tubes.is(setting::kind::list)) {
    tubes.fail("write each tube as [[tube]], with double brackets");
  }
  if (!ambient_) {  // a rig of measured responses needs none
    ambient_ = read_ambient(root_["ambient"], read_);
  }
  const bool own_filter = &given != &root_ && given.has("filter");
  measured_line theory{
      *ambient_, {}, own_filter ? read_time_constant(given["filter"], read_) : common_filter_};
  for (const auto& each : tubes.items()) {
    theory.tubes.push_back(read_tube(each, text(prefix, "tube ", theory.tubes.size() + 1), read_));
  }
  tubes.guard([&] { theory.validate(); });
  if (const auto* error = given.find("model_error")) {
    theory.unexplained = read_model_error(*error);
  }
  found.theory = std::move(theory);
  return found;
}

AEROMETRY_INLINE void read_rig_transducer(rig& setup, const setting& given,
                                          const quantity_reader& read) {
  given.allow({"range", "gain", "reads", "offset"});
  if (const auto* offset = given.find("offset")) {
    setup.transducer_offset =
        read.single(*offset, "transducer offset", dimension::pressure_difference);
    if (setup.transducer_offset != 0) {
      offset->fail(
          "its value must be 0: the record is taken as zeroed, and only the uncertainty enters");
    }
  }
  if (const auto* gain = given.find("gain")) {
    setup.transducer_gain = read.positive(*gain, "transducer gain", dimension::none);
    if (setup.transducer_gain != 1) {
      gain->fail(
          "its value must be 1: the record is taken as calibrated, and only the gain's "
          "uncertainty enters; `reads` gives a factor to divide the record by");
    }
  }
  if (const auto* reads = given.find("reads")) {
    setup.transducer_reads = reads->in_si(dimension::none);
    if (!std::isnormal(setup.transducer_reads) || setup.transducer_reads < 0) {
      reads->fail("it must be positive");
    }
  }
  if (const auto* range = given.find("range")) {
    setup.transducer_range =
        read.positive(*range, "transducer range", dimension::pressure_difference).value();
  }
}

}  // namespace aerometry::lab::detail
