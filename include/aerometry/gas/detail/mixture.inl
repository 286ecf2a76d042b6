#pragma once
// The bodies of gas/mixture.hpp.

#include <aerometry/gas/mixture.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace aerometry {

AEROMETRY_INLINE gas_mixture::gas_mixture(const std::map<std::string, double>& mole_fractions,
                                          const std::vector<species>& more) {
  double mass = 0;
  for (const auto& [name, fraction] : mole_fractions) {
    detail::require_non_negative(fraction, "the mole fraction of ", name);
    const auto* own = detail::species_named(more, name);
    // Cobalt, Co, does not stand for CO.
    const auto* usual = detail::species_named(detail::built_in_list(), name);
    const bool is_own = own != nullptr && (usual == nullptr || usual->name != name ||
                                           own->name == name || own->atoms == usual->atoms);
    const auto kind = is_own ? *own : built_in_species(name);
    if (fraction > 0) {
      detail::require(!detail::is_charged(kind), "a gas cannot be filled with ", name,
                      "; ions = true lets ions form");
      detail::require(!find(kind.name), "the mixture names ", kind.name, " twice");
      add(kind, fraction);
      mass += fraction * kind.molar_mass;
    }
  }
  detail::require(mass > 0, "the mixture has no gas in it");
  std::for_each(more.begin(), more.end(), [this](const species& kind) { add_product(kind); });
  for (const auto* name : detail::usual_products) {
    add_product(*detail::species_named(detail::built_in_list(), name));
  }
  for (double& amount : initial_amounts_) {
    amount /= mass;
  }
}

AEROMETRY_INLINE gas_mixture gas_mixture::with_ions() const {
  auto ionised = *this;
  ionised.species_ = std::make_shared<std::vector<species>>(*species_);
  if (!find("e-")) {
    ionised.add(built_in_species("e-"), 0);
  }
  for (const auto* name : {"NO+", "N2+", "O2+", "N+", "O+", "Ar+", "He+", "H+", "C+"}) {
    ionised.add_product(built_in_species(name));
  }
  return ionised;
}

AEROMETRY_INLINE gas_mixture
gas_mixture::remixed(const std::map<std::string, double>& mole_fractions) const {
  const auto put_in = std::span(all_species()).first(count_put_in());
  if (!std::ranges::equal(mole_fractions, put_in, [](const auto& part, const species& kind) {
        return part.first == kind.name && std::isnormal(part.second) && part.second > 0;
      })) {
    return gas_mixture(mole_fractions, all_species()).with_covolume(departure_);
  }
  // The same gases form the same species.
  auto other = *this;
  double mass = 0;
  for (const auto& kind : put_in) {
    mass += mole_fractions.at(kind.name) * kind.molar_mass;
  }
  std::ranges::transform(mole_fractions, other.initial_amounts_.begin(),
                         [mass](const auto& part) { return part.second / mass; });
  return other;
}

AEROMETRY_INLINE gas_mixture gas_mixture::with_covolume(const covolume& departure) const {
  detail::require_finite(departure.constant + departure.attraction, "the co-volume");
  auto dense = *this;
  dense.departure_ = departure;
  return dense;
}

AEROMETRY_INLINE std::optional<covolume> gas_mixture::fitted_covolume() const {
  const double oxygen = initial_fraction("O2");
  if (oxygen > 0.25 || initial_fraction("N2") + oxygen < 0.95) {
    return std::nullopt;
  }
  const double air = oxygen / 0.2096;
  return covolume{std::lerp(nitrogen_covolume.constant, air_covolume.constant, air),
                  std::lerp(nitrogen_covolume.attraction, air_covolume.attraction, air)};
}

AEROMETRY_INLINE double gas_mixture::initial_fraction(std::string_view name) const {
  const auto j = find(name);
  return j ? initial_amounts_[*j] /
                 std::accumulate(initial_amounts_.begin(), initial_amounts_.end(), 0.0)
           : 0.0;
}

AEROMETRY_INLINE std::optional<std::size_t> gas_mixture::find(std::string_view name) const {
  const auto found = std::find_if(species_->begin(), species_->end(),
                                  [name](const species& s) { return s.name == name; });
  return found == species_->end()
             ? std::nullopt
             : std::optional(static_cast<std::size_t>(found - species_->begin()));
}

AEROMETRY_INLINE double gas_mixture::enthalpy_at_zero() const {
  return detail::enthalpy_at_zero(*species_, initial_amounts_);
}

AEROMETRY_INLINE std::map<std::string, double> gas_mixture::composition_of(gas kind) {
  if (kind == gas::air) {
    return {{"N2", 0.7811}, {"O2", 0.2096}, {"Ar", 0.0093}};
  }
  return {{detail::pure_gas_data(kind).thermodynamics.name, 1}};
}

AEROMETRY_INLINE void gas_mixture::add_product(const species& kind) {
  const auto is_there = [this](const auto& atom) {
    return std::any_of(species_->begin(), species_->end(),
                       [&](const species& each) { return each.atoms.contains(atom.first); });
  };
  if (!find(kind.name) && std::all_of(kind.atoms.begin(), kind.atoms.end(), is_there)) {
    add(kind, 0);
  }
}

AEROMETRY_INLINE void gas_mixture::add(const species& kind, double amount) {
  detail::require_positive(kind.molar_mass, "the molar mass of ", kind.name);
  detail::require(!kind.atoms.empty() && !kind.ranges.empty(), "the species '", kind.name,
                  "' needs its atoms and a fit");
  for (const auto& [element, count] : kind.atoms) {
    detail::require_positive(element == "E" ? std::abs(count) : count, "the number of ", element,
                             " atoms in ", kind.name);
  }
  for (std::size_t i = 0; i < kind.ranges.size(); ++i) {
    const auto& range = kind.ranges[i];
    detail::require(
        range.low > 0 && range.high > range.low && (i == 0 || range.low == kind.ranges[i - 1].high),
        "the temperature ranges of ", kind.name, " must rise and adjoin");
  }
  detail::require(size() < max_species, "a mixture may have at most ", max_species, " species");
  species_->push_back(kind);
  initial_amounts_.push_back(amount);
}

}  // namespace aerometry
