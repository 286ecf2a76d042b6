#pragma once
// What is known of one shock-tunnel shot.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tunnel/results.hpp>

#include <vector>

namespace aerometry::lab {

/// One shot of run_tunnel or run_campaign.
struct analysed_shot {
  double number = 1;  ///< from a campaign's column "shot", or else its row
  /// Fill pressure, fill temperature, shock speed, supply pressure, and Pitot pressure or area
  /// ratio.
  measured_list inputs{};
  measured_conditions conditions{};  ///< without the error of the code
  /// Those of named_results, then any "cone_drag", then "mass_fraction_N2" and the like.
  std::vector<named_quantity> results{};
  warning_list warnings{};
};

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
