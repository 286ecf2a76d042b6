#pragma once

#include <aerometry/gas/detail/composition.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/newton.hpp>
#include <aerometry/numeric/dual.hpp>

#include <map>
#include <optional>
#include <string>

namespace aerometry::detail {

AEROMETRY_INLINE void composition_solver::find_first_basis() {
  const auto& mixture = *mixture_;
  std::map<std::string, std::size_t> elements;
  for (const auto& kind : mixture.all_species()) {
    for (const auto& atom : kind.atoms) {
      elements.try_emplace(atom.first, elements.size());
    }
  }
  recipe_ = matrix(mixture.size(), elements.size());
  for (std::size_t j = 0; j < mixture.size(); ++j) {
    for (const auto& [element, count] : mixture.all_species()[j].atoms) {
      recipe_(j, elements[element]) = count;
    }
    logarithms_.push_back(std::log(mixture.initial_amounts()[j] + 1e-8));
  }
  // Exchange each element for a species. One that no species is left for is tied to the others.
  for (std::size_t k = 0; k < elements.size(); ++k) {
    std::optional<std::size_t> best;
    for (std::size_t j = 0; j < mixture.size(); ++j) {
      best = recipe_(j, k) != 0 && (!best || logarithms_[j] > logarithms_[*best]) ? j : best;
    }
    if (best) {
      basis_.push_back({*best, k});
      exchange(basis_.back(), *best);
    }
  }
}

AEROMETRY_INLINE void composition_solver::exchange(basis_species& leaving, std::size_t j) {
  const std::size_t column = leaving.column;
  per_species<double> pivot_row;
  for (std::size_t k = 0; k < recipe_.columns(); ++k) {
    pivot_row.push_back(recipe_(j, k));
  }
  for (std::size_t i = 0; i < recipe_.rows(); ++i) {
    const double count = recipe_(i, column) / pivot_row[column];
    for (std::size_t k = 0; k < recipe_.columns(); ++k) {
      const double value = k == column ? count : recipe_(i, k) - count * pivot_row[k];
      recipe_(i, k) = std::abs(value) < 1e-9 ? 0.0 : value;
    }
  }
  leaving.index = j;
  for (auto& each : basis_) {
    double net = 0;
    double gross = 0;
    for (std::size_t i = 0; i < recipe_.rows(); ++i) {
      net += recipe_(i, each.column) * mixture_->initial_amounts()[i];
      gross += std::abs(recipe_(i, each.column)) * mixture_->initial_amounts()[i];
    }
    each.total = std::abs(net) < 1e-14 * gross ? 0.0 : net;
  }
}

AEROMETRY_INLINE void composition_solver::update_basis() {
  for (bool changed = true; changed;) {
    changed = false;
    for (auto& each : basis_) {
      for (std::size_t j = 0; j < logarithms_.size(); ++j) {
        if (recipe_(j, each.column) != 0 && logarithms_[j] > logarithms_[each.index] + 1) {
          exchange(each, j);
          changed = true;
        }
      }
    }
  }
}

AEROMETRY_INLINE linearised<per_species<double>> composition_solver::balances(
    per_species<double>& unknowns, const per_species<double>& potentials) {
  per_species<double> amounts(logarithms_.size());
  react(unknowns, potentials, logarithms_, amounts);
  update_basis();
  unknowns = basis_logarithms<double>();
  linearised<per_species<double>> result{{}, matrix(basis_.size(), basis_.size())};
  for (std::size_t k = 0; k < basis_.size(); ++k) {
    const auto [supply, demand] = balance(basis_[k], amounts);
    result.values.push_back(std::log(supply) - std::log(demand));
    for (std::size_t j = 0; j < amounts.size(); ++j) {
      const double count = recipe_(j, basis_[k].column);
      const double share = count == 0 ? 0.0 : count * amounts[j] / (count > 0 ? supply : demand);
      for (std::size_t l = 0; l < basis_.size() && count != 0; ++l) {
        result.jacobian(k, l) += share * recipe_(j, basis_[l].column);
      }
    }
  }
  return result;
}

AEROMETRY_INLINE void composition_solver::converge(const per_species<double>& potentials) {
  if (basis_.empty()) {
    find_first_basis();
  }
  const auto judge = [](const auto& /*current*/, const per_species<double>& step, int iteration) {
    double largest = 0;
    for (const double change : step) {
      largest = std::max(largest, std::abs(change));
    }
    // Full steps nearly always serve; shorter ones break the rare cycle.
    return step_verdict{largest < 1e-8, iteration < 20 ? 1.0 : std::min(1.0, 0.5 + 1e-3 / largest)};
  };
  auto unknowns = basis_logarithms<double>();
  auto result = newton_iterate(
      unknowns, 200, [&](per_species<double>& x) { return balances(x, potentials); }, judge);
  if (!result.converged()) {
    fail<solve_error>("the equilibrium composition did not converge");
  }
  for (std::size_t k = 0; k < basis_.size(); ++k) {
    logarithms_[basis_[k].index] = unknowns[k];
  }
  factors_ = std::move(result.factors);
}

}  // namespace aerometry::detail
