#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/detail/tunnel_stages.hpp>
#include <aerometry/shock_tunnel/detail/tunnel_warnings.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace aerometry::detail {

AEROMETRY_INLINE diagnostic_list tunnel_warnings::all() const {
  auto warnings = of_supply();
  warnings.merge(of_carried_species());
  warnings.merge(condensation_warnings(mixture_, found_.exit, "exit "));
  if (found_.vibrational_temperature) {
    warnings.merge(of_relaxation_times(*found_.vibrational_temperature));
  } else {
    const auto by_running = model_.check == nozzle_check::run ? of_finer_models() : std::nullopt;
    warnings.merge(by_running ? *by_running : of_estimated_freezing());
  }
  return warnings;
}

AEROMETRY_INLINE diagnostic_list tunnel_warnings::of_supply() const {
  diagnostic_list warnings;
  const double relaxation =
      found_.has_shocks() ? found_.supply.pressure / found_.reflected.pressure : 1;
  if (model_.chemistry == shock_chemistry::equilibrium) {
    warnings = heat_warnings(mixture_, relaxation >= 1 ? found_.supply : found_.reflected);
  }
  // Chosen limits. Further from the reflected state, the change is more likely made by strong
  // waves, or by a wrong input, than by the gentle ones that keep the entropy.
  if (relaxation < 0.2 || relaxation > 3) {
    warnings.add(warning(
        "isentrope_doubtful", "The supply pressure is ", format_number(relaxation, 2),
        " times that behind the reflected shock; an isentrope between the two is doubtful."));
  }
  auto dense = density_warnings(mixture_, found_.supply, "supply ", excess_density());
  if (found_.has_shocks()) {
    const shock_conditions<double> tube{found_.fill, found_.incident, found_.reflected};
    dense = dense.empty() ? density_warnings(mixture_, tube) : dense;
    warnings.merge(chemistry_warnings(mixture_, model_.chemistry, tube));
  } else if (model_.chemistry == shock_chemistry::equilibrium &&
             is_reactive(mixture_, unreacted_state(mixture_, 1e5, 300.0))) {
    warnings.add(warning("taken_as_burnt",
                         "The gas is reactive, and is taken as burnt to equilibrium in the supply. "
                         "chemistry = \"frozen\" keeps its composition."));
  }
  warnings.merge(dense);
  return warnings;
}

AEROMETRY_INLINE std::optional<double> tunnel_warnings::excess_density() const {
  const auto departure = mixture_.fitted_covolume();
  std::optional<double> excess;
  if (model_.check == nozzle_check::run && departure && found_.has_shocks()) {
    const auto mixture = mixture_.with_covolume(*departure);
    gas_model gas(mixture, model_.chemistry == shock_chemistry::frozen);
    const auto& fill = found_.fill;
    const shot<double> same{fill.pressure, fill.temperature, shock_speed_of(fill, found_.incident),
                            found_.supply.pressure};
    std::ignore = refusal_of(
        [&] { excess = found_.supply.density / solve_to_throat(gas, same).supply.density - 1; });
  }
  return excess;
}

AEROMETRY_INLINE diagnostic_list tunnel_warnings::of_carried_species() const {
  std::string names;
  double held = 0;  // J/kg
  for (std::size_t j = 0; j < mixture_.size() && model_.has_rates(); ++j) {
    const auto& kind = mixture_.all_species()[j];
    const double initial = mixture_.initial_amounts()[j];
    if (kinetic_place(kind) == kinetic_species.size() && kind.name != "Ar") {
      held += (found_.exit.amounts[j] - initial) * formation_enthalpy(kind);
      if (initial > 0 || kind.name == "e-") {
        names += text(names.empty() ? "" : ", ", initial > 0 ? kind.name : "ions");
      }
    }
  }
  if (names.empty()) {
    return {};
  }
  const double share = std::abs(held) / found_.stagnation_enthalpy;
  return warning("species_without_rates", "The nozzle has no rates for ", naming(names),
                 ": what is not air is carried along as it is at the throat, and collides as an "
                 "inert gas. It holds ",
                 share < 1e-4 ? "under 0.01 %" : percentage(share),
                 " of the stagnation enthalpy as chemical energy.",
                 mixture_.find("H")
                     ? " Hydrogen and water also speed up recombination and relaxation, which "
                       "moves the real flow towards nozzle_model = \"equilibrium\"."
                     : "");
}

AEROMETRY_INLINE diagnostic_list tunnel_warnings::of_relaxation_times(double vibrational) const {
  if (!mixture_.find("NO") || vibrational < 1.5 * found_.exit.temperature ||
      internal_entropy(vibrational) < 2.5 * notable_model_error) {
    return {};
  }
  return warning(
      "relaxation_uncertain", "Vibration freezes at ", std::round(vibrational),
      " K, and the relaxation of NO is uncertain. Against the default, other choices "
      "move the static temperature of air by -8 to +13 % near 3 MJ/kg, and by -4 to +1 % "
      "above 10 MJ/kg. relaxation = \"park1993-with-no\" gives the upper end.");
}

AEROMETRY_INLINE std::optional<diagnostic_list> tunnel_warnings::of_finer_models() const {
  std::string others;
  auto finer = model_;
  finer.allow_cold_exit = true;
  double last = found_.exit.temperature;
  double largest = 0;
  for (const auto nozzle : {nozzle_model::finite_rate, nozzle_model::two_temperature}) {
    finer.nozzle = nozzle;
    auto other = found_;
    if (nozzle == model_.nozzle || !reason_against_rates(finer).empty()) {
      continue;
    }
    const double target = exit_.by_area ? found_.area_ratio : found_.pitot_pressure;
    if (refusal_of([&] { solve_nozzle(other, target, exit_, finer); })) {
      return std::nullopt;
    }
    const double change = other.exit.temperature / found_.exit.temperature - 1;
    const bool is_news = std::abs(other.exit.temperature / last - 1) > notable_model_error;
    if (is_news || (others.empty() && std::abs(change) > notable_model_error)) {
      others += text(others.empty() ? "nozzle_model = \"" : ", and \"", nozzle_model_name(nozzle),
                     "\" gives ", std::round(other.exit.temperature), " K (", change > 0 ? "+" : "",
                     percentage(change), ")");
    }
    last = other.exit.temperature;
    largest = std::max(largest, std::abs(change));
  }
  if (!reason_against_rates(finer).empty()) {
    return std::nullopt;
  }
  if (largest <= notable_model_error) {
    return diagnostic_list{};
  }
  return warning("nozzle_model_matters", opening(), " at ", std::round(found_.exit.temperature),
                 " K; ", others, ". The uncertainties leave that out.");
}

AEROMETRY_INLINE diagnostic_list tunnel_warnings::of_estimated_freezing() const {
  const auto& throat = found_.throat;
  const auto& exit = found_.exit;
  const bool frozen = model_.nozzle == nozzle_model::frozen;
  double heat = 0;  // J/kg, that recombination can give back
  for (std::size_t j = 0; j < mixture_.size() && !model_.has_rates(); ++j) {
    heat += (throat.amounts[j] - (frozen ? mixture_.initial_amounts()[j] : exit.amounts[j])) *
            formation_enthalpy(mixture_.all_species()[j]);
  }
  const double gas_constant = exit.pressure / (exit.density * exit.temperature);
  const double capacity = exit.frozen_heat_capacity / gas_constant - 1;  // cv / R
  const double chemical =
      std::max(heat, 0.0) / (gas_constant * (throat.temperature + exit.temperature) / 2);
  const double vibrational = internal_entropy(
      std::clamp(1400.0, exit.temperature, std::max(throat.temperature, exit.temperature)));
  const double error =
      std::expm1((vibrational + chemical * (frozen ? -1.0 / 3 : 1.0 / 3)) / capacity);
  if (std::abs(error) < notable_model_error) {
    return {};
  }
  auto finest = model_;
  finest.nozzle = nozzle_model::two_temperature;
  return warning(
      "nozzle_freezes", opening(), " too ", error > 0 ? "hot" : "cold", ", by roughly ",
      round_to_digits(100 * std::abs(error), 1), " %. ",
      reason_against_rates(finest).empty()
          ? text("nozzle_model = \"", chemical > vibrational ? "finite-rate" : "two-temperature",
                 "\" follows the rates.")
      : model_.chemistry == shock_chemistry::frozen
          ? "Rates need chemistry = \"equilibrium\"."
          : "There are no rates for this gas; nozzle_model = \"equilibrium\" and "
            "\"frozen\" bound its chemistry.");
}

AEROMETRY_INLINE std::string tunnel_warnings::opening() const {
  return text(model_.nozzle == nozzle_model::frozen ? "The frozen nozzle lets nothing recombine"
              : model_.has_rates() || model_.chemistry == shock_chemistry::frozen
                  ? "The nozzle has one temperature, though vibration freezes"
                  : "The equilibrium nozzle lets nothing freeze",
              ", and leaves the free stream");
}

AEROMETRY_INLINE double tunnel_warnings::internal_entropy(double temperature) const {
  const auto& exit = found_.exit;
  const auto hot = properties_at(mixture_, temperature);
  const auto cold = properties_at(mixture_, exit.temperature);
  double sum = 0;
  for (std::size_t j = 0; j < mixture_.size(); ++j) {
    sum += exit.amounts[j] * (hot[j].entropy - cold[j].entropy -
                              rigid_heat_capacity(mixture_.all_species()[j]) *
                                  std::log(temperature / exit.temperature));
  }
  return sum / exit.total_amount();
}

}  // namespace aerometry::detail
