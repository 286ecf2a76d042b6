#pragma once
// A gas at rest, with the transport properties that a pressure line needs.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/detail/viscosity_data.hpp>
#include <aerometry/gas/species.hpp>
#include <aerometry/numeric/detail/polynomial.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>

#include <array>
#include <variant>

namespace aerometry {

/// The gases whose properties are built in. Air is dry.
enum class gas { air, nitrogen, argon, helium, carbon_dioxide };

/// Any other ideal gas, by its properties at the pressure and temperature of use.
template <real_scalar T>
struct custom_gas {
  T molar_mass{};           ///< kg/mol
  T heat_capacity_ratio{};  ///< γ
  T viscosity{};            ///< Pa s
  T conductivity{};         ///< W/(m K)
};

/// Dynamic viscosity of air [Pa s] by Sutherland's law (McCarthy and Jones 2019, Eq. 25).
template <real_scalar T>
[[nodiscard]] T air_viscosity(const T& temperature) {
  constexpr double coefficient = 1.458e-6;          // Pa s / sqrt(K)
  constexpr double sutherland_temperature = 110.4;  // K
  return coefficient * temperature * sqrt(temperature) / (temperature + sutherland_temperature);
}

namespace detail {

inline constexpr double air_gas_constant = 287.04;  // J/(kg K)

/// cp of air [J/(kg K)] (McCarthy and Jones, Eq. 20, with the signs that their Table 1 has lost).
template <real_scalar T>
[[nodiscard]] T air_heat_capacity(const T& temperature) {
  constexpr std::array w{1.009950160e4,  -1.968275610e2,  5.009155110,    -5.761013730e-3,
                         1.066859930e-5, -7.940297970e-9, 2.185231910e-12};
  return air_gas_constant * polynomial(w, temperature) / square(temperature);
}

/// Thermal conductivity of air [W/(m K)] (McCarthy and Jones, Eqs. 22-24).
template <real_scalar T>
[[nodiscard]] T air_conductivity(const T& temperature, const T& density) {
  constexpr std::array dilute{33.9729025, -164.702679, 262.108546, -21.5346955, -443.455815,
                              607.339582, -368.790121, 111.296674, -13.4122465};
  constexpr std::array dense{0.0, 3.12013125, -23.0762400, 1.65049430, -0.191148175};
  const T reduced = temperature / 132.52;
  return 0.004358 *
         (polynomial(dilute, T(cbrt(reduced))) / reduced + polynomial(dense, T(density / 313)));
}

/// NASA CEA's transport fits for 200-1000 K: ln x = A ln T + B/T + C/T² + D.
struct pure_gas {
  species thermodynamics;
  std::array<double, 4> viscosity;     ///< in 1e-7 Pa s
  std::array<double, 4> conductivity;  ///< in 1e-4 W/(m K)
};

[[nodiscard]] inline const pure_gas& pure_gas_data(gas kind) {
  const auto of = [](std::string_view name, const std::array<double, 4>& conductivity) {
    return pure_gas{built_in_species(name), viscosity_fits(name).front().coefficients,
                    conductivity};
  };
  static const std::array data{of("N2", {0.85439436, 105.73224, -12347.848, 0.47793128}),
                               of("Ar", {0.60968928, -70.892249, 584.20624, 1.9337152}),
                               of("He", {0.75007833, 36.577987, -2363.66, 2.9766475}),
                               of("CO2", {0.48056568, -507.8672, 35088.811, 3.6747794})};
  return data.at(static_cast<std::size_t>(kind) - 1);
}

template <real_scalar T>
[[nodiscard]] T transport_fit(const std::array<double, 4>& c, const T& temperature) {
  return exp(c[0] * log(temperature) + (c[1] + c[2] / temperature) / temperature + c[3]);
}

}  // namespace detail

/// A gas at a pressure and temperature, with the properties that follow. Air follows McCarthy and
/// Jones 2019, Eqs. 20-27; the other built-in gases follow NASA CEA.
template <real_scalar T>
struct gas_properties {
  T pressure{};     ///< Pa, absolute
  T temperature{};  ///< K
  std::variant<gas, custom_gas<T>> kind = gas::air;

  /// J/(kg K).
  [[nodiscard]] T gas_constant() const {
    if (is_air()) {
      return T(detail::air_gas_constant);
    }
    return molar_gas_constant /
           (custom() ? custom()->molar_mass : T(pure().thermodynamics.molar_mass));
  }
  /// kg/m³.
  [[nodiscard]] T density() const { return pressure / (gas_constant() * temperature); }
  /// cp [J/(kg K)].
  [[nodiscard]] T heat_capacity() const {
    if (is_air()) {
      return detail::air_heat_capacity(temperature);
    }
    return gas_constant() *
           (custom() ? T(custom()->heat_capacity_ratio / (custom()->heat_capacity_ratio - 1.0))
                     : standard_properties(pure().thermodynamics, temperature).heat_capacity);
  }
  /// γ.
  [[nodiscard]] T heat_capacity_ratio() const {
    return is_air() ? T(1.4) : T(heat_capacity() / (heat_capacity() - gas_constant()));
  }
  /// Pa s.
  [[nodiscard]] T viscosity() const {
    if (is_air()) {
      return air_viscosity(temperature);
    }
    return custom() ? custom()->viscosity
                    : T(1e-7 * detail::transport_fit(pure().viscosity, temperature));
  }
  /// W/(m K).
  [[nodiscard]] T conductivity() const {
    if (is_air()) {
      return detail::air_conductivity(temperature, density());
    }
    return custom() ? custom()->conductivity
                    : T(1e-4 * detail::transport_fit(pure().conductivity, temperature));
  }
  /// μ cp / λ.
  [[nodiscard]] T prandtl_number() const { return viscosity() * heat_capacity() / conductivity(); }
  /// m/s.
  [[nodiscard]] T sound_speed() const {
    return sqrt(heat_capacity_ratio() * gas_constant() * temperature);
  }

  /// Throws if the state is not physical.
  void validate() const {
    detail::require_positive(pressure, "the gas pressure");
    detail::require_positive(temperature, "the gas temperature, in kelvin,");
    if (const auto* own = custom()) {
      detail::require_positive(own->molar_mass, "the molar mass");
      detail::require(own->molar_mass < 1.0, "the molar mass is ", value_of(own->molar_mass),
                      " kg/mol; that looks like a value in g/mol");
      detail::require(own->heat_capacity_ratio > 1.0 && own->heat_capacity_ratio < 2.0,
                      "the heat capacity ratio is ", value_of(own->heat_capacity_ratio),
                      "; it must lie between 1 and 2");
      detail::require_positive(own->viscosity, "the viscosity");
      detail::require_positive(own->conductivity, "the conductivity");
      return;
    }
    detail::require(temperature >= 80.0 && temperature <= 2000.0, detail::coded("beyond_gas_fits"),
                    "the gas temperature is ", value_of(temperature),
                    " K; the built-in gases are defined from 80 to 2000 K");
  }

  /// Where the built-in fits are used beyond their range.
  [[nodiscard]] diagnostic_list warnings() const {
    diagnostic_list found;
    if (!custom() && (temperature < 200.0 || temperature > 1000.0)) {
      found.add(detail::warning("beyond_gas_fits", "The ", detail::naming("temperature"), " of ",
                                value_of(temperature),
                                " K is outside the 200-1000 K of the gas property fits."));
    }
    if (!custom() && pressure > 1e6) {
      found.add(detail::warning("beyond_gas_fits", "The ", detail::naming("pressure"), " of ",
                                value_of(pressure),
                                " Pa is above 1 MPa, where the gas property fits are doubtful."));
    }
    return found;
  }

 private:
  [[nodiscard]] const custom_gas<T>* custom() const { return std::get_if<custom_gas<T>>(&kind); }
  [[nodiscard]] bool is_air() const { return !custom() && std::get<gas>(kind) == gas::air; }
  [[nodiscard]] const detail::pure_gas& pure() const {
    return detail::pure_gas_data(std::get<gas>(kind));
  }
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
