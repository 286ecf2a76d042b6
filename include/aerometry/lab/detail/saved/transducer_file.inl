#pragma once
// The bodies of lab/transducer_file.hpp.

#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/lab/transducer_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <tuple>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<named_quantity> named_dynamics(const measured_dynamics& system) {
  return {{"natural_frequency", system.natural_frequency, "Hz"},
          {"damping_ratio", system.damping_ratio},
          {"gain", system.gain}};
}

[[nodiscard]] inline transient_budget read_budget(const setting& given,
                                                  const quantity_reader& read) {
  given.allow({"sensitivity", "overshoots", "overshoot_rule", "acceleration", "flash", "others"});
  transient_budget parts{read.optional(given, "sensitivity", dimension::pressure_per_volt, 1)};
  if (given.has("overshoots")) {
    for (const auto& overshoot : given["overshoots"].items()) {
      parts.overshoots.push_back(overshoot.in_si(dimension::none));
    }
  }
  parts.rule = given.choose<overshoot_rule>(
      "overshoot_rule", {{"largest_as_limit", overshoot_rule::largest_as_limit},
                         {"correct_for_mean", overshoot_rule::correct_for_mean}});
  parts.acceleration = given.has("acceleration") ? given["acceleration"].in_si(dimension::none) : 0;
  parts.flash = given.has("flash") ? given["flash"].in_si(dimension::none) : 0;
  if (given.has("others")) {
    for (const auto& other : given["others"].items(setting::kind::table)) {
      parts.others.push_back(
          other.guard([&] { return relative_error(other.key(), other.in_si(dimension::none)); }));
    }
  }
  given.guard([&] { std::ignore = transient_pressure(1.0, parts); });  // checks the sizes
  return parts;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE transducer read_transducer(const setting& root) {
  root.allow(quantity_reader::root_keys({"natural_frequency", "damping_ratio", "gain", "budget"}));
  const quantity_reader read(root);
  transducer result{
      .dynamics = {root.has("gain") ? read.positive(root["gain"], "gain", dimension::none) : 1.0,
                   read.positive(root["natural_frequency"], "natural_frequency",
                                 dimension::frequency),
                   read.positive(root["damping_ratio"], "damping_ratio", dimension::none)},
      .source = root.source(),
      .inputs = root.as_given()};
  if (const auto* given = root.find("budget")) {
    result.sensitivity_in_volts = given->has("sensitivity");
    if (result.sensitivity_in_volts && result.dynamics.gain != 1) {
      (*given)["sensitivity"].fail("the gain already converts the output; give one or the other");
    }
    result.budget = detail::read_budget(*given, read);
  }
  result.units = read.units();
  return result;
}

AEROMETRY_INLINE transducer load_transducer(const input_file& file) {
  return read_transducer(load_settings(file));
}

AEROMETRY_INLINE void write_dynamics(std::ostream& out, const measured_dynamics& system,
                                     const std::string& comment) {
  system.validate();
  const auto quantities = detail::named_dynamics(system);
  out << detail::toml_header(comment);
  for (const auto& each : quantities) {
    out << each.name << " = { correlated = " << detail::toml_string(each.name) << " }\n";
  }
  out << '\n' << detail::correlated_toml(quantities);
}

AEROMETRY_INLINE void save_dynamics(const std::filesystem::path& path,
                                    const measured_dynamics& system, const std::string& comment) {
  staged_file file(path);
  write_dynamics(file.stream(), system, comment);
  file.commit();
}

}  // namespace aerometry::lab
