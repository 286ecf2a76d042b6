#pragma once

#include <aerometry/lab/detail/reduction/goal_section.hpp>
#include <aerometry/lab/detail/reduction/point_reducer.hpp>
#include <aerometry/lab/detail/reduction/reduction_plots.hpp>
#include <aerometry/lab/detail/reduction/reduction_report.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

/// The quantity with one input for each label, in place of one for each point.
[[nodiscard]] inline measured<double> by_label(const measured<double>& x) {
  std::map<std::string, gradient> parts;
  for (const auto& [origin, slope] : x.gradient().terms()) {
    parts[std::string_view(origin->group).empty() ? origin->label : origin->group].add(origin,
                                                                                       slope);
  }
  measured<double> whole = x.value();
  for (const auto& [label, part] : parts) {
    whole += part.terms().size() == 1 ? measured<double>(0, part) : as_input(label, {0, part});
  }
  return whole;
}

AEROMETRY_INLINE test_report::test_report(const test_plan& plan, const point_lookup& lookup,
                                          const std::vector<test_point>& points,
                                          shown_quantity swept)
    : plan_(plan),
      lookup_(lookup),
      points_(points),
      swept_(std::move(swept)),
      out_(plan.setup.out) {
  for (std::size_t k = 0; k < plan.main_results; ++k) {
    results_.push_back(*lookup.find(plan.describe(k).name));
  }
}

AEROMETRY_INLINE void test_report::show_results() const {
  if (points_.size() == 1) {
    return show_single();
  }

  const bool simulated = !points_[0].monte_carlo.empty();
  const std::size_t across = simulated ? 2 : 4;
  if (simulated) {
    out_.say("The Monte Carlo 95 % intervals are in brackets:");
  }
  std::vector<shown_quantity> leading{*lookup_.find("point")};
  for (const auto& key : plan_.points.keys) {
    leading.push_back({key.name, key.measures, key.labels});
  }
  if (std::ranges::find(leading, swept_.name, &shown_quantity::name) == leading.end()) {
    leading.push_back(swept_);
  }
  for (std::size_t first = 0; first < results_.size(); first += across) {
    const auto shown =
        std::span(results_).subspan(first, std::min(across, results_.size() - first));
    table data;
    std::ranges::transform(leading, std::back_inserter(data.columns), &shown_quantity::heading);
    std::ranges::transform(shown, std::back_inserter(data.columns), &shown_quantity::heading);
    for (const auto& point : std::span(points_).first(std::min(points_.size(), most_points))) {
      auto& row = data.rows.emplace_back();
      for (const auto& each : leading) {
        row.push_back(each.cell_for(lookup_.number(point, each.name), each.scale()));
      }
      for (std::size_t k = first; k < first + shown.size(); ++k) {
        const auto* value =
            k < plan_.main_results ? &point.values[k] : point.find(results_[k].name);
        const double scale = results_[k].scale();
        const bool drawn = k < plan_.main_results && !point.monte_carlo.empty();
        row.emplace_back(
            text(value != nullptr ? readable(scale * *value) : "",
                 drawn ? " (" + interval_text(point.monte_carlo[k], scale) + ")" : ""));
      }
    }
    out_.show(data);
  }
  if (points_.size() > most_points) {
    out_.say(out_.worded(message("The first ", most_points, " points are shown; ",
                                 option_named("lab::write_csv"), " gives all.")));
  }
}

AEROMETRY_INLINE void test_report::show_peaks(const std::vector<result_figures>& figures) const {
  if (!plan_.setup.model.has_peaks()) {
    return;
  }
  out_.say(text("Peaks are Gumbel's, from ", plan_.setup.model.epochs,
                " epochs. Unless a call gives others, their probability is ",
                100 * peak_options().probability,
                " % and their duration is the record's own. Their intervals are not symmetric:"));
  table data{{"point", "result", "value", "95 % interval"}};
  for (std::size_t i = 0; i < figures.size() && data.rows.size() < most_points; ++i) {
    if (figures[i].excess) {
      const auto& result = results_[i % plan_.results];
      const auto& point = points_[i / plan_.results];
      data.add_row({static_cast<double>(point.number), result.heading(),
                    result.scale() * figures[i].value,
                    interval_text(figures[i].limits(), result.scale())});
    }
  }
  out_.show(data);
}

AEROMETRY_INLINE void test_report::add_plots() const {
  if (points_.size() < 2) {
    return;
  }
  constexpr std::size_t most_plots = 100;
  const sweep_plots plots(points_, lookup_, swept_);
  out_.page().heading("Sweeps");
  plots.add_polar(out_.page());
  for (const auto& each : std::span(results_).first(std::min(results_.size(), most_plots))) {
    plots.add_sweep(each.name, out_.page());
  }
}

AEROMETRY_INLINE void test_report::show_point(const test_point& point, frame<measured<double>> at,
                                              const std::vector<std::string>& budgets,
                                              const setting* goals) const {
  const auto where =
      points_.size() == 1 && point.file == 0
          ? ""
          : text(" at point ", point.number,
                 swept_.name == "point" ? "" : text(", ", lookup_.label(point, {swept_.name})));
  out_.page().heading(text("In detail", where));
  if (out_.wants_plots() && plan_.surface) {
    out_.page().add(pressure_plot(plan_, point, where));
  }
  if (out_.wants_plots() && plan_.wake) {
    out_.page().add(wake_plot(*plan_.wake, at, where));
  }
  if (out_.wants_plots()) {
    add_spectra(plan_, at, where, out_.page());
  }
  for (const auto& name : budgets.empty() ? usual_budgets() : budgets) {
    require(lookup_.find(name).has_value(), option_named("reduce_options::budgets"), " has an ",
            plan_.setup.model.unknown(name));
    if (const auto* value = point.find(name)) {
      // A point holds such a quantity as one input, which has no budget.
      const auto whole = std::ranges::find_if(across_points, [&](const auto& each) {
        return (each.name == name || each.name.starts_with(name + " at ")) &&
               each.quantity == *value;
      });
      if (whole != across_points.end()) {
        out_.show("Budget of " + whole->name, budget(by_label(whole->quantity)), whole->unit);
        continue;
      }
      out_.show(text("Budget of ", name, where), budget(without_warnings(*value)),
                lookup_.find(name)->measures.unit_text());
    }
  }
  for (const auto* each : entries_of(goals)) {
    show_goal(*each, point, plan_, out_);
  }
}

AEROMETRY_INLINE void test_report::show_single() const {
  const auto& point = points_[0];
  std::vector<named_quantity> quantities;
  quantities.reserve(results_.size());
  for (const auto& each : results_) {
    if (const auto* value = point.find(each.name)) {
      quantities.push_back({each.name, each.scale() * *value, each.unit()});
    }
  }
  auto data = readable_table(quantities);
  add_intervals(data, point.monte_carlo, [&](std::size_t k) { return results_[k].scale(); });
  out_.show(data);
}

AEROMETRY_INLINE std::vector<std::string> test_report::usual_budgets() const {
  std::vector<std::string> names;
  for (const auto& usual :
       {std::vector{"cl_corrected", "CL_corrected", "cl_wake", "CL", "cl"},
        std::vector{"cd_corrected", "CD_corrected", "cd_wake", "CD", "cd", "cd_pressure"}}) {
    const auto found = std::ranges::find_if(usual, [&](const char* name) {
      return std::ranges::find(results_, name, &shown_quantity::name) != results_.end();
    });
    if (found != usual.end()) {
      names.emplace_back(*found);
    }
  }
  constexpr std::size_t most = 6;
  for (const auto& each : across_points) {
    const auto name = each.name.substr(0, each.name.find(' '));
    if (names.size() < most && std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
  }
  for (std::size_t k = results_.size() - std::min(results_.size(), names.empty() ? most : 0);
       k < results_.size(); ++k) {
    names.push_back(results_[k].name);
  }
  return names;
}

}  // namespace aerometry::lab::detail
