#pragma once
// What the model of a line takes from its tubes and its gas, worked out once for all frequencies.

#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/tubing/line.hpp>

#include <vector>

namespace aerometry::detail {

/// All that the model needs of a tube and its volume. None of it depends on frequency.
template <class T>
struct section_constants {
  T resistance;         ///< μ L / (π R⁴)
  T compliance;         ///< π R² L / p
  T viscous_time;       ///< R² ρ / μ; times ω, the squared shear number (Eq. 28)
  T thermal_time;       ///< Pr times that
  T volume_compliance;  ///< V (σ + 1/k) / p
};

/// A line of up to so many tubes needs no memory from the heap. Duals take more of the stack.
template <class T>
inline constexpr std::size_t usual_sections = sizeof(T) > sizeof(double) ? 8 : 64;

template <class T>
struct line_constants {
  small_vector<section_constants<T>, usual_sections<T>> sections;
  T thermal_factor;  ///< (γ - 1) / γ
  T filter_time_constant;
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
  constants.sections.reserve(line.tubes.size());
  for (const auto& [length, radius, end] : line.tubes) {
    const T radius_squared = square(radius);
    const T viscous_time = radius_squared * inverse_diffusivity;
    constants.sections.push_back(
        {viscosity * length / (pi * square(radius_squared)),
         pi * radius_squared * length / ambient.pressure, viscous_time, viscous_time * prandtl,
         end.size * (end.diaphragm_factor + 1.0 / end.polytropic_index) / ambient.pressure});
  }
  return constants;
}

}  // namespace aerometry::detail
