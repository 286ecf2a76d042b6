#pragma once

#include <aerometry/lab/detail/reduction/goal_section.hpp>
#include <aerometry/lab/detail/reduction/point_reducer.hpp>
#include <aerometry/lab/detail/reduction/reduction_plots.hpp>
#include <aerometry/lab/detail/reduction/reduction_report.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

/// The best lift, drag and moment among the results: the first `count` of those three.
[[nodiscard]] inline std::vector<std::string> usual_coefficients(
    const std::vector<shown_quantity>& results, std::size_t count) {
  const std::array<std::vector<std::string>, 3> kinds{
      {{"cl_corrected", "CL_corrected", "cl_wake", "CL", "cl"},
       {"cd_corrected", "CD_corrected", "cd_wake", "CD", "cd", "cd_pressure"},
       {"cm_corrected", "Cm_corrected", "cm", "Cm"}}};
  std::vector<std::string> names;
  for (const auto& usual : std::span(kinds).first(count)) {
    const auto found = std::ranges::find_first_of(usual, results, {}, {}, &shown_quantity::name);
    if (found != usual.end()) {
      names.push_back(*found);
    }
  }
  return names;
}

AEROMETRY_INLINE test_report::test_report(const test_plan& plan, const point_lookup& lookup,
                                          const std::vector<test_point>& points,
                                          const std::vector<result_figures>& figures,
                                          shown_quantity swept)
    : plan_(plan),
      lookup_(lookup),
      points_(points),
      figures_(figures),
      swept_(std::move(swept)),
      out_(plan.setup.out) {
  for (std::size_t k = 0; k < plan.main_results; ++k) {
    results_.push_back(*lookup.find(plan.describe(k).name));
  }
}

AEROMETRY_INLINE std::optional<measured<double>> test_report::shown_value(
    std::size_t point, const std::string& name) const {
  const std::size_t k = place_of(name);
  if (k >= plan_.main_results) {
    return lookup_.value(points_[point], name);
  }
  const auto& known = figures_[point * plan_.results + k];
  return known.has_few_dof ? points_[point].values[k]
                           : measure("", known.value, standard(known.uncertainty.combined()));
}

AEROMETRY_INLINE table test_report::table_of(std::span<const shown_quantity> shown) const {
  std::vector<shown_quantity> leading{*lookup_.find("point")};
  for (const auto& key : plan_.points.keys) {
    leading.push_back(lookup_.for_reading({key.name, key.measures, key.labels}));
  }
  if (const auto files = plan_.setup.logs.size(); files > 1 && points_.size() > files) {
    leading.push_back(*lookup_.find("file"));
  }
  if (std::ranges::find(leading, swept_.name, &shown_quantity::name) == leading.end()) {
    leading.push_back(lookup_.for_reading(swept_));
  }
  table data;
  std::ranges::transform(leading, std::back_inserter(data.columns), &shown_quantity::heading);
  for (const auto& point : std::span(points_).first(std::min(points_.size(), most_rows()))) {
    auto& row = data.rows.emplace_back();
    for (const auto& each : leading) {
      row.push_back(each.cell_for(lookup_.number(point, each.name)));
    }
  }
  for (const auto& result : shown) {
    data.columns.push_back(result.heading());
    const std::size_t k = place_of(result.name);
    for (std::size_t i = 0; i < data.rows.size(); ++i) {
      const auto& point = points_[i];
      const auto value = shown_value(i, result.name);
      const bool drawn = k < plan_.main_results && !point.monte_carlo.empty();
      data.rows[i].emplace_back(
          text(value ? cell_of(result.scale() * *value) : "",
               drawn ? " (" + interval_text(point.monte_carlo[k], result.scale()) + ")" : ""));
    }
  }
  return data;
}

AEROMETRY_INLINE void test_report::show_results() {
  for (auto& each : results_) {
    each = lookup_.for_reading(each);
    shown_.insert(shown_.end(), out_.shows(each.name) ? 1 : 0, each);
  }
  if (points_.size() == 1) {
    return show_single();
  }
  const bool simulated = !points_[0].monte_carlo.empty();
  const std::size_t across = simulated ? 2 : 4;
  // A small test has all its results in front, and a middling one a copy of the main ones.
  const bool is_short = job_writer::part_for(points_.size()) == report_part::results;
  const auto part =
      is_short && shown_.size() <= across ? report_part::results : report_part::tables;
  const std::string brackets = simulated ? "The Monte Carlo 95 % intervals are in brackets:" : "";
  if (const auto main = main_results(); is_short && part == report_part::tables) {
    if (simulated) {
      out_.note(brackets);
    }
    out_.page().add(table_of(std::span(main).first(std::min(across, main.size()))));
  }
  out_.say(brackets, part);
  for (std::size_t first = 0; first < shown_.size(); first += across) {
    auto data = table_of(std::span(shown_).subspan(first, std::min(across, shown_.size() - first)));
    out_.page(part).add(data);
    data.rows.resize(std::min(data.rows.size(), most_points));
    out_.print(data);
  }
  const auto limit = [&](std::size_t most) {
    return out_.worded(message("The first ", most, " points are shown; ",
                               option_named("lab::write_csv"), " gives all."));
  };
  if (points_.size() > most_points) {
    out_.print(limit(most_points));
  }
  if (points_.size() > most_rows()) {
    out_.note(limit(most_rows()), part);
  }
}

AEROMETRY_INLINE std::vector<shown_quantity> test_report::main_results() const {
  if (out_.shows_chosen()) {
    return shown_;
  }
  std::vector<shown_quantity> main;
  for (const auto& name : usual_coefficients(shown_, 3)) {
    main.push_back(*std::ranges::find(shown_, name, &shown_quantity::name));
  }
  constexpr std::size_t most = 6;
  const bool are_usual = !main.empty();
  for (const auto& each : shown_) {
    const auto differs = [&, first = lookup_.number(points_[0], each.name)](const auto& point) {
      return lookup_.number(point, each.name) != first;
    };
    if (!are_usual && main.size() < most && std::ranges::any_of(points_, differs)) {
      main.push_back(each);
    }
  }
  return main.empty() ? shown_ : main;
}

AEROMETRY_INLINE void test_report::show_peaks() const {
  if (!plan_.setup.model.has_peaks()) {
    return;
  }
  table data{{"point", "result", "value", "95 % interval"}};
  for (std::size_t i = 0; i < figures_.size() && data.rows.size() < most_points; ++i) {
    if (figures_[i].excess && out_.shows(results_[i % plan_.results].name)) {
      const auto& result = results_[i % plan_.results];
      const auto& point = points_[i / plan_.results];
      data.add_row({static_cast<double>(point.number), result.heading(),
                    result.scale() * figures_[i].value,
                    interval_text(figures_[i].limits(), result.scale())});
    }
  }
  out_.say(text("Peaks are Gumbel's, from ", plan_.setup.model.epochs,
                " epochs. Unless a call gives others, their probability is ",
                100 * peak_options().probability,
                " % and their duration is the record's own. Their intervals are not symmetric:"),
           job_writer::part_for(data.rows.size()));
  out_.show(data);
}

AEROMETRY_INLINE void test_report::add_plots() const {
  if (points_.size() < 2) {
    return;
  }
  constexpr std::size_t most_plots = 100;
  const auto main = main_results();
  if (const auto& logs = plan_.setup.logs; logs.size() > 1 && points_.size() > logs.size()) {
    std::vector<std::string> names;
    for (std::size_t k = 0; k < logs.size(); ++k) {
      names.push_back(text(k + 1, " is ", short_name(logs[k].source)));
    }
    out_.note(text("File ", listed(names, most_configurations), "."));
  }
  const auto value = std::bind_front(&test_report::shown_value, this);
  for (const auto& plots : plots_by_sweep(points_, plan_, lookup_, swept_)) {
    plots.add_polar(shown_, value, out_.page());
    for (const auto& each : std::span(main).first(std::min(main.size(), most_plots))) {
      plots.add_sweep(each.name, value, out_.page());
    }
    for (const auto& each : std::span(shown_).first(std::min(shown_.size(), most_plots))) {
      if (std::ranges::find(main, each.name, &shown_quantity::name) == main.end()) {
        plots.add_sweep(each.name, value, out_.page(report_part::details));
      }
    }
  }
}

AEROMETRY_INLINE void test_report::show_point(const test_point& point, frame<measured<double>> at,
                                              const std::vector<std::string>& budgets,
                                              const setting* goals) const {
  auto names = lookup_.configuration(points_, indices_of(points_), swept_.name);
  names.insert(names.end(), swept_.name == "point" ? 0 : 1, swept_.name);
  const auto where = points_.size() == 1 && point.file == 0
                         ? ""
                         : text(" at point ", point.number, names.empty() ? "" : ", ",
                                lookup_.caption(point, names));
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
    // A point holds a quantity of its sweep as one input, which has no budget. One that lies
    // outside the sweep's range does not hold it at all.
    const auto* value = point.find(name);
    const auto whole = std::ranges::find_if(across_points, [&](const auto& each) {
      return (each.name == name || each.name.starts_with(name + " at ")) &&
             (value == nullptr || each.quantity == *value);
    });
    if (whole != across_points.end()) {
      out_.show("Budget of " + lookup_.for_reading(whole->name), budget(by_label(whole->quantity)),
                whole->unit);
    } else if (value != nullptr) {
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
      quantities.push_back({each.name, *value, each.measures.unit_text()});
    }
  }
  const auto drawn =
      static_cast<std::ptrdiff_t>(std::min(point.monte_carlo.size(), plan_.main_results));
  out_.show_results(quantities, {point.monte_carlo.begin(), point.monte_carlo.begin() + drawn});
}

AEROMETRY_INLINE std::vector<std::string> test_report::usual_budgets() const {
  auto names = usual_coefficients(shown_, 2);
  constexpr std::size_t most = 6;
  for (const auto& each : across_points) {
    const auto name = each.name.substr(0, each.name.find(' '));
    if (names.size() < most && out_.shows(name) && std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
  }
  for (std::size_t k = shown_.size() - std::min(shown_.size(), names.empty() ? most : 0);
       k < shown_.size(); ++k) {
    names.push_back(shown_[k].name);
  }
  return names;
}

}  // namespace aerometry::lab::detail
