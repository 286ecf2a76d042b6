#pragma once
// The bodies of lab/calibration_chain.hpp.

#include <aerometry/lab/calibration_chain.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/shots/shot_jobs.hpp>
#include <aerometry/lab/detail/shots/tube_analysis.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab {

AEROMETRY_INLINE calibrate_result run_calibration_chain(const setting& setup,
                                                        const record* campaign,
                                                        const shot_options& options,
                                                        const job_context& context) {
  job_writer out("Dynamic sensitivity from " +
                     detail::short_name(campaign != nullptr ? campaign->source : setup.source()),
                 context, setup.as_given());
  std::ignore = setup["gauge"];
  if (campaign == nullptr) {
    const auto shot =
        detail::run_one_shot(setup, detail::tube_analysis(setup, nullptr, options, out), out);
    const auto sensitivity = shot.at("sensitivity");
    return {shot, {sensitivity, sensitivity, sensitivity, 0, {sensitivity.value()}}};
  }
  detail::take_record(*campaign, out);
  const detail::tube_analysis analysis(setup, campaign, options, out);
  const auto shots =
      detail::analyse_each_shot(setup, *campaign, analysis, context.threads, out).shots;
  measured_list steps;
  measured_list outputs;
  std::vector<named_quantity> of_shots;
  for (const auto& shot : shots) {
    steps.push_back(detail::quantity_named(shot.results, "pressure_step", "the shot"));
    outputs.push_back(detail::quantity_named(shot.results, "output", "the shot"));
    for (const auto& name : analysis.main_results) {
      const auto& found = *detail::find_result(shot.results, name);
      of_shots.push_back(
          {detail::text(name, '[', format_exact(shot.number), ']'), found.quantity, found.unit});
    }
  }
  auto found =
      detail::about_file(campaign->source, [&] { return calibrate_from_shots(steps, outputs); });
  auto results =
      detail::show_calibration(found, values_of(steps), values_of(outputs), "V", {}, out);
  out.show("Budget of the mean sensitivity", budget(detail::by_label(found.mean)), "Pa/V");
  results.insert(results.end(), of_shots.begin(), of_shots.end());
  return {out.finish(results), std::move(found)};
}

}  // namespace aerometry::lab
