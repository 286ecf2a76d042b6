#pragma once

#include <aerometry/coefficients/aerodynamic.hpp>
#include <aerometry/lab/detail/reduction/balance_coefficients.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <string_view>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE balance_frame read_axes(const setting& given) {
  using enum body_axis;
  struct meaning {
    std::string_view name;
    balance_axis axis;
    int frame;  ///< 1 for body axes, -1 for wind axes, 0 for either
  };
  constexpr auto meanings = std::to_array<meaning>({{"X", {x}, 1},
                                                    {"Y", {y}, 1},
                                                    {"Z", {z}, 1},
                                                    {"L", {roll}, 0},
                                                    {"M", {pitch}, 0},
                                                    {"N", {yaw}, 0},
                                                    {"axial", {x, -1}, 1},
                                                    {"normal", {z, -1}, 1},
                                                    {"drag", {x, -1}, -1},
                                                    {"side", {y}, 0},
                                                    {"lift", {z, -1}, -1},
                                                    {"roll", {roll}, 0},
                                                    {"pitch", {pitch}, 0},
                                                    {"yaw", {yaw}, 0}});
  balance_frame found;
  int frame = 0;
  for (const auto& each : one_or_more(given)) {
    const bool reversed = each.word().starts_with('-');
    const auto* known =
        std::ranges::find(meanings, each.word().substr(reversed ? 1 : 0), &meaning::name);
    if (known == meanings.end()) {
      each.fail(
          "expected X, Y, Z, L, M or N, or axial, side, normal, roll, pitch or yaw, or lift or "
          "drag, with a minus if the balance's sign is the opposite");
    }
    if (found.measures(known->axis.axis) || frame * known->frame < 0) {
      each.fail("the axes must differ, and be all body axes or all wind axes");
    }
    frame = known->frame != 0 ? known->frame : frame;
    found.axes.push_back({known->axis.axis, reversed ? -known->axis.sign : known->axis.sign});
  }
  found.turns = frame >= 0;
  return found;
}

/// The place of the moments' centre. An arm needs the force that acts on it.
[[nodiscard]] inline slot_list read_moment_centre(const setting& given, const balance_frame& frame,
                                                  test_setup& setup) {
  const auto* centre = given.find("moment_centre");
  if (centre == nullptr) {
    const slot none = setup.add_constant(0.0);
    return {none, none, none};
  }
  if (centre->items().size() != 3) {
    centre->fail("expected [x, y, z] from the balance centre: forward, right and down");
  }
  slot_list places;
  for (std::size_t k = 0; k < 3; ++k) {
    const auto& arm = centre->items()[k];
    places.push_back(setup.operand(arm, "m"));
    const auto stated =
        std::ranges::find(setup.constants, places.back(), &test_setup::constant::place);
    const bool is_zero = stated != setup.constants.end() && stated->value == 0 &&
                         stated->value.standard_uncertainty() == 0;
    for (const std::size_t force : {(k + 1) % 3, (k + 2) % 3}) {
      // Without a side force, the flow is taken as symmetric.
      if (!is_zero && frame.measures(static_cast<body_axis>(6 - k - force)) && force != 1 &&
          !frame.measures(static_cast<body_axis>(force))) {
        arm.fail(text("this arm needs the force ", force == 0 ? 'X' : 'Z',
                      ", which the balance does not measure"));
      }
    }
  }
  return places;
}

AEROMETRY_INLINE void add_balance_coefficients(const setting& given, const balance_frame& frame,
                                               const slot_list& loads, const slot_list& angles,
                                               test_setup& setup) {
  using enum body_axis;
  const bool inclined = frame.turns && (given.has("pitch") || given.has("angle_of_attack"));
  const bool yawed = frame.turns && (given.has("roll") || given.has("sideslip"));
  const bool in_plane = frame.measures(x) && frame.measures(z);
  const std::vector<std::pair<const char*, bool>> possible{
      {"CL", frame.turns ? inclined && in_plane : frame.measures(z)},
      {"CD",
       (frame.turns ? inclined && in_plane : frame.measures(x)) && (!yawed || frame.measures(y))},
      {"CY", frame.measures(y) && (!yawed || in_plane)},
      {"CA", frame.measures(x) && frame.turns},
      {"CN", frame.measures(z) && frame.turns},
      {"C_roll", frame.measures(roll) && given.has("span")},
      {"Cm", frame.measures(pitch) && given.has("chord")},
      {"C_yaw", frame.measures(yaw) && given.has("span")}};
  slot_list writes;
  for (const auto& [name, wanted] : possible) {
    writes.push_back(wanted ? setup.model.add_result(name, "", given)
                            : setup.model.add_unnamed(1, slot_role::working)[0]);
  }
  const slot q = setup.operand(given["dynamic_pressure"], "Pa");
  const slot area = setup.operand(given["area"], "m2");
  const slot chord = setup.operand_or(given, "chord", "m", 1);
  const slot span = setup.operand_or(given, "span", "m", 1);
  const auto centre = read_moment_centre(given, frame, setup);
  const slot_list reads{loads[0], angles[0], angles[1], q,         area,
                        chord,    span,      centre[0], centre[1], centre[2]};
  setup.model.add_step(given, reads, writes, [=]<class T>(detail::frame<T>& at) {
    const auto body = to_body_axes(at[loads], frame.axes)
                          .about({.x = at[centre[0]], .y = at[centre[1]], .z = at[centre[2]]});
    const auto wind = to_wind_axes(
        body.force,
        frame.turns ? flow_angles<T>{.angle_of_attack = at[angles[0]], .sideslip = at[angles[1]]}
                    : flow_angles<T>{});
    const auto of_force = [&](const T& force) { return force_coefficient(force, at[q], at[area]); };
    const auto of_moment = [&](const T& moment, slot length) {
      return moment_coefficient(moment, at[q], at[area], at[length]);
    };
    at.set(writes,
           {of_force(wind.lift), of_force(wind.drag), of_force(wind.side), of_force(-body.force.x),
            of_force(-body.force.z), of_moment(body.moment.x, span),
            of_moment(body.moment.y, chord), of_moment(body.moment.z, span)});
  });
}

}  // namespace aerometry::lab::detail
