#pragma once

#include <aerometry/lab/detail/reduction/walls_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <tuple>

namespace aerometry::lab::detail {

AEROMETRY_INLINE walls_reader::walls_reader(const setting& given,
                                            std::optional<slot> angle_of_attack, test_setup& setup)
    : given_(given), setup_(setup), flat_(given.has("height")) {
  if (given.one_of({"height", "cross_section"}) == nullptr) {
    given.fail("give the tunnel's 'height' for a section, or its 'cross_section' for a model");
  }
  auto keys =
      flat_
          ? std::vector<std::string_view>{"height", "chord",     "shape_factor", "thickness_ratio",
                                          "mach",   "drag_from", "wake"}
          : std::vector<std::string_view>{
                "cross_section",       "area",          "bodies",           "zero_lift_drag",
                "induced_drag_factor", "upwash_factor", "curvature_factor", "lift_slope",
                "pressure_gradient"};
  keys.insert(keys.end(), {"angle_of_attack", "lift", "drag", "moment", "dynamic_pressure", "speed",
                           "reynolds"});
  given.allow(keys);
  alpha_ = {given.has("angle_of_attack") ? setup.operand(given["angle_of_attack"], "rad")
            : angle_of_attack            ? *angle_of_attack
                                         : setup.add_constant(0.0),
            output("alpha", "rad", given.has("angle_of_attack") || angle_of_attack)};
  lift_ = coefficient("lift", flat_ ? "cl" : "CL", {"cl_wake", "cl", "CL"});
  drag_ = coefficient("drag", flat_ ? "cd" : "CD", {"cd_wake", "CD", "cd_pressure"});
  moment_ = coefficient("moment", flat_ ? "cm" : "Cm", {"cm", "Cm"});
  blockage_ = setup.model.add_result("blockage", "", given);
  add_stream();
  flat_ ? read_section() : read_model();
}

AEROMETRY_INLINE slot walls_reader::output(const std::string& name, std::string_view unit_text,
                                           bool shown) {
  return shown ? setup_.model.add_result(name + "_corrected", unit_text, given_)
               : setup_.model.add_unnamed(1, slot_role::working)[0];
}

AEROMETRY_INLINE walls_reader::corrected_result walls_reader::coefficient(
    const char* key, const char* name, std::initializer_list<const char*> usual) {
  std::optional<slot> found;
  for (const auto* each : usual) {
    found = found ? found : setup_.model.find(each);
  }
  found = given_.has(key) ? setup_.operand(given_[key], "") : found;
  if (!found && key[0] != 'm') {
    given_.fail(text("the key '", key, "' is missing; if there is none, give it as 0"));
  }
  return {found ? *found : setup_.add_constant(0.0), output(name, "", found.has_value())};
}

AEROMETRY_INLINE void walls_reader::add_stream() {
  const auto add = [&](const char* key, const char* name, const char* unit_text, auto by) {
    if (const auto from =
            given_.has(key) ? setup_.operand(given_[key], unit_text) : from_flow(key)) {
      scaled_.push_back({*from, output(name, unit_text), by});
    }
  };
  add("dynamic_pressure", "q", "Pa", scaled_result::pressure);
  add("speed", "speed", "m/s", scaled_result::speed);
  add("reynolds", "reynolds", "", scaled_result::reynolds);
  add("mach", "mach", "", scaled_result::mach);
  for (const auto* name : {"CY", "C_roll", "C_yaw"}) {
    if (const auto from = flat_ ? std::nullopt : setup_.model.find(name)) {
      scaled_.push_back({*from, output(name, ""), scaled_result::coefficient});
    }
  }
}

AEROMETRY_INLINE void walls_reader::read_section() {
  const auto flow_mach = given_.has("mach") ? std::nullopt : from_flow("mach");
  const slot chord = reading(setup_.size(given_["chord"], "m"));
  const slot height = reading(setup_.size(given_["height"], "m"));
  const slot shape = reading(setup_.operand(given_["shape_factor"], ""));
  const slot mach = reading(flow_mach ? *flow_mach : setup_.operand_or(given_, "mach", "", 0));
  const slot thickness = reading(setup_.operand_or(given_, "thickness_ratio", "", 0));
  const auto rake = setup_.model.find("cd_wake");
  const bool of_rake = rake && (!given_.has("drag") || (given_["drag"].is(setting::kind::text) &&
                                                        given_["drag"].word() == "cd_wake"));
  if (given_.has("drag") && !of_rake) {
    std::ignore = given_["drag_from"];
  }
  const auto source =
      !given_.has("drag_from")
          ? (of_rake ? drag_source::wake_rake : drag_source::force)
          : given_.choose<drag_source>(
                "drag_from", {{"rake", drag_source::wake_rake}, {"force", drag_source::force}});
  const bool separated = given_.choose<bool>("wake", {{"attached", false}, {"separated", true}});
  add_step([=, thick = given_.has("thickness_ratio")]<class T>(frame<T>& at) {
    return section_in_tunnel<T>{
        .chord = at[chord],
        .height = at[height],
        .shape_factor = at[shape],
        .mach = at[mach],
        .thickness_ratio = thick ? std::optional(at[thickness]) : std::nullopt,
        .drag_from = source,
        .separated = separated};
  });
}

AEROMETRY_INLINE void walls_reader::read_model() {
  const bool maskell = given_.has("zero_lift_drag") || given_.has("induced_drag_factor");
  const auto operand = [&](const char* key, const char* unit_text, bool needed) {
    return reading(needed ? setup_.operand(given_[key], unit_text)
                          : setup_.operand_or(given_, key, unit_text, 0));
  };
  const slot area = operand("area", "m2", true);
  const slot cross_section = operand("cross_section", "m2", true);
  const slot zero_lift_drag = operand("zero_lift_drag", "", maskell);
  const slot induced_drag = operand("induced_drag_factor", "", maskell);
  const slot upwash = operand("upwash_factor", "", true);
  const slot curvature = operand("curvature_factor", "", false);
  const slot lift_slope = operand("lift_slope", "", given_.has("curvature_factor"));
  const slot gradient = operand("pressure_gradient", "1/m", false);
  struct body_slots {
    slot shape;
    slot tunnel;
    slot volume;
  };
  std::vector<body_slots> bodies;
  for (const auto& body : one_or_more(given_["bodies"])) {
    body.allow({"shape_factor", "tunnel_factor", "volume"});
    bodies.push_back({.shape = reading(setup_.operand(body["shape_factor"], "")),
                      .tunnel = reading(setup_.operand(body["tunnel_factor"], "")),
                      .volume = reading(setup_.operand(body["volume"], "m3"))});
  }
  add_step([=]<class T>(frame<T>& at) {
    model_in_tunnel<T> tunnel{.area = at[area],
                              .cross_section = at[cross_section],
                              .upwash_factor = at[upwash],
                              .curvature_factor = at[curvature],
                              .lift_slope = at[lift_slope],
                              .pressure_gradient = at[gradient]};
    for (const auto& body : bodies) {
      tunnel.bodies.push_back({.shape_factor = at[body.shape],
                               .tunnel_factor = at[body.tunnel],
                               .volume = at[body.volume]});
    }
    if (maskell) {
      tunnel.attached = attached_polar<T>{.zero_lift_drag = at[zero_lift_drag],
                                          .induced_drag_factor = at[induced_drag]};
    }
    return tunnel;
  });
}

}  // namespace aerometry::lab::detail
