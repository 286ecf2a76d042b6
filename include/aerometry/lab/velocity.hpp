#pragma once
// The job that gives air velocity by the pneumometric method.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/channels.hpp>
#include <aerometry/lab/detail/velocity_report.hpp>
#include <aerometry/lab/detail/velocity_settings.hpp>
#include <aerometry/uncertainty/linearity.hpp>

#include <optional>
#include <vector>

namespace aerometry::lab {

/// What run_velocity finds.
struct velocity_result : job_result {
  velocity_inputs inputs;  ///< as read from the settings, with the calibrations worked out
  velocity_model model;
  velocity_log log;  ///< one row for a single reading
};

namespace detail {

/// The linearity check, at the slowest row that is not already marked as doubtful.
inline void check_first_order(const velocity_inputs& inputs, const velocity_model& model,
                              const velocity_log& result, job_writer& out) {
  std::optional<std::size_t> slowest;
  for (std::size_t i = 0; i < result.status.size(); ++i) {
    if (result.status[i] == row_status::ok &&
        (!slowest || result.velocity.values()(i) < result.velocity.values()(*slowest))) {
      slowest = i;
    }
  }
  if (slowest && inputs.dynamic_pressure.value(*slowest) > 0) {
    const std::size_t i = *slowest;
    out.warn(check_linearity(
                 [&](const std::vector<double>& x) {
                   return air_velocity<double>({x[0], x[1], x[2], x[3], x[4], x[5]}, model);
                 },
                 {inputs.dynamic_pressure[i], inputs.atmospheric_pressure[i], inputs.temperature[i],
                  inputs.relative_humidity[i], inputs.field_factor[i], inputs.static_depression[i]})
                 .warnings);
  }
}

/// `log` is null for a single reading.
[[nodiscard]] inline velocity_result velocity_job(const setting& root, const record* log,
                                                  const job_context& context) {
  job_writer out("Air velocity from " + (log != nullptr ? log->source : root.source()), context,
                 root.as_given());
  root.allow(quantity_reader::root_keys(flow_keys(
      {"field_factor", "field_calibration", "anemometer", "density_model", "compressibility"})));
  const quantity_reader read(root);
  if (log != nullptr) {
    take_record(*log, out);
  }
  const auto model = read_velocity_model(root);
  auto inputs = read_velocity_inputs(root, model, read, log, out);
  auto result = out.during(
      "reducing", [&] { return root.guard([&] { return reduce_velocity(inputs, model); }); });
  if (log != nullptr && result.velocity.size() != log->length()) {
    root.fail("no quantity names a column of " + log->source +
              "; write, for example, dynamic_pressure = { column = \"dp\" }");
  }
  out.warn(result.warnings);
  check_first_order(inputs, model, result, out);
  out.during("averaging", [&] { show_velocities(inputs, result, out); });
  if (out.wants_plots() && result.velocity.size() > 1) {
    add_speed_plots(result.velocity, out.page());
  } else if (out.wants_plots() && result.status[0] == row_status::ok &&
             inputs.dynamic_pressure.rows() == nullptr) {
    out.note("The same set-up at lower speeds, with the stated errors of the dynamic pressure:");
    add_speed_plots(
        sweep_below(inputs, model, read.sources(root["dynamic_pressure"], dimension::pressure)),
        out.page());
  }
  return {out.finish(velocity_table(result)), std::move(inputs), model, std::move(result)};
}

}  // namespace detail

/// Reduces the single reading that the settings hold.
[[nodiscard]] inline velocity_result run_velocity(const setting& setup,
                                                  const job_context& context = {}) {
  return detail::velocity_job(setup, nullptr, context);
}

/// Reduces each row of a log whose columns the settings name: see load_table.
[[nodiscard]] inline velocity_result run_velocity(const setting& setup, const record& log,
                                                  const job_context& context = {}) {
  return detail::velocity_job(setup, &log, context);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
