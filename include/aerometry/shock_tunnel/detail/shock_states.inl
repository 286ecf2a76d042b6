#pragma once
// The bodies of shock_tunnel/shock_states.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE gas_mixture shock_model::mixture() const {
  const auto chosen = ions ? test_gas.with_ions() : test_gas;
  const auto departure = dense_gas ? test_gas.fitted_covolume() : test_gas.departure();
  if (!departure) {
    detail::fail("fill: dense_gas has a fit only for air, nitrogen and gases between them");
  }
  return chosen.with_covolume(*departure);
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE bool is_reactive(const gas_mixture& mixture, const gas_state<double>& fill) {
  const auto reacted = composition_solver(mixture).solve(fill.temperature, fill.density);
  return std::abs(reacted.enthalpy - fill.enthalpy) >
         0.002 * fill.frozen_heat_capacity * fill.temperature;
}

/// Warns of a molecule with an element that no other species has, so that it cannot react.
[[nodiscard]] inline diagnostic_list lack_of_products(const gas_mixture& mixture) {
  const auto& all = mixture.all_species();
  for (const auto& kind : std::span(all).first(mixture.count_put_in())) {
    for (const auto& atom : kind.atoms) {
      if ((kind.atoms.size() > 1 || atom.second > 1) &&
          std::ranges::count_if(
              all, [&](const species& each) { return each.atoms.contains(atom.first); }) == 1) {
        return warning(
            "no_products", naming(kind.name),
            R"( has no products here, so it stays as it is however hot. If that is meant, set chemistry = "frozen".)");
      }
    }
  }
  return {};
}

AEROMETRY_INLINE diagnostic_list chemistry_warnings(const gas_mixture& mixture,
                                                    shock_chemistry chemistry,
                                                    const shock_conditions<double>& states) {
  const bool frozen = chemistry == shock_chemistry::frozen;
  const auto& fill = states.fill;
  if (!frozen) {
    if (auto inert = lack_of_products(mixture); !inert.empty()) {
      return inert;
    }
  }
  if (is_reactive(mixture, fill) == frozen) {
    return {};
  }
  gas_model gas(mixture, !frozen);
  shock_conditions<double> other;
  const auto refusal = refusal_of([&] {
    other = solve_incident<double>(
        gas, {fill.pressure, fill.temperature, shock_speed_of(fill, states.incident)});
    if (states.reflected) {
      solve_reflected(gas, other);
    }
  });
  const auto last = [](const shock_conditions<double>& each) {
    return each.reflected.value_or(each.incident);
  };
  // Half of notable_model_error, since a shock tube's states are known better than a nozzle's.
  const auto alike = [](const gas_state<double>& a, const gas_state<double>& b) {
    return std::max(std::abs(a.temperature / b.temperature - 1),
                    std::abs(a.pressure / b.pressure - 1)) < notable_model_error / 2;
  };
  if (!refusal && alike(other.incident, states.incident) && alike(last(other), last(states))) {
    return {};
  }
  const auto in_words = [](const gas_state<double>& state) {
    return text(std::round(state.temperature), " K and ", round_to_digits(state.pressure / 1e3, 3),
                " kPa");
  };
  return warning("chemistry_matters",
                 frozen ? "The gas is taken as frozen, but is hot enough to react"
                        : "The fill is reactive, and is taken as burnt to equilibrium behind the "
                          "incident shock",
                 ": the ", states.reflected ? "reflected" : "incident", " state is ",
                 in_words(last(states)), ". With chemistry = \"", frozen ? "equilibrium" : "frozen",
                 "\" it is ", refusal ? "beyond the gas fits" : in_words(last(other)), ".");
}

AEROMETRY_INLINE diagnostic_list density_warnings(const gas_mixture& mixture,
                                                  const shock_conditions<double>& states) {
  auto found = states.reflected ? density_warnings(mixture, *states.reflected, "reflected ")
                                : diagnostic_list{};
  found = found.empty() ? density_warnings(mixture, states.incident, "incident ") : found;
  return found.empty() && mixture.departure().is_zero()
             ? density_warnings(mixture, states.fill, "fill ")
             : found;
}

}  // namespace aerometry::detail
