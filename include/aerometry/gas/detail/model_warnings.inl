#pragma once
// The bodies of gas/model_warnings.hpp.

#include <aerometry/gas/detail/corresponding_states.hpp>
#include <aerometry/gas/model_warnings.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE diagnostic_list heat_warnings(const gas_mixture& mixture,
                                               const gas_state<double>& state) {
  diagnostic_list warnings;
  const auto at = text("At ", std::round(state.temperature), " K ");
  if (const double electrons = omitted_ionisation(mixture, state); electrons >= 1e-3) {
    const auto share =
        text(at, "about ", round_to_digits(100 * electrons, 1), " % of the particles");
    warnings.add(warning(
        "ionisation_omitted",
        mixture.find("e-")
            ? share +
                  " would be doubly ionised; the model omits that, so the temperature is too high."
            : share + " would be electrons; the model omits ionisation, so the temperature is too "
                      "high. Set ions = true."));
  }
  for_each_beyond_fits(mixture, state, [&](const species& kind, double fraction, double end) {
    warnings.add(warning("beyond_gas_fits", at, naming(kind.name),
                         " is beyond its fits, which end at ", end, " K. It is only ",
                         percentage(fraction),
                         " of the mass there, and is carried along at constant heat capacity."));
  });
  return warnings;
}

AEROMETRY_INLINE diagnostic_list density_warnings(const gas_mixture& mixture,
                                                  const gas_state<double>& state,
                                                  const std::string& name,
                                                  std::optional<double> known) {
  constexpr double negligible = 0.01;
  constexpr double lowest_fitted_temperature = 1000;
  constexpr double highest_fitted_pressure = 100e6;
  const auto fitted = mixture.fitted_covolume();
  const bool ideal = mixture.departure().is_zero();
  const bool cold = state.temperature < lowest_fitted_temperature;
  const double excess =
      state.density * (!ideal ? mixture.departure().volume(state.temperature)
                       : fitted && !cold
                           ? fitted->volume(state.temperature)
                           : virial_volume(mixture, {state.amounts.data(), state.amounts.size()},
                                           state.temperature));
  if (std::abs(excess) < negligible) {
    return {};
  }
  const auto size = percentage(std::abs(excess));
  if (ideal) {
    return warning(
        "dense_gas", about(name.substr(0, name.size() - 1)), "The ", name,
        "state is a dense gas: the ideal-gas law ",
        fitted && !cold
            ? text("overstates its density by about ", percentage(known.value_or(excess)),
                   ". Set dense_gas = true.")
            : text(excess > 0 ? "overstates" : "understates", " its density by roughly ", size,
                   ". dense_gas = true covers only air and nitrogen, from 1000 K."));
  }
  if (cold || state.pressure > 1.1 * highest_fitted_pressure) {
    return warning(
        "beyond_dense_fit", about(name.substr(0, name.size() - 1)), "The ", name, "state, at ",
        std::round(state.temperature), " K and ", round_to_digits(state.pressure / 1e6, 3),
        " MPa, is outside the dense gas fit (from 1000 K, up to 100 MPa). Its correction of ", size,
        " to the density is ", cold ? "too large, and near 300 K wholly wrong." : "extrapolated.");
  }
  return {};
}

AEROMETRY_INLINE diagnostic_list condensation_warnings(const gas_mixture& mixture,
                                                       const gas_state<double>& state,
                                                       const std::string& name) {
  std::string names;
  for (const auto& point : critical_points) {
    if (state.temperature < point.temperature && mixture.find(point.name) &&
        state.mole_fraction(mixture, point.name) > 1e-3 &&
        state.mole_fraction(mixture, point.name) * state.pressure >
            vapour_pressure(point, state.temperature)) {
      names += text(names.empty() ? "" : " and ", point.name);
    }
  }
  if (names.empty()) {
    return {};
  }
  return warning(
      "supersaturated", "The ", name, "state, at ", std::round(state.temperature),
      " K, is supersaturated with ", naming(names),
      ". Condensation, which would change its temperature and composition, is not modelled.");
}

}  // namespace aerometry::detail
