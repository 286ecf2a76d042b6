#pragma once
// The bodies of shock_tunnel/conditions.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/conditions.hpp>

namespace aerometry {

AEROMETRY_INLINE std::vector<nozzle_outcome> compare_nozzle_models(const shot<double>& inputs,
                                                                   tunnel_model model) {
  model.allow_cold_exit = true;
  model.check = nozzle_check::estimate;
  std::vector<nozzle_outcome> outcomes;
  outcomes.reserve(nozzle_models.size());
  for (const auto nozzle : nozzle_models) {
    auto& outcome = outcomes.emplace_back(nozzle_outcome{model.nozzle = nozzle});
    outcome.refusal =
        detail::refusal_of([&] { outcome.conditions = test_conditions(inputs, model); })
            .value_or(diagnostic())
            .text();
  }
  return outcomes;
}

}  // namespace aerometry
