#pragma once
// A mixture of thermally perfect gases: the species that may exist, and how much of each is put in.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/gas/species.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// The most species in a mixture, counting those that it can form.
inline constexpr std::size_t max_species = 40;

/// A gas as it is put in, together with the species that it can react to.
class gas_mixture {
 public:
  /// Air is N₂ 0.7811, O₂ 0.2096 and Ar 0.0093 by mole.
  gas_mixture(gas kind = gas::air) : gas_mixture(composition_of(kind)) {}

  /// From mole fractions, which are normalised. The species that their elements can form are added:
  /// the built-in ones but NO₂, N₂O and O₃, and any of `more`, which may also be named in the
  /// fractions.
  explicit gas_mixture(const std::map<std::string, double>& mole_fractions,
                       const std::vector<species>& more = {}) {
    std::map<std::string, double> elements;
    double mass = 0;
    for (const auto& [name, fraction] : mole_fractions) {
      detail::require_non_negative(fraction, "the mole fraction of ", name);
      const auto own = std::find_if(more.begin(), more.end(), [&wanted = name](const species& s) {
        return s.name == wanted;
      });
      const auto kind = own != more.end() ? *own : built_in_species(name);
      if (fraction > 0) {
        add(kind, fraction);
        elements.insert(kind.atoms.begin(), kind.atoms.end());
        mass += fraction * kind.molar_mass;
      }
    }
    detail::require(mass > 0, "the mixture has no gas in it");
    auto products = more;
    for (const auto* name :
         {"N2", "O2", "NO", "N", "O", "H2", "H", "CO2", "CO", "C", "H2O", "OH"}) {
      products.push_back(built_in_species(name));
    }
    for (const auto& kind : products) {
      if (!find(kind.name) &&
          std::all_of(kind.atoms.begin(), kind.atoms.end(),
                      [&](const auto& atom) { return elements.contains(atom.first); })) {
        add(kind, 0);
      }
    }
    for (double& amount : initial_amounts_) {
      amount /= mass;
    }
  }

  /// The number of species, including those of which none is put in.
  [[nodiscard]] std::size_t size() const { return species_.size(); }
  /// Those put in, then those that can form. Every per_species list is in this order.
  [[nodiscard]] const std::vector<species>& all_species() const { return species_; }
  /// Of each species as put in [mol/kg].
  [[nodiscard]] const std::vector<double>& initial_amounts() const { return initial_amounts_; }

  /// The place of a species in all_species(), if the mixture has it.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const {
    const auto found = std::find_if(species_.begin(), species_.end(),
                                    [name](const species& s) { return s.name == name; });
    return found == species_.end()
               ? std::nullopt
               : std::optional(static_cast<std::size_t>(found - species_.begin()));
  }

  /// The enthalpy [J/kg] of the gas as put in, at 0 K; NASA's zero is the elements at 298.15 K.
  [[nodiscard]] double enthalpy_at_zero() const {
    constexpr double reference = 298.15;
    double enthalpy = 0;
    for (std::size_t j = 0; j < size(); ++j) {
      enthalpy += initial_amounts_[j] * (molar_gas_constant * reference *
                                             standard_properties(species_[j], reference).enthalpy -
                                         species_[j].enthalpy_above_zero);
    }
    return enthalpy;
  }

 private:
  static std::map<std::string, double> composition_of(gas kind) {
    if (kind == gas::air) {
      return {{"N2", 0.7811}, {"O2", 0.2096}, {"Ar", 0.0093}};
    }
    return {{detail::pure_gas_data(kind).thermodynamics.name, 1}};
  }

  void add(const species& kind, double amount) {
    detail::require_positive(kind.molar_mass, "the molar mass of ", kind.name);
    detail::require(!kind.atoms.empty() && !kind.ranges.empty(), "the species '", kind.name,
                    "' needs its atoms and a fit");
    for (const auto& [element, count] : kind.atoms) {
      detail::require_positive(count, "the number of ", element, " atoms in ", kind.name);
    }
    for (std::size_t i = 0; i < kind.ranges.size(); ++i) {
      const auto& range = kind.ranges[i];
      detail::require(range.low > 0 && range.high > range.low &&
                          (i == 0 || range.low == kind.ranges[i - 1].high),
                      "the temperature ranges of ", kind.name, " must rise and adjoin");
    }
    detail::require(size() < max_species, "a mixture may have at most ", max_species, " species");
    species_.push_back(kind);
    initial_amounts_.push_back(amount);
  }

  std::vector<species> species_;
  std::vector<double> initial_amounts_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
