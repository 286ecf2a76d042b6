#pragma once
// What goes into the conditions of a shock tunnel, and what comes out.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/vibration.hpp>
#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/shock_tunnel/nozzle_contour.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>

#include <array>
#include <optional>
#include <string_view>

namespace aerometry {

/// What is measured in one shot. The fill is the test gas in the shock tube before it, and the
/// supply pressure is that at the nozzle's inlet during the test time.
template <real_scalar T>
struct shot {
  T fill_pressure{};                  ///< Pa
  T fill_temperature{};               ///< K
  T shock_speed{};                    ///< m/s
  T supply_pressure{};                ///< Pa
  std::optional<T> pitot_pressure{};  ///< Pa; give this or the area ratio
  std::optional<T> area_ratio{};      ///< of the exit over the throat
  /// K, in place of the fill and the shock speed: for a blow-down tunnel or a Ludwieg tube.
  std::optional<T> supply_temperature{};
};

/// The chemistry after the throat: infinitely fast, stopped, or at the reactions' own rates. The
/// last adds to those the relaxation of vibration, which the others take as infinitely fast.
enum class nozzle_model { equilibrium, frozen, finite_rate, two_temperature };

/// Every nozzle model.
inline constexpr std::array nozzle_models{nozzle_model::equilibrium, nozzle_model::frozen,
                                          nozzle_model::finite_rate, nozzle_model::two_temperature};

/// A model's name in settings and messages, such as "finite-rate".
[[nodiscard]] constexpr std::string_view nozzle_model_name(nozzle_model model) {
  constexpr std::array<std::string_view, nozzle_models.size()> names{
      "equilibrium", "frozen", "finite-rate", "two-temperature"};
  return names.at(static_cast<std::size_t>(model));
}

/// How a warning finds the size of the nozzle model's error. It changes no result.
enum class nozzle_check {
  estimate,  ///< from the shot's own states, at no cost
  run        ///< by running the finer models, each as costly as a finite-rate shot
};

/// The test gas, the nozzle and the modelling choices: all that is exact in a shot.
struct tunnel_model {
  gas_mixture test_gas{};
  nozzle_model nozzle = nozzle_model::equilibrium;
  nozzle_contour contour{};             ///< for finite rate and two temperatures
  rate_set rates = rate_set::park1993;  ///< the same
  /// C in p_pitot = C ρ u², in place of an equilibrium shock and stagnation.
  std::optional<double> pitot_coefficient{};
  /// Lets the nozzle cool the gas below the 200 K of the fits, at constant heat capacity.
  bool allow_cold_exit = false;
  /// If frozen, the gas keeps the fill's composition in every stage.
  shock_chemistry chemistry = shock_chemistry::equilibrium;
  bool ions = false;                                     ///< see shock_model
  bool dense_gas = false;                                ///< see shock_model
  relaxation_set relaxation = relaxation_set::park1993;  ///< for two temperatures
  nozzle_check check = nozzle_check::estimate;

  /// The gas with those choices, whose species the states list.
  [[nodiscard]] gas_mixture mixture() const {
    return shock_model{test_gas, chemistry, ions, dense_gas}.mixture();
  }
  /// Whether the nozzle's model is one of the two that need its contour.
  [[nodiscard]] bool has_rates() const { return nozzle >= nozzle_model::finite_rate; }
};

/// The states that the test gas passes through, from the fill to the test section.
template <real_scalar T>
struct tunnel_conditions {
  gas_state<T> fill;
  flow_state<T> incident;  ///< behind the incident shock
  gas_state<T> reflected;  ///< at rest behind the reflected shock
  gas_state<T> supply;
  flow_state<T> throat;
  flow_state<T> exit;         ///< the free stream of the test section
  T reflected_shock_speed{};  ///< m/s, in the laboratory
  T stagnation_enthalpy{};    ///< J/kg, from the undissociated gas at 0 K
  T area_ratio{};
  T pitot_pressure{};  ///< Pa
  diagnostic_list warnings{};
  /// K, at the exit, with two temperatures. The exit's γ and sound speed then have it frozen.
  std::optional<T> vibrational_temperature{};

  /// False after a start from the supply temperature, which leaves the first three states empty.
  [[nodiscard]] bool has_shocks() const { return !fill.amounts.empty(); }
};

namespace detail {

template <real_scalar T>
inline constexpr auto released_members<shot<T>> =
    std::tuple{&shot<T>::fill_pressure,   &shot<T>::fill_temperature, &shot<T>::shock_speed,
               &shot<T>::supply_pressure, &shot<T>::pitot_pressure,   &shot<T>::area_ratio};

template <>
inline constexpr auto released_members<tunnel_model> =
    std::tuple{&tunnel_model::test_gas,          &tunnel_model::nozzle,
               &tunnel_model::contour,           &tunnel_model::rates,
               &tunnel_model::pitot_coefficient, &tunnel_model::allow_cold_exit};

template <real_scalar T>
inline constexpr auto released_members<tunnel_conditions<T>> = [] {
  using all = tunnel_conditions<T>;
  return std::tuple{&all::fill,
                    &all::incident,
                    &all::reflected,
                    &all::supply,
                    &all::throat,
                    &all::exit,
                    &all::reflected_shock_speed,
                    &all::stagnation_enthalpy,
                    &all::area_ratio,
                    &all::pitot_pressure,
                    &all::warnings};
}();

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
