#pragma once

#include <aerometry/io/contribution_plot.hpp>
#include <aerometry/io/detail/record/column_roles.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/velocity/velocity_report.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void name_velocity_model(const velocity_inputs& inputs,
                                          const velocity_model& model, job_writer& out) {
  out.name_model(text(
      "the pneumometric method, with the ",
      model.density == density_model::tsagi ? "TsAGI" : "CIPM-2007", " density of moist air and ",
      model.correction == compressibility::isentropic ? "isentropic" : "first-order",
      " compressibility",
      inputs.total_depression ? "; the three pressures are adjusted to agree" : "",
      !inputs.anemometer ? ""
      : std::isfinite(inputs.anemometer->used_below)
          ? text("; a thermal anemometer below ", inputs.anemometer->used_below, " m/s")
          : "; a thermal anemometer in every row"));
}

/// The times of a log's rows, with their unit: from the first column that is a time by its unit or
/// its name, or else from a clock or a rate. There are none unless they rise.
[[nodiscard]] inline std::pair<array_1d, std::string> times_in(const record& log) {
  const auto rises = [](const numbers& times) {
    return !times.empty() &&
           std::adjacent_find(times.begin(), times.end(), std::not_fn(std::less_equal())) ==
               times.end() &&
           times[times.size() - 1] > times[0];
  };
  for (std::size_t k = 0; k < log.channels.size(); ++k) {
    const auto& column = log.channels[k];
    const bool is_time = column.unit.empty()
                             ? column.name == "t" || is_time_heading(column.name)
                             : find_unit(column.unit).value_or(unit()).measures == dimension::time;
    if (is_time && rises(row_of(log.samples, k))) {
      return {to_array(row_of(log.samples, k)), column.unit};
    }
  }
  const auto& listed = log.irregular_times.size() > 0 ? log.irregular_times : log.clock_times;
  return {rises(listed) ? listed : log.rate ? times_of(log) : array_1d(), "s"};
}

AEROMETRY_INLINE void add_time_plot(const record& log, const measured_array& velocity,
                                    report& page) {
  const auto [times, time_unit] = times_in(log);
  const bool timed = times.size() == velocity.size();
  page.add(
      plot(timed ? "Velocity against time" : "Velocity, row by row",
           {timed ? with_unit("Time", time_unit) : "Row"}, {"Velocity [m/s]"})
          .line_with_band(
              "velocity",
              timed ? times : evenly_spaced(1, static_cast<double>(log.length()), log.length()),
              velocity.values(), velocity.limits().expanded));
}

AEROMETRY_INLINE void add_speed_plots(const measured_array& velocity, report& page) {
  std::vector<std::size_t> order(velocity.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](auto a, auto b) { return velocity.values()(a) < velocity.values()(b); });
  const std::size_t count = std::min<std::size_t>(order.size(), 400);
  std::vector<double> speeds;
  std::vector<double> uncertainties;
  std::map<std::string, std::vector<double>> parts;
  for (std::size_t i = 0; i < count; ++i) {
    const auto row = velocity[order[i * (order.size() - 1) / std::max<std::size_t>(count - 1, 1)]];
    speeds.push_back(row.value());
    uncertainties.push_back(row.standard_uncertainty());
    for (const auto& part : budget(row).rows) {
      double& size = parts.try_emplace(part.label, count).first->second[i];
      size = std::hypot(size, part.contribution / default_coverage_factor);
    }
  }
  std::vector<array_contribution> contributions;
  contributions.reserve(parts.size());
  for (const auto& [label, sizes] : parts) {
    contributions.push_back({label, to_array(sizes)});
  }
  page.add(plot("Standard uncertainty against speed", {"Velocity [m/s]"}, {"u(V) [m/s]"})
               .line("u(V)", speeds, uncertainties, stroke::points));
  page.add(contribution_plot(
      {"Budget against speed", {"Velocity [m/s]"}, {"Contribution |c| u [m/s]", true}}, speeds,
      contributions));
}

AEROMETRY_INLINE measured_array sweep_below(velocity_inputs inputs, const velocity_model& model,
                                            const std::vector<error_source>& sources) {
  const auto fractions = evenly_spaced(0.05, 1, 40);
  const double pressure = inputs.dynamic_pressure.value(0);
  inputs.dynamic_pressure = measure_rows(
      "dynamic_pressure",
      tabulate(fractions.size(), [&](std::size_t i) { return pressure * square(fractions(i)); }),
      sources);
  inputs.total_depression.reset();
  inputs.anemometer.reset();
  return reduce_velocity(inputs, model).velocity;
}

AEROMETRY_INLINE void show_velocities(const velocity_inputs& inputs, const velocity_log& result,
                                      const std::vector<interval>& drawn, job_writer& out) {
  const std::size_t count = result.velocity.size();
  constexpr std::size_t listed = 20;
  table rows{{"row", "velocity ± U95 [m/s]", "density [kg/m³]", "status"}};
  for (std::size_t i = 0; i < std::min(count, listed); ++i) {
    rows.add_row({static_cast<double>(i + 1), summary_of(result.velocity[i]),
                  result.density.values()(i), std::string(name_of(result.status[i]))});
  }
  add_intervals(rows, drawn);
  const auto part = job_writer::part_for(count);
  out.show(rows, part);
  if (count > listed) {
    out.say(out.worded(message("These are the first ", listed, " of ", count, " rows; ",
                               option_named("lab::write_csv"), " writes them all.")),
            part);
  }
  if (inputs.field_factor.rows() == nullptr && inputs.field_factor[0].standard_uncertainty() > 0) {
    out.say("Field factor: " + summary_of(inputs.field_factor[0]));
  }
  if (inputs.anemometer) {
    out.say("Anemometer factor: " + summary_of(inputs.anemometer->factor));
  }
  if (count == 1) {
    out.show("Budget of the velocity", budget(result.velocity[0]), "m/s");
    return;
  }
  const auto average = time_average("the velocity", result.velocity);
  out.say("Mean of all rows: " + summary_of(average, "m/s") +
          ", from the stated errors and the scatter of the rows.");
  out.say("In the budget, the value of a column is a mean in which each row counts by its effect.",
          report_part::budgets);
  if (warnings_of(average) == warnings_of(result.velocity)) {
    out.show("Budget of the mean velocity", budget(average), "m/s");
    return;
  }
  // The steps of a sweep would hide every instrument in the budget.
  out.warn(warnings_of(average));
  const auto stated = sum(result.velocity) / count;
  out.say("If the rows are a sweep, the stated errors alone count: " + summary_of(stated, "m/s") +
          ".");
  out.show("Budget of the mean velocity, without the scatter", budget(stated), "m/s");
}

AEROMETRY_INLINE streamed_table velocity_table(const velocity_log& log,
                                               const std::vector<interval>& drawn) {
  std::vector<std::string> columns{"velocity_m_s",      "velocity_u95_m_s",       "density_kg_m3",
                                   "velocity_bias_m_s", "velocity_precision_m_s", "status"};
  if (!drawn.empty()) {
    columns.insert(columns.end(), {"velocity_mc_low_m_s", "velocity_mc_high_m_s"});
  }
  // The rows have the same sources, so the slowest and the fastest show if few dof stand behind
  // any.
  const auto& speeds = log.velocity.values();
  const auto has_few_dof = [&](const double* speed) {
    return student_limit(log.velocity[static_cast<std::size_t>(speed - speeds.data())]).has_value();
  };
  const auto [slowest, fastest] = std::minmax_element(speeds.data(), speeds.data() + speeds.size());
  const bool with_student = has_few_dof(slowest) || has_few_dof(fastest);
  if (with_student) {
    columns.insert(columns.end(), {"velocity_dof", "velocity_student_u95_m_s"});
  }
  return {std::move(columns), [log, drawn, with_student](const streamed_table::row_visitor& visit) {
            const auto limits = log.velocity.limits();
            std::vector<cell> row;
            for (std::size_t i = 0; i < log.velocity.size(); ++i) {
              row = {log.velocity.values()(i), limits.expanded(i),
                     log.density.values()(i),  limits.bias(i),
                     limits.precision(i),      std::string(name_of(log.status[i]))};
              if (!drawn.empty()) {
                row.insert(row.end(), {drawn[i].low, drawn[i].high});
              }
              if (with_student) {
                const auto limit = student_limit(log.velocity[i]);
                row.insert(row.end(), {limit ? cell(log.velocity[i].dof()) : cell(),
                                       limit ? cell(*limit) : cell()});
              }
              visit(row);
            }
          }};
}

}  // namespace aerometry::lab::detail
