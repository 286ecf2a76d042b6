#pragma once
// The bodies of lab/velocity.hpp.

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/velocity/velocity_checks.hpp>
#include <aerometry/lab/detail/velocity/velocity_report.hpp>
#include <aerometry/lab/detail/velocity/velocity_settings.hpp>
#include <aerometry/lab/velocity.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab::detail {

/// `log` is null for a single reading.
[[nodiscard]] inline velocity_result velocity_job(const setting& root, const record* log,
                                                  const velocity_options& options,
                                                  const job_context& context) {
  job_writer out("Air velocity from " + short_name(log != nullptr ? log->source : root.source()),
                 context, root.as_given());
  root.allow(quantity_reader::root_keys(flow_keys(
      {"field_factor", "field_calibration", "anemometer", "density_model", "compressibility"})));
  const quantity_reader read(root);
  const auto simulation = out.monte_carlo(options.trials, options.seed);
  if (log != nullptr) {
    take_record(*log, out);
  }
  const auto model = read_velocity_model(root);
  auto inputs = read_velocity_inputs(root, model, read, log, out);
  for (const auto& name : log != nullptr ? columns_named_in(root) : std::set<std::string>()) {
    if (const auto column = log->find(name)) {
      out.warn(faults_in(*log, *column));
    }
  }
  auto result = out.during(
      "reducing", [&] { return root.guard([&] { return reduce_velocity(inputs, model); }); });
  if (log != nullptr && result.velocity.size() != log->length()) {
    root.fail("no quantity names a column of " + log->source +
              "; write, for example, dynamic_pressure = { column = \"dp\" }");
  }
  out.warn(result.warnings);
  check_first_order(inputs, model, result, out);
  auto drawn =
      simulation ? simulate_rows(inputs, model, result, *simulation, out) : std::vector<interval>();
  out.use_units(read.units());
  name_velocity_model(inputs, model, out);
  out.during("averaging", [&] { show_velocities(inputs, result, drawn, out); });
  if (out.wants_plots() && result.velocity.size() > 1) {
    add_time_plot(*log, result.velocity, out.page());
    add_speed_plots(result.velocity, out.page());
  } else if (out.wants_plots() && result.status[0] == row_status::ok &&
             inputs.dynamic_pressure.rows() == nullptr) {
    out.note("The same set-up at lower speeds, with the stated errors of the dynamic pressure:");
    add_speed_plots(
        sweep_below(inputs, model,
                    read.sources(root["dynamic_pressure"], dimension::pressure_difference)),
        out.page());
  }
  return {out.finish(velocity_table(result, drawn)), std::move(inputs), model, std::move(result),
          std::move(drawn)};
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE velocity_result run_velocity(const setting& setup, const velocity_options& options,
                                              const job_context& context) {
  return detail::velocity_job(setup, nullptr, options, context);
}

AEROMETRY_INLINE velocity_result run_velocity(const setting& setup, const record& log,
                                              const velocity_options& options,
                                              const job_context& context) {
  return detail::velocity_job(setup, &log, options, context);
}

}  // namespace aerometry::lab
