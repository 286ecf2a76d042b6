#pragma once

#include <aerometry/lab/detail/lines/model_error_toml.hpp>
#include <aerometry/lab/detail/lines/rig_settings.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/end_corrections.hpp>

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

AEROMETRY_INLINE rig_line line_settings::line(const setting& given, const std::string& prefix,
                                              const tube_reader& tubes) {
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
  const auto& chain = given["tube"];
  if (!ambient_) {  // a rig of measured responses needs none
    ambient_ = read_ambient(root_["ambient"], read_);
  }
  const bool own_filter = &given != &root_ && given.has("filter");
  measured_line theory{*ambient_, tubes.read(chain, prefix),
                       own_filter ? read_time_constant(given["filter"], read_) : common_filter_};
  chain.guard([&] { theory.validate(); });
  if (given.has("end_corrections") ? given.flag("end_corrections")
                                   : root_.flag("end_corrections")) {
    theory = with_end_corrections(theory, prefix);
  }
  if (const auto* error = given.find("model_error")) {
    theory.unexplained = read_model_error(*error);
  }
  found.theory = std::move(theory);
  return found;
}

AEROMETRY_INLINE std::vector<rig_line> line_settings::lines_of_taps(const setting& given) {
  const auto table = given["taps"].guard([&] { return load_campaign(given["taps"].file()); });
  constexpr std::array headings{"name", "tap", "port", "channel"};
  const auto* found = std::ranges::find_if(headings, [&](const char* each) {
    return table.find_text(each) != nullptr || table.find(each);
  });
  const char* heading = found != headings.end() ? *found : headings[0];
  const auto* names = table.find_text(heading);
  const auto numbers = names == nullptr ? given["taps"].guard([&] { return table[heading]; })
                                        : std::span<const double>();
  for (const auto& doubt : table.warnings.diagnostics()) {
    if (doubt.code != "units_mixed") {  // a rig has no way to pass them on
      given["taps"].fail("mend the table, which would be read with this doubt: " + doubt.text());
    }
  }
  tube_reader tubes(read_, &table);
  std::vector<rig_line> lines;
  for (; tubes.row < table.length(); ++tubes.row) {
    const auto name = names != nullptr ? names->cells[tubes.row] : format_exact(numbers[tubes.row]);
    lines.push_back(line(given, name + ' ', tubes));
    lines.back().channels = {name};
  }
  return lines;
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
