#pragma once

#include <aerometry/lab/detail/reduction/rotor_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/rotor.hpp>

namespace aerometry::lab::detail {

enum class rotor_kind { propeller, turbine, hover };

/// η or the figure of merit. It is 0, with a warning, where it has no meaning.
template <class T>
[[nodiscard]] T merit_of(rotor_kind kind, const rotor_coefficients<T>& found,
                         diagnostic_list& warnings) {
  if (found.thrust > 0.0 && found.power > 0.0) {
    return kind == rotor_kind::propeller ? propeller_efficiency(found) : figure_of_merit(found);
  }
  warnings.add(warning("no_efficiency",
                       "The thrust or the power is not positive, so the rotor has no efficiency; "
                       "it is given as 0."));
  return 0.0;
}

AEROMETRY_INLINE void read_rotor_section(const setting& given, test_setup& setup) {
  using enum rotor_kind;
  given.allow({"kind", "rotation", "thrust", "torque", "speed", "density", "diameter", "area"});
  std::ignore = given["kind"];  // it has no default
  const auto kind = given.choose<rotor_kind>(
      "kind", {{"propeller", propeller}, {"turbine", turbine}, {"hover", hover}});
  if (kind == propeller && given.has("area")) {
    given["area"].fail("a propeller's coefficients have no use for it");
  }
  const slot shaft = setup.angular_speed(given["rotation"]);
  const slot thrust = setup.operand_or(given, "thrust", "N", 0);
  const slot torque = setup.operand_or(given, "torque", "N m", 0);
  const slot speed = kind == hover ? setup.operand_or(given, "speed", "m/s", 0)
                                   : setup.operand(given["speed"], "m/s");
  const slot density = setup.operand(given["density"], "kg/m3");
  const slot diameter = setup.operand(given["diameter"], "m");
  const slot area = setup.operand_or(given, "area", "m2", 0);

  auto& model = setup.model;
  const auto result = [&](bool is_known, const char* name, const char* unit = "") {
    return is_known ? model.add_result(name, unit, given)
                    : model.add_unnamed(1, slot_role::working)[0];
  };
  const bool has_merit = kind != turbine && given.has("thrust") && given.has("torque");
  const slot_list writes{result(kind != hover, kind == propeller ? "J" : "tsr"),
                         result(given.has("thrust"), "CT"), result(given.has("torque"), "CP"),
                         result(given.has("torque"), "power", "W"),
                         result(has_merit, kind == propeller ? "efficiency" : "figure_of_merit")};
  model.add_step(
      given, {shaft, thrust, torque, speed, density, diameter, area}, writes,
      [=, has_area = given.has("area")]<class T>(frame<T>& at) {
        rotor_readings<T> read{rotation<T>::of_radians(at[shaft]),
                               at[thrust],
                               at[torque],
                               at[speed],
                               at[density],
                               at[diameter]};
        read.area = has_area ? at[area] : read.area;
        const auto found = kind == propeller ? propeller_coefficients(read)
                           : kind == turbine ? turbine_coefficients(read)
                                             : hover_coefficients(read);
        diagnostic_list unheeded;
        at.set(writes,
               {found.speed_ratio, found.thrust, found.power, read.power(),
                has_merit ? merit_of(kind, found, frame<T>::estimates ? at.warnings : unheeded)
                          : 0.0});
      });
}

}  // namespace aerometry::lab::detail
