#pragma once
// What the model of a line takes from its tubes and its gas, worked out once for all frequencies.

#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/tubing/detail/end_rule.hpp>
#include <aerometry/tubing/line.hpp>

#include <vector>

namespace aerometry::detail {

/// All that the model needs of a tube and its volume. None of it depends on frequency. An end
/// correction is a section of its own, with no compliance.
template <class T>
struct section_constants {
  T resistance;            ///< μ L / (π R⁴)
  T compliance;            ///< π R² L / p
  T viscous_time;          ///< R² ρ / μ; times ω, the squared shear number (Eq. 28)
  T thermal_time;          ///< Pr times that
  T volume_compliance{};   ///< V (σ + 1/k) / p, with k = γ if its walls take heat
  T wall_compliance{};     ///< what they then add at 0 Hz
  T wall_time{};           ///< a² ρ Pr / μ, for a sphere whose radius a is 3 V / S
  std::size_t feeder = 0;  ///< the earlier section at whose far end it starts
  bool is_matched = false;
};

/// A line of up to so many tubes needs no memory from the heap. Duals take more of the stack.
template <class T>
inline constexpr std::size_t usual_sections = sizeof(T) > sizeof(double) ? 8 : 64;

template <class T>
struct line_constants {
  small_vector<section_constants<T>, usual_sections<T>> sections;
  T thermal_factor;  ///< (γ - 1) / γ
  T filter_time_constant;
  std::size_t on_path = 0;  ///< the first so many lead from the tap to the transducer
};

template <real_scalar T>
[[nodiscard]] line_constants<T> constants_of(const pressure_line<T>& line) {
  line.validate();
  const auto& ambient = line.ambient;
  const T viscosity = ambient.viscosity();
  const T inverse_diffusivity = ambient.density() / viscosity;
  const T prandtl = ambient.prandtl_number();
  require(prandtl > 0.0, "the gas property fits give a Prandtl number of ", value_of(prandtl),
          " at ", value_of(ambient.pressure), " Pa and ", value_of(ambient.temperature),
          " K; describe the gas as a custom_gas");
  line_constants<T> constants{
      {}, 1.0 - 1.0 / ambient.heat_capacity_ratio(), line.filter_time_constant};
  auto& sections = constants.sections;
  sections.reserve(line.tubes.size());
  small_vector<std::size_t, usual_sections<double>> last_sections;  // of each tube
  for_each_tube(line.tubes, [&](const tube<T>& each, const tube_place<tube<T>>& place) {
    const T radius_squared = square(each.radius);
    const T viscous_time = radius_squared * inverse_diffusivity;
    const auto count = static_cast<double>(each.count);
    std::size_t feeder = place.before != nullptr ? last_sections[place.feeder] : 0;
    const auto add = [&](const T& length, const T& compliance) {
      sections.push_back({.resistance = viscosity * length / (count * pi * square(radius_squared)),
                          .compliance = compliance,
                          .viscous_time = viscous_time,
                          .thermal_time = viscous_time * prandtl,
                          .feeder = feeder});
      feeder = sections.size() - 1;
    };
    const auto [inlet, outlet] = end_corrections_of(each, place, line.end_corrections);
    if (inlet != 0.0) {
      add(inlet * each.radius, T(0.0));
    }
    add(each.length, count * pi * radius_squared * each.length / ambient.pressure);
    sections.back().is_matched = each.end == tube_end::matched;
    if (outlet != 0.0) {
      add(outlet * each.radius, T(0.0));
    }
    const auto& cavity = each.end_volume;
    auto& last = sections.back();
    last.volume_compliance =
        cavity.size * (cavity.diaphragm_factor + 1.0 / cavity.polytropic_index) / ambient.pressure;
    if (cavity.wall_area > 0.0 && cavity.size > 0.0) {
      last.wall_compliance = cavity.size * constants.thermal_factor / ambient.pressure;
      last.volume_compliance -= last.wall_compliance;
      last.wall_time =
          square(T(3.0 * cavity.size / cavity.wall_area)) * inverse_diffusivity * prandtl;
    }
    last_sections.push_back(feeder);
    constants.on_path = place.depth == 0 ? sections.size() : constants.on_path;
  });
  return constants;
}

}  // namespace aerometry::detail
