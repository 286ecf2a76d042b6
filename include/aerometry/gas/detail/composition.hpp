#pragma once
// Equilibrium composition at a given temperature and density.
//
// Every species is written as a reaction among a few basis species, kept as the most abundant
// independent ones. The unknowns are their logarithms, and each one's balance is solved as
// ln(supply / demand) = 0. So trace species keep their full precision, and the system stays regular
// when a single species holds several elements, as in cold CO₂ or steam.

#include <aerometry/gas/gas_state.hpp>
#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>
#include <aerometry/numeric/dual.hpp>

namespace aerometry::detail {

/// The one dual on which shots are solved.
using shot_dual = dual<double, 6>;

/// It, and the dual of it from which a sound speed is found.
template <class T>
concept carries_shot_slopes = std::same_as<T, shot_dual> || std::same_as<T, dual<shot_dual, 2>>;

/// Starts each solve from the last one, so it is not to be shared between threads.
class composition_solver {
 public:
  explicit composition_solver(const gas_mixture& mixture) : mixture_(&mixture) {}

  [[nodiscard]] const gas_mixture& mixture() const { return *mixture_; }

  /// Gives slopes to the amounts that are put in. Their values must be the mixture's.
  void seed(per_species<shot_dual> amounts) { seeded_ = std::move(amounts); }

  template <real_scalar T>
  [[nodiscard]] per_species<T> initial_amounts() const {
    if constexpr (carries_shot_slopes<T>) {
      if (!seeded_.empty()) {
        return {seeded_.begin(), seeded_.end()};
      }
    }
    return {mixture_->initial_amounts().begin(), mixture_->initial_amounts().end()};
  }

  /// The state in equilibrium, all but its sound speed. Below the fits the composition stays as at
  /// their end.
  template <real_scalar T>
  [[nodiscard]] gas_state<T> solve(const T& temperature, const T& density) {
    const auto properties = properties_at(*mixture_, temperature);
    const bool cold = temperature < lowest_fit_temperature;
    const auto potentials = cold
                                ? potentials_of(properties_at(*mixture_, T(lowest_fit_temperature)),
                                                T(lowest_fit_temperature), density)
                                : potentials_of(properties, temperature, density);
    per_species<double> plain;
    for (const auto& potential : potentials) {
      plain.push_back(value_of(potential));
    }
    converge(plain);
    per_species<T> unknowns = basis_logarithms<T>();
    per_species<T> logarithms(mixture_->size());
    per_species<T> amounts(mixture_->size());
    for (int order = 0;; ++order) {
      react(unknowns, potentials, logarithms, amounts);
      if (order == derivative_order<T>) {
        return mix(properties, temperature, density, std::move(amounts), logarithms);
      }
      per_species<T> step;
      for (const auto& each : basis_) {
        auto [supply, demand] = balance(each, amounts);
        if constexpr (carries_shot_slopes<T>) {
          for (std::size_t j = 0; j < seeded_.size(); ++j) {
            demand += T(recipe_(j, each.column) * variation(seeded_[j]));
          }
        }
        step.push_back(variation(T(log(supply / demand))));
      }
      factors_.solve(step);
      for (std::size_t k = 0; k < step.size(); ++k) {
        unknowns[k] -= step[k];
      }
    }
  }

 private:
  struct basis_species {
    std::size_t index;
    std::size_t column;  ///< of the recipe
    double total = 0;    ///< mol/kg, if everything were turned into basis species
  };

  /// μ/RT of each species at one mole per kilogram.
  template <real_scalar T>
  [[nodiscard]] static per_species<T> potentials_of(
      const per_species<species_properties<T>>& properties, const T& temperature,
      const T& density) {
    const T unit_pressure = log_unit_pressure(temperature, density);
    per_species<T> potentials;
    for (const auto& each : properties) {
      potentials.push_back(each.enthalpy - each.entropy + unit_pressure);
    }
    return potentials;
  }

  template <real_scalar T>
  [[nodiscard]] per_species<T> basis_logarithms() const {
    per_species<T> unknowns;
    for (const auto& each : basis_) {
      unknowns.emplace_back(logarithms_[each.index]);
    }
    return unknowns;
  }

  /// The law of mass action.
  template <real_scalar T>
  void react(const per_species<T>& unknowns, const per_species<T>& potentials,
             per_species<T>& logarithms, per_species<T>& amounts) const {
    for (std::size_t j = 0; j < logarithms.size(); ++j) {
      T sum = -potentials[j];
      for (std::size_t k = 0; k < basis_.size(); ++k) {
        if (const double count = recipe_(j, basis_[k].column); count != 0) {
          sum += count * (unknowns[k] + potentials[basis_[k].index]);
        }
      }
      logarithms[j] = sum;
      constexpr double limit = 600;  // reached only far from the solution
      amounts[j] = abs(value_of(sum)) < limit ? T(exp(sum))
                                              : T(std::exp(std::copysign(limit, value_of(sum))));
    }
  }

  /// The positive and the negative terms of one basis species' balance.
  template <real_scalar T>
  [[nodiscard]] std::pair<T, T> balance(const basis_species& each,
                                        const per_species<T>& amounts) const {
    constexpr double nothing = 1e-120;  // mol/kg of a species that the elements leave no room for
    std::pair sides{T(std::max(-each.total, 0.0)), T(std::max(each.total, nothing))};
    for (std::size_t j = 0; j < amounts.size(); ++j) {
      if (const double count = recipe_(j, each.column); count != 0) {
        (count > 0 ? sides.first : sides.second) += std::abs(count) * amounts[j];
      }
    }
    return sides;
  }

  /// Puts species j in the place of a basis species: one pivot step on the recipe.
  void exchange(basis_species& leaving, std::size_t j);

  /// Brings in species that have outgrown the basis species that they are made of.
  void update_basis();

  /// ln(supply / demand) of each basis species. It first renews the basis, and restates the
  /// unknowns in it.
  [[nodiscard]] linearised<per_species<double>> balances(per_species<double>& unknowns,
                                                         const per_species<double>& potentials);

  /// It waits for the first solve, which a frozen gas never needs.
  void find_first_basis();

  void converge(const per_species<double>& potentials);

  const gas_mixture* mixture_;
  matrix recipe_;  ///< species × basis: the moles of each basis species in one of each species
  small_vector<basis_species, 8> basis_;
  per_species<double> logarithms_;
  per_species<shot_dual> seeded_;
  lu_factors factors_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/gas/detail/composition.inl>
#endif
