#pragma once
// The bodies of lab/reduce.hpp.

#include <aerometry/lab/detail/reduction/point_differences.hpp>
#include <aerometry/lab/detail/reduction/point_table.hpp>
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

/// Reduces every point that it can. `figures` gets those of each one's results.
[[nodiscard]] inline std::vector<test_point> reduce_points(const test_plan& plan,
                                                           const point_reducer& reducer,
                                                           std::vector<result_figures>& figures) {
  const std::size_t count = plan.points.list.size();
  require(count <= max_test_values / plan.shown.size(), count, " points of ", plan.shown.size(),
          " quantities pass the limit of ", max_test_values, "; group the rows with [points]");
  auto& out = plan.setup.out;
  const auto progress = out.progress("points");
  std::vector<test_point> points;
  repeated_warnings failures("Point", "left out");
  figures.reserve(count * plan.results);
  for (std::size_t k = 0; k < count; ++k) {
    const auto within = partial_progress(progress, k, 1, count);
    within(0);
    try {
      if (!plan.points.list[k].wind_off) {
        auto found = reducer.reduce(k, within);
        points.push_back(std::move(found.point));
        figures.insert(figures.end(), found.figures.begin(), found.figures.end());
      }
    } catch (const file_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    } catch (const input_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    } catch (const domain_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    }
  }
  progress(1);
  if (points.empty()) {
    const auto left_out = failures.list().diagnostics();
    fail<file_error>("no point could be reduced. ",
                     left_out.empty() ? message("All are zeros.") : left_out[0]);
  }
  out.warn_once(failures);
  if (!plan.setup.logs.empty()) {
    const auto zeros = std::ranges::count_if(plan.points.list, &point_rows::wind_off);
    out.say(text(points.size(), " of ", count - static_cast<std::size_t>(zeros),
                 " points were reduced, from ", plan.points.total_rows,
                 " rows. Limits are at 95 %."));
  }
  return points;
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
  auto found = run_survey(plan, swept, lookup, points);
  std::ranges::for_each(found.at_points, [&](const auto& each) { report.add_difference(each); });
  report.across_points = std::move(found.budgeted);
  report.show_results();
  if (!found.quantities.empty()) {
    out.show(readable_table(found.quantities));
  }
  return std::move(found.quantities);
}

[[nodiscard]] inline const test_point& chosen_point(const std::vector<test_point>& points,
                                                    const std::optional<std::size_t>& number) {
  const auto found = number ? std::ranges::find(points, *number, &test_point::number)
                            : points.begin() + static_cast<std::ptrdiff_t>(points.size() / 2);
  require(found != points.end(), option_named("reduce_options::point"), " is ", number.value_or(0),
          ", which is none of the reduced points; the last is ", points.back().number);
  return *found;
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

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE reduce_result run_reduce(const setting& setup, std::vector<record> logs,
                                          const reduce_options& options,
                                          const job_context& context) {
  using namespace detail;
  check_tables(setup);
  job_writer out(
      text("Reduction of ", short_name(logs.size() == 1 ? logs[0].source : setup.source())),
      context, setup.as_given());
  const auto simulation = out.monte_carlo(options.trials, options.seed);
  const test_plan plan(setup, std::move(logs), options, out);
  for (const auto* goal : entries_of(setup.find("goal"))) {
    if (!plan.setup.model.find(goal->key())) {
      goal->fail(plan.setup.model.unknown(goal->key()));
    }
  }
  check_trials(options, plan);
  out.use_units(plan.setup.read.units());
  name_test_model(setup, out);
  const point_reducer reducer(plan, simulation);
  std::vector<result_figures> figures;
  auto points = reduce_points(plan, reducer, figures);

  point_lookup lookup(plan);
  const auto swept = swept_quantity(setup.find("report"), plan, lookup);
  pool_repeats(setup, plan, swept.name, lookup, points, figures);
  test_report report(plan, lookup, points, swept);
  auto quantities = out.during("comparing points", [&] {
    return compare_points(setup, plan, swept, lookup, points, report);
  });
  report.show_peaks(figures);
  if (out.wants_plots()) {
    out.during("plotting", [&] { report.add_plots(); });
  }
  const auto& chosen = chosen_point(points, options.point);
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

}  // namespace aerometry::lab
