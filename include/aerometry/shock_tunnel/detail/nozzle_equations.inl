#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/detail/nozzle_equations.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE std::string reason_against_rates(const tunnel_model& model) {
  const auto& gas = model.test_gas;
  if (model.chemistry == shock_chemistry::frozen) {
    return "a nozzle with rates starts from equilibrium, so it cannot follow chemistry = "
           "\"frozen\"";
  }
  std::string names;
  double foreign = 0;
  for (const auto& kind : gas.all_species()) {
    if (const double fraction = gas.initial_fraction(kind.name);
        fraction > 0 && kinetic_place(kind) == kinetic_species.size() && kind.name != "Ar" &&
        kind.name != "He") {
      names += text(names.empty() ? "" : ", ", kind.name);
      foreign += fraction;
    }
  }
  constexpr double most_carried = 0.05;  // a choice, which admits saturated air at 32 °C
  if (foreign > most_carried) {
    return text("finite-rate chemistry has no rates for ", names,
                "; it covers air and nitrogen, with argon, helium and up to 5 % of other gases");
  }
  return model.nozzle == nozzle_model::two_temperature &&
                 gas.initial_fraction("N2") + gas.initial_fraction("O2") <= foreign
             ? "two temperatures need N2 or O2, whose vibration relaxes"
             : "";
}

AEROMETRY_INLINE nozzle_equations::nozzle_equations(const gas_mixture& mixture,
                                                    const tunnel_model& model)
    : mixture_(mixture), mechanism_(mixture, model.rates) {
  for (const auto name : kinetic_species) {
    if (const auto j = mixture.find(name)) {
      reacting_.push_back(*j);
    }
  }
  if (model.nozzle == nozzle_model::two_temperature) {
    vibration_.emplace(mixture, model.relaxation);
  }
}

}  // namespace aerometry::detail
