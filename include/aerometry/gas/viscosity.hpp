#pragma once
// The viscosity of a mixture as it is composed in a state.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/detail/viscosity_data.hpp>
#include <aerometry/gas/gas_state.hpp>

#include <vector>

namespace aerometry {
namespace detail {

/// Pa s. Beyond its fits it follows the power of the temperature that they end with. Below 200 K
/// that would be too flat, so the power is chosen to meet Lemmon and Jacobsen's air and nitrogen
/// down to 40 K, and helium at 20 K.
template <real_scalar T>
[[nodiscard]] T species_viscosity(std::span<const viscosity_range> fits, const T& temperature) {
  const double t = value_of(temperature);
  const auto& range = *std::find_if(fits.begin(), fits.end() - 1,
                                    [t](const viscosity_range& each) { return t <= each.high; });
  const double end = std::clamp(t, range.low, range.high);
  const auto& c = range.coefficients;
  if (end == t) {
    return 1e-7 * transport_fit(c, temperature);
  }
  const double cold_power = range.name == "He" ? 0.63 : range.name == "H2" ? 0.75 : 0.94;
  const double power =
      end == lowest_fit_temperature ? cold_power : c[0] - (c[1] + 2 * c[2] / end) / end;
  return 1e-7 * transport_fit(c, end) * pow(temperature / end, power);
}

}  // namespace detail

/// The viscosity [Pa s] at low density, by Wilke's rule (J. Chem. Phys. 18, 517) from NASA CEA's
/// fits. Ions, electrons and your own species have none: they are left out if they are under 1 % of
/// the particles, and otherwise it throws input_error.
template <real_scalar T>
[[nodiscard]] T mixture_viscosity(const gas_mixture& mixture, const gas_state<T>& state) {
  struct part {
    T amount;
    T viscosity;
    double molar_mass;
  };
  std::vector<part> parts;
  double known = 0;
  for (std::size_t j = 0; j < mixture.size(); ++j) {
    const auto& kind = mixture.all_species()[j];
    if (const auto fits = detail::viscosity_fits(kind.name); !fits.empty()) {
      parts.push_back({state.amounts.at(j), detail::species_viscosity(fits, state.temperature),
                       kind.molar_mass});
      known += value_of(state.amounts[j]);
    }
  }
  const double unknown = 1 - known / value_of(state.total_amount());
  detail::require(unknown < 0.01, detail::coded("viscosity_unknown"),
                  "the viscosity is unknown: ", detail::percentage(unknown),
                  " of the particles are ions, electrons or other species without data");
  T sum(0.0);
  for (const auto& own : parts) {
    T collisions(0.0);
    for (const auto& other : parts) {
      const double masses = own.molar_mass / other.molar_mass;
      collisions += other.amount *
                    square(T(1.0 + sqrt(own.viscosity / (other.viscosity * std::sqrt(masses))))) /
                    std::sqrt(8 * (1 + masses));
    }
    sum += own.amount * own.viscosity / collisions;
  }
  return sum;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
