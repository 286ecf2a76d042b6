#pragma once
// A pressure line: tubes in series from the tap to the transducer, each ending in a volume.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/signal/model_error.hpp>

#include <span>
#include <tuple>
#include <variant>
#include <vector>

namespace aerometry {

/// The most tubes in one line.
inline constexpr std::size_t max_tubes = 1000;

/// A cavity at the end of a tube, such as the transducer's, in which the pressure is uniform.
template <real_scalar T>
struct volume {
  T size{};                     ///< m³; 0 for a plain change of bore
  T polytropic_index = T(1.0);  ///< k: 1 is isothermal, γ adiabatic
  T diaphragm_factor{};         ///< σ, the relative growth of the volume with relative pressure
};

/// A rigid, straight tube of round bore.
template <real_scalar T>
struct tube {
  T length{};  ///< m
  T radius{};  ///< m, inner
  volume<T> end_volume{};
};

/// Tubes in order from the tap to the transducer, and the gas in them at its mean state.
template <real_scalar T>
struct pressure_line {
  gas_properties<T> ambient;
  std::vector<tube<T>> tubes;
  T filter_time_constant{};  ///< RC of a low-pass stage after the transducer [s]; 0 for none
  /// What a fit found the theory to get wrong. transfer_function and monte_carlo add it to their
  /// bands.
  model_error unexplained{};

  /// Throws if a dimension or the gas is not physical.
  void validate() const {
    ambient.validate();
    detail::require(!tubes.empty() && tubes.size() <= max_tubes, "the line has ", tubes.size(),
                    " tubes; it must have from 1 to ", max_tubes);
    for (std::size_t j = 0; j < tubes.size(); ++j) {
      const auto& [length, radius, end] = tubes[j];
      detail::require_positive(length, "the length of tube ", j + 1);
      detail::require_positive(radius, "the radius of tube ", j + 1);
      detail::require_non_negative(end.size, "the volume after tube ", j + 1);
      detail::require_positive(end.polytropic_index, "the polytropic index of volume ", j + 1);
      detail::require_non_negative(end.diaphragm_factor, "the diaphragm factor of volume ", j + 1);
    }
    detail::require_non_negative(filter_time_constant, "the filter's time constant");
  }
};

namespace detail {

template <class T>
inline constexpr auto released_members<pressure_line<T>> = std::tuple{
    &pressure_line<T>::ambient, &pressure_line<T>::tubes, &pressure_line<T>::filter_time_constant};

/// How many numbers of a tube and its volume map_line converts.
inline constexpr std::ptrdiff_t numbers_per_tube = 5;

/// The same line with convert(x) in place of each number x, converted in a fixed order that ends
/// with the tubes.
template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] pressure_line<U> map_line(const pressure_line<T>& line, Convert&& convert) {
  pressure_line<U> mapped{{convert(line.ambient.pressure), convert(line.ambient.temperature)},
                          {},
                          convert(line.filter_time_constant)};
  if (const auto* own = std::get_if<custom_gas<T>>(&line.ambient.kind)) {
    mapped.ambient.kind = custom_gas<U>{convert(own->molar_mass), convert(own->heat_capacity_ratio),
                                        convert(own->viscosity), convert(own->conductivity)};
  } else {
    mapped.ambient.kind = std::get<gas>(line.ambient.kind);
  }
  mapped.tubes.reserve(line.tubes.size());
  for (const auto& [length, radius, end] : line.tubes) {
    mapped.tubes.push_back(
        {convert(length),
         convert(radius),
         {convert(end.size), convert(end.polytropic_index), convert(end.diaphragm_factor)}});
  }
  return mapped;
}

/// The line's numbers, in the order of map_line.
template <real_scalar T>
[[nodiscard]] std::vector<T> parameters_of(const pressure_line<T>& line) {
  std::vector<T> parameters;
  std::ignore = map_line<double>(line, [&](const T& x) {
    parameters.push_back(x);
    return 0.0;
  });
  return parameters;
}

template <real_scalar U, real_scalar T>
[[nodiscard]] pressure_line<U> with_parameters(const pressure_line<T>& line,
                                               const std::vector<U>& parameters) {
  std::size_t next = 0;
  return map_line<U>(line, [&](const T& /*old*/) { return parameters[next++]; });
}

}  // namespace detail

/// The line's values, without their uncertainties.
template <real_scalar T>
[[nodiscard]] pressure_line<double> nominal(const pressure_line<T>& line) {
  return detail::map_line<double>(line,
                                  [](const T& x) { return static_cast<double>(value_of(x)); });
}

/// Where the line breaks the assumptions of Bergh and Tijdeman's model, up to a frequency [Hz].
[[nodiscard]] diagnostic_list model_warnings(const pressure_line<double>& line,
                                             double max_frequency);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/line.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
