#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/shots/shot_analysis.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>

#include <cmath>

namespace aerometry::lab::detail {

AEROMETRY_INLINE const named_quantity* find_result(const std::vector<named_quantity>& results,
                                                   const std::string& name) {
  const auto found = std::ranges::find(results, name, &named_quantity::name);
  return found == results.end() ? nullptr : &*found;
}

AEROMETRY_INLINE analysed_shot shot_analysis::analyse(shot_so_far& so_far) const {
  analysed_shot shot{.inputs = inputs.of_shot(so_far)};
  solve(shot);
  const auto equation = [&](const std::vector<double>& x) { return checked_results(x, shot); };
  shot.warnings.merge(plain_model{equation, shot.inputs}.check_linearity().warnings);
  for (auto& each : shot.results) {
    // Where the inputs cancel, as in the γ of a cold gas, the rounding of that is no uncertainty.
    if (constexpr double rounding = 1e-12;
        each.quantity.standard_uncertainty() < rounding * std::abs(each.quantity.value())) {
      each.quantity = each.quantity.value() + 0 * each.quantity;
    }
    attach_warnings(shot.warnings, each.quantity);
  }
  return shot;
}

AEROMETRY_INLINE void shot_analysis::simulate_shot(analysed_shot& shot,
                                                   const monte_carlo_options& options,
                                                   const std::function<void()>& pulse) const {
  auto arguments = shot.inputs;
  const auto as_given = results_at(values_of(shot.inputs));
  for (const auto& each : shot.results) {
    const auto* found = find_result(as_given, each.name);
    arguments.push_back(
        found != nullptr && found->quantity != 0 ? found->quantity / found->quantity.value() : 1.0);
  }
  const auto equation = [&](const std::vector<double>& x) {
    const auto factors = x.begin() + std::ssize(shot.inputs);
    const auto drawn = results_at({x.begin(), factors});
    pulse();
    std::vector<double> values(factors, x.end());
    for (std::size_t k = 0; k < values.size(); ++k) {
      const auto& name = shot.results[k].name;
      const auto* found = find_result(drawn, name);
      // A species is not listed where there is next to none.
      values[k] *= found != nullptr               ? found->quantity.value()
                   : contains(name, "_fraction_") ? 0
                                                  : std::nan("");
    }
    return values;
  };
  constexpr std::size_t block = 32;  // a trial may take 10 ms, and a run is stopped between blocks
  const auto drawn = plain_model{equation, arguments, block}.simulate(shot.results.size(), options);
  shot.monte_carlo = drawn.intervals;
  shot.warnings.merge(drawn.warnings);
}

AEROMETRY_INLINE bool shot_analysis::are_repeats(const std::vector<analysed_shot>& shots) const {
  if (root_.has("repeats")) {
    return root_.flag("repeats");
  }
  constexpr double widest = 0.1;
  for (std::size_t k = 0; k < inputs.keys.size(); ++k) {
    const auto value = [k](const analysed_shot& shot) { return shot.inputs[k].value(); };
    const auto [low, high] = std::ranges::minmax_element(shots, {}, value);
    if (!is_one_of(inputs.keys[k],
                   {"pitot_pressure", "supply_pressure", "heat_flux", "probe_ratio"}) &&
        value(*high) - value(*low) > widest * (value(*high) + value(*low)) / 2) {
      return false;
    }
  }
  return true;
}

AEROMETRY_INLINE void shot_analysis::check_window(job_writer& out) const {
  if (const auto* window = root_.find("test_window")) {
    window->allow({"start", "end", "from"});
    if (!inputs.uses_window) {
      out.warn(warning("key_unused", about("test_window"),
                       "test_window is not used, since no pressure comes from a trace."));
    }
  }
}

}  // namespace aerometry::lab::detail
