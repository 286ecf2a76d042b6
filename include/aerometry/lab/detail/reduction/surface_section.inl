#pragma once

#include <aerometry/lab/detail/reduction/pressure_columns.hpp>
#include <aerometry/lab/detail/reduction/surface_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/surface.hpp>

#include <algorithm>
#include <optional>
#include <utility>

namespace aerometry::lab::detail {

/// x and y over the diameter, from angles that start at the front and rise over the top.
[[nodiscard]] inline std::vector<std::vector<double>> round_cylinder(
    const std::vector<double>& angles) {
  constexpr double widest_gap = 2.1;  // rad; three even taps pass
  std::vector<std::vector<double>> places(2);
  require(std::ranges::all_of(angles, [](double each) { return std::abs(each) < 2.01 * pi; }),
          "an angle is over a turn; a bare number is in radians, so give the unit");
  for (std::size_t k = 0; k < angles.size(); ++k) {
    require(
        std::abs(std::remainder(angles[k] - angles[(k + 1) % angles.size()], 2 * pi)) < widest_gap,
        "the taps must go all round the cylinder; for one half of it, use [integrals]");
    places[0].push_back((1 - std::cos(angles[k])) / 2);
    places[1].push_back(std::sin(angles[k]) / 2);
  }
  return places;
}

[[nodiscard]] inline pressure_columns read_taps(const setting& given, test_setup& setup) {
  const auto& log = setup.first_log(given);
  const auto names = column_names(given["columns"], log);
  if (given.one_of({"angle", "x"}) != nullptr && given.has("angle")) {
    std::ignore = given.one_of({"angle", "y", "chord"});
    auto taps = read_pressure_columns(given, names, {&given["angle"]}, si("rad"),
                                      left_out_of(given, log, names), "surface taps", setup);
    taps.places = given["angle"].guard([&] { return round_cylinder(taps.places[0]); });
    return taps;
  }
  const quantity_kind kind = si(given.has("chord") ? "m" : "");
  auto taps = read_pressure_columns(given, names, {&given["x"], &given["y"]}, kind,
                                    left_out_of(given, log, names), "surface taps", setup);
  if (const auto* chord = given.find("chord")) {
    const auto named =
        chord->is(setting::kind::text) ? setup.model.find(chord->word()) : std::nullopt;
    const auto input = std::ranges::find(setup.constants, named, &test_setup::constant::place);
    const double length =
        input != setup.constants.end() ? input->value.value() : kind.in_si(*chord);
    chord->guard([&] { require_positive(length, "the chord"); });
    for (auto& places : taps.places) {
      std::ranges::for_each(places, [length](double& place) { place /= length; });
    }
  }
  return taps;
}

/// Adds the Cp of each tap.
[[nodiscard]] inline slot_list add_pressure_coefficients(const setting& given,
                                                         const pressure_columns& taps, slot q,
                                                         test_setup& setup) {
  const slot reference = setup.operand_or(given, "static_pressure", "Pa", 0);
  slot_list cp;
  for (const auto& name : taps.names) {
    cp.push_back(setup.model.add({text("Cp_", name), {}, slot_role::tap}, given));
  }
  auto reads = taps.readings;
  reads.insert(reads.end(), {q, reference});
  setup.model.add_step(given, reads, cp, [=, readings = taps.readings](auto& at) {
    require_positive(at[q], "the dynamic pressure");
    for (std::size_t k = 0; k < cp.size(); ++k) {
      // pressure_coefficient in place, which spares the copies of a measured.
      ((at[cp[k]] = at[readings[k]]) -= at[reference]) /= at[q];
    }
  });
  return cp;
}

AEROMETRY_INLINE surface_section read_surface_section(const setting& given, test_setup& setup) {
  given.allow(column_keys({"columns", "x", "y", "angle", "chord", "static_pressure",
                           "dynamic_pressure", "angle_of_attack", "coefficients", "leave_out",
                           "moment_centre", "trapezoid_moment"}));
  const auto taps = read_taps(given, setup);
  const auto centre = given.has("moment_centre")
                          ? given["moment_centre"].numbers()
                          : std::vector{given.has("angle") ? 0.5 : 0.25, 0.0};
  if (centre.size() != 2) {
    given["moment_centre"].fail("expected [x, y], over the chord");
  }
  const auto layout_by = [&](moment_rule rule) {
    return given.guard([&] {
      return tap_layout(taps.places[0], taps.places[1],
                        {centre[0], centre[1], rule, {}, taps.names});
    });
  };
  const auto layout = layout_by(moment_rule::linear_pressure);
  setup.out.warn(layout.warnings());

  auto& model = setup.model;
  const slot alpha = given.has("angle") ? setup.operand_or(given, "angle_of_attack", "rad", 0)
                                        : setup.operand(given["angle_of_attack"], "rad");
  const auto result = [&](const char* name) { return model.add_result(name, "", given); };
  const slot cn = result("cn");
  const slot ca = result("ca");
  const slot cm = result("cm");
  const slot cl = result("cl");
  const slot cd_pressure = result("cd_pressure");
  slot_list writes{cn, ca, cm, cl, cd_pressure};
  std::optional<tap_layout> by_trapezoids;
  if (given.flag("trapezoid_moment")) {
    by_trapezoids = layout_by(moment_rule::trapezoid);
    writes.push_back(result("cm_trapezoid"));
  }
  const slot q = dynamic_pressure_of(given, setup);
  const auto cp = add_pressure_coefficients(given, taps, q, setup);
  const auto spacing = model.add_unnamed(3);
  model.add_step(given, {cp[0], alpha}, writes,
                 [=, readings = taps.readings]<class T>(frame<T>& at) {
                   std::vector<double> values;
                   if constexpr (frame<T>::estimates) {
                     values = values_of(at.view(cp));
                     if (!at.is_row) {
                       const auto error = layout.spacing_error(values);
                       at.set(spacing, {error.cn, error.ca, error.cm});
                     }
                   }
                   const section_loads<T> missed{
                       .cn = at[spacing[0]], .ca = at[spacing[1]], .cm = at[spacing[2]]};
                   const auto by = [&](const tap_layout& rule) {
                     return section_coefficients(rule, at.view(readings), at[q], missed, at[alpha]);
                   };
                   auto found = by(layout);
                   at[cn] = std::move(found.loads.cn);
                   at[ca] = std::move(found.loads.ca);
                   at[cm] = std::move(found.loads.cm);
                   at[cl] = std::move(found.cl);
                   at[cd_pressure] = std::move(found.cd_pressure);
                   if (by_trapezoids) {
                     at[writes.back()] = by(*by_trapezoids).loads.cm;
                   }
                   if constexpr (frame<T>::estimates) {
                     at.warnings.merge(check_surface(layout, values, at[cd_pressure].value(),
                                                     at[cd_pressure].expanded_uncertainty()));
                   }
                 });
  return {taps.places[0], cp, alpha, centre[0] == 0.25 && centre[1] == 0, taps.places[1]};
}

}  // namespace aerometry::lab::detail
