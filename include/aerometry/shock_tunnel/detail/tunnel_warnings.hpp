#pragma once
// Where a shot's models are in doubt: by how much, and which choice helps.

#include <aerometry/shock_tunnel/detail/expansion.hpp>
#include <aerometry/shock_tunnel/tunnel_model.hpp>

#include <optional>

namespace aerometry::detail {

class tunnel_warnings {
 public:
  tunnel_warnings(const tunnel_conditions<double>& found, const tunnel_model& model,
                  const exit_condition& exit)
      : found_(found), model_(model), exit_(exit), mixture_(exit.gas->mixture()) {}

  [[nodiscard]] diagnostic_list all() const;

 private:
  [[nodiscard]] diagnostic_list of_supply() const;

  /// By how much the supply's density exceeds that of the same shot in a dense gas, if that is run.
  [[nodiscard]] std::optional<double> excess_density() const;

  [[nodiscard]] diagnostic_list of_carried_species() const;

  [[nodiscard]] diagnostic_list of_relaxation_times(double vibrational) const;

  /// None if the finer models do not apply, or cannot reach the exit.
  [[nodiscard]] std::optional<diagnostic_list> of_finer_models() const;

  /// Heat that is not given back takes entropy from translation, so at one density ln T falls by
  /// that entropy over cv. Vibration is taken to freeze at 1400 K, and chemistry a third of the way
  /// from equilibrium to frozen at the throat, as they do in T4's nozzles.
  [[nodiscard]] diagnostic_list of_estimated_freezing() const;

  [[nodiscard]] std::string opening() const;

  /// The entropy of vibration at a temperature over that at the exit's, in gas constants.
  [[nodiscard]] double internal_entropy(double temperature) const;

  const tunnel_conditions<double>& found_;
  const tunnel_model& model_;
  const exit_condition& exit_;
  const gas_mixture& mixture_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/tunnel_warnings.inl>
#endif
