#pragma once
// What is known of one shot of a shock tube or tunnel.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/shock_tunnel/results.hpp>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// A shot's results in one nozzle model, without uncertainties; or why that model has none.
struct compared_model {
  nozzle_model nozzle{};
  std::vector<named_quantity> results{};
  std::string refusal{};
};

/// One shot of run_tunnel, run_shock or a campaign of either.
struct analysed_shot {
  double number = 1;  ///< from a campaign's column "shot", or else its row
  /// Those of fill pressure, fill temperature, shock speed, supply temperature, supply pressure,
  /// Pitot pressure, area ratio and the wanted values that the settings give, in that order. Any
  /// others follow, as the table's columns of sensitivities list them.
  measured_list inputs{};
  /// Without the error of the code. A shock tube has only those up to the reflected shock.
  measured_conditions conditions{};
  /// Those of named_results. For a tunnel there follow any "cone_drag", "mass_fraction_N2" and the
  /// like, "unit_reynolds_number" and any "stagnation_heat_flux".
  std::vector<named_quantity> results{};
  diagnostic_list warnings{};
  std::vector<compared_model> comparison{};  ///< if one was asked for
  std::vector<interval> monte_carlo{};       ///< if asked for, the 95 % interval of each result
};

/// Reads a trace that the settings name. A campaign calls it from any thread, but never two at
/// once.
using trace_loader = std::function<record(const input_file&, const read_options&)>;

/// What a front may add to the settings of a shot.
struct shot_options {
  bool compare_models = false;  ///< as the key of that name
  trace_loader load = load_record;
  std::optional<std::size_t> trials{};  ///< adds Monte Carlo intervals, from so many for each shot
  std::uint64_t seed = 1;
  bool wide = false;  ///< gives a campaign's table one row for each shot
};

/// What run_tunnel and run_shock find. Its quantities are the shot's results.
struct tunnel_result : job_result {
  analysed_shot shot;
};

/// What a campaign finds.
struct campaign_result : job_result {
  std::vector<analysed_shot> shots;  ///< those that could be analysed; the warnings name the others
};

}  // namespace aerometry::lab

/// @cond
template <>
inline constexpr auto aerometry::detail::released_members<aerometry::lab::shot_options> = [] {
  using options = lab::shot_options;
  return std::tuple{&options::compare_models, &options::load, &options::trials, &options::seed};
}();
/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
