#pragma once
// A mixture of thermally perfect gases: the species that may exist, and how much of each is put in.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/covolume.hpp>
#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/gas/species.hpp>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry {

/// The most species in a mixture, counting those that it can form.
inline constexpr std::size_t max_species = 40;

namespace detail {

/// The species that any mixture of their elements may form.
inline constexpr std::array usual_products{"N2", "O2",  "NO", "N", "O",   "H2",
                                           "H",  "CO2", "CO", "C", "H2O", "OH"};

}  // namespace detail

/// A gas as it is put in, together with the species that it can react to.
class gas_mixture {
 public:
  /// Air is N₂ 0.7811, O₂ 0.2096 and Ar 0.0093 by mole.
  gas_mixture(gas kind = gas::air) : gas_mixture(composition_of(kind)) {}

  /// From mole fractions, which are normalised, by names in any case. The species that their
  /// elements can form are added: N₂, O₂, NO, N, O, H₂, H, CO₂, CO, C, H₂O and OH, and any of
  /// `more`. Those may also be named in the fractions, and replace built-in ones.
  explicit gas_mixture(const std::map<std::string, double>& mole_fractions,
                       const std::vector<species>& more = {});

  /// The same gas, which may also form electrons and the built-in single ions. They are listed
  /// last.
  [[nodiscard]] gas_mixture with_ions() const;

  /// The same with other mole fractions, on the fits of its own species.
  [[nodiscard]] gas_mixture remixed(const std::map<std::string, double>& mole_fractions) const;

  /// The same gas with a co-volume, in all states but unreacted_state.
  [[nodiscard]] gas_mixture with_covolume(const covolume& departure) const;

  /// The co-volume fitted to this gas: that of nitrogen or air, or between them by the share of
  /// oxygen. None if there is over 25 % of oxygen, or over 5 % of other gases.
  [[nodiscard]] std::optional<covolume> fitted_covolume() const;

  /// The co-volume in use; zero for an ideal gas.
  [[nodiscard]] const covolume& departure() const { return departure_; }

  /// The mole fraction of a species as put in.
  [[nodiscard]] double initial_fraction(std::string_view name) const;

  /// The number of species, including those of which none is put in.
  [[nodiscard]] std::size_t size() const { return initial_amounts_.size(); }
  /// The number of those that are put in.
  [[nodiscard]] std::size_t count_put_in() const {
    return static_cast<std::size_t>(std::ranges::find(initial_amounts_, 0.0) -
                                    initial_amounts_.begin());
  }
  /// Those put in, then those that can form. Every per_species list is in this order.
  [[nodiscard]] const std::vector<species>& all_species() const { return *species_; }
  /// Of each species as put in [mol/kg].
  [[nodiscard]] const std::vector<double>& initial_amounts() const { return initial_amounts_; }

  /// The place of a species in all_species(), if the mixture has it.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  /// The enthalpy [J/kg] of the gas as put in, at 0 K; NASA's zero is the elements at 298.15 K.
  [[nodiscard]] double enthalpy_at_zero() const;

 private:
  static std::map<std::string, double> composition_of(gas kind);

  /// Adds a species if it is new, and its elements are there.
  void add_product(const species& kind);

  void add(const species& kind, double amount);

  /// Copies share it, and it is changed only while a mixture is being made.
  std::shared_ptr<std::vector<species>> species_ = std::make_shared<std::vector<species>>();
  std::vector<double> initial_amounts_;
  covolume departure_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/mixture.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
