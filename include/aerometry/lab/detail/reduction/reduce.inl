#pragma once
// The bodies of lab/reduce.hpp.

#include <aerometry/lab/detail/reduction/point_differences.hpp>
#include <aerometry/lab/detail/reduction/point_table.hpp>
#include <aerometry/lab/detail/reduction/reduced_points.hpp>
#include <aerometry/lab/detail/reduction/reduction_report.hpp>
#include <aerometry/lab/detail/reduction/repeats.hpp>
#include <aerometry/lab/detail/reduction/survey.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/reduce.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <iterator>

namespace aerometry::lab::detail {

inline void check_tables(const setting& setup) {
  setup.allow(quantity_reader::root_keys(
      {"points", "inputs",      "results",    "flow",      "surface", "wake",          "balance",
       "walls",  "differences", "slopes",     "goal",      "report",  "calibrations",  "tables",
       "probe",  "rotor",       "references", "integrals", "fits",    "boundary_layer"}));
  for (const auto& each : setup.items(setting::kind::table)) {
    if (each.key() != "version" && each.items(setting::kind::table).size() > max_test_entries) {
      each.fail(text("it has more than the limit of ", max_test_entries, " entries"));
    }
  }
  if (setup.has("report")) {
    setup["report"].allow({"against", "student"});
  }
}

/// Adds the differences and the survey to the points, and shows all results. Returns those of whole
/// sweeps.
[[nodiscard]] inline std::vector<named_quantity> compare_points(
    const setting& setup, const test_plan& plan, const shown_quantity& swept, point_lookup& lookup,
    std::vector<test_point>& points, test_report& report) {
  auto& out = plan.setup.out;
  repeated_warnings warnings("Point");
  for (const auto& point : points) {
    warnings.add(static_cast<double>(point.number), point.warnings);
  }
  for (const auto* each : entries_of(setup.find("differences"))) {
    add_difference(*each, plan, swept.name, lookup, points, warnings);
    report.add_difference(lookup.comparisons.back());
  }
  plan.setup.logs.empty() ? out.warn(points[0].warnings) : out.warn_once(warnings);
  lookup.choose_units(points);
  auto found = run_survey(plan, swept, lookup, points);
  lookup.choose_units(points);
  std::ranges::for_each(found.at_points, [&](const auto& each) { report.add_difference(each); });
  report.across_points = std::move(found.budgeted);
  report.show_results();
  auto shown = found.quantities;
  std::ranges::for_each(shown, [&](auto& each) { each.name = lookup.for_reading(each.name); });
  out.show_results(shown);
  return std::move(found.quantities);
}

inline void check_trials(const reduce_options& options, const test_plan& plan) {
  const std::size_t most = max_monte_carlo_values / std::max<std::size_t>(plan.results, 1);
  require(!options.trials || (*options.trials >= 100 && *options.trials <= most),
          option_named("reduce_options::trials"), " is ", options.trials.value_or(0),
          "; it must be from 100 to ", most);
}

/// The equations of `[results]` stand among the inputs.
inline void name_test_model(const setting& setup, job_writer& out) {
  std::string parts;
  for (const auto& [key, method] : {std::pair{"flow", "the flow's state from its pressures"},
                                    {"probe", "a five-hole probe by Treaster and Yocum's method"},
                                    {"rotor", "the rotor's coefficients"},
                                    {"boundary_layer", "a boundary layer of constant density"},
                                    {"surface", "the taps' pressures integrated round the section"},
                                    {"wake", "the drag from the momentum in the wake"},
                                    {"balance", "the balance's loads through its calibration"},
                                    {"walls", "the corrections for closed walls"},
                                    {"results", "the equations that are listed with the inputs"}}) {
    parts += setup.has(key) ? text(parts.empty() ? "" : "; ", method) : "";
  }
  if (!parts.empty()) {
    out.name_model(parts);
  }
}

[[nodiscard]] inline reduce_result reduce_logs(const setting& setup, given_logs logs,
                                               const reduce_options& options,
                                               const job_context& context) {
  check_tables(setup);
  const auto subject = logs.records.size() == 1 ? logs.records[0].source
                       : logs.files.size() == 1 ? logs.files[0].name()
                                                : setup.source();
  job_writer out(text("Reduction of ", short_name(subject)), context, setup.as_given());
  const auto simulation = out.monte_carlo(options.trials, options.seed);
  test_plan plan(setup, std::move(logs), options, out);
  for (const auto* goal : entries_of(setup.find("goal"))) {
    if (!plan.setup.model.find(goal->key())) {
      goal->fail(plan.setup.model.unknown(goal->key()));
    }
  }
  check_trials(options, plan);
  out.use_units(plan.setup.read.units());
  name_test_model(setup, out);
  const point_reducer reducer(plan, simulation);
  auto reduced = reduce_points(plan, reducer, options.point);
  auto& points = reduced.points;
  auto& figures = reduced.figures;

  point_lookup lookup(plan);
  const auto swept = swept_quantity(setup.find("report"), plan, lookup);
  pool_repeats(setup, plan, swept.name, lookup, points, figures);
  test_report report(plan, lookup, points, figures, swept);
  auto quantities = out.during("comparing points", [&] {
    return compare_points(setup, plan, swept, lookup, points, report);
  });
  report.show_peaks();
  if (out.wants_plots()) {
    out.during("plotting", [&] { report.add_plots(); });
  }
  const auto& chosen = points[reduced.chosen];
  report.show_point(chosen, reducer.evaluate(chosen.number - 1), options.budgets,
                    setup.find("goal"));

  for (std::size_t k = 0; k < plan.results && points.size() == 1; ++k) {
    quantities.push_back(
        {plan.describe(k).name, chosen.values[k], plan.describe(k).type.measures.unit_text()});
  }
  const test_table layout(plan, lookup, swept.name, points, figures,
                          setup.has("report") && setup["report"].flag("student"));
  auto data = layout.of(points, figures);
  reduce_result result{out.finish(std::move(data)), std::move(points), plan.setup.files.paths()};
  result.quantities = std::move(quantities);
  for (std::size_t k = 0; k < plan.shown.size(); ++k) {
    result.units.push_back(plan.describe(k).type.measures.unit_text());
  }
  result.provenance.insert(result.provenance.begin() + 1,
                           {std::string(test_table_version_note), layout.units_note()});
  return result;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE reduce_result run_reduce(const setting& setup, std::vector<record> logs,
                                          const reduce_options& options,
                                          const job_context& context) {
  return detail::reduce_logs(setup, {.records = std::move(logs)}, options, context);
}

AEROMETRY_INLINE reduce_result reduce_files(const setting& setup, std::vector<input_file> logs,
                                            const reduce_options& options,
                                            const job_context& context) {
  return detail::reduce_logs(setup, {.files = std::move(logs)}, options, context);
}

}  // namespace aerometry::lab
