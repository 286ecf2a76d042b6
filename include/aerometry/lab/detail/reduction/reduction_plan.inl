#pragma once

#include <aerometry/lab/detail/reduction/balance_section.hpp>
#include <aerometry/lab/detail/reduction/flow_section.hpp>
#include <aerometry/lab/detail/reduction/function_tables.hpp>
#include <aerometry/lab/detail/reduction/probe_section.hpp>
#include <aerometry/lab/detail/reduction/reduction_plan.hpp>
#include <aerometry/lab/detail/reduction/rotor_section.hpp>
#include <aerometry/lab/detail/reduction/walls_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <string>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE test_plan::test_plan(const setting& root, given_logs logs,
                                      const reduce_options& options, job_writer& out)
    : setup(root, std::move(logs), options, out), points(root.find("points"), setup) {
  if (root.has("points") && root["points"].has("epochs")) {
    setup.model.epochs = count_in(root["points"]["epochs"], 1);
  }
  read_function_tables(root, setup);
  survey = read_results_and_survey(root, setup);
  read_sections(root);
  std::vector<std::string> keys;
  std::ranges::transform(points.keys, std::back_inserter(keys), &point_key::name);
  setup.link(keys);
  shown = setup.model.with_role(slot_role::result);
  main_results = shown.size();
  const auto taps = setup.model.with_role(slot_role::tap);
  shown.insert(shown.end(), taps.begin(), taps.end());
  results = shown.size();
  shown.insert(shown.end(), setup.inputs.begin(), setup.inputs.end());
  shown.insert(shown.end(), setup.model.kept.begin(), setup.model.kept.end());
  if (results == 0 && std::ranges::all_of(survey, [](const auto& each) {
        return each.what == survey_item::kind::slope;
      })) {
    root.fail(
        "there is nothing to compute; add [results], or a table such as [surface] or [balance]");
  }
  if (!setup.logs.empty() && setup.columns.empty()) {
    root.fail(text("no input names a column of ", setup.logs[0].source,
                   "; write, for example, q = { column = \"q\" }"));
  }
  for (const auto& each : setup.columns) {
    const bool is_key = std::ranges::find(keys, setup.model.slots()[each.place].name) != keys.end();
    stillness_.push_back(is_key ? std::nullopt : std::optional(column_stillness()));
  }
  screen(0, 0);
  warn_of_exact_columns();
  tell_of_doubtful_units();
}

AEROMETRY_INLINE void test_plan::read_batch() {
  const std::size_t first_log = setup.logs.size();
  const std::size_t first_point = points.list.size();
  setup.logs.read_batch();
  setup.bind_columns();
  points.take_logs(setup);
  screen(first_log, first_point);
}

AEROMETRY_INLINE void test_plan::release(std::size_t first, std::size_t end) {
  for (std::size_t log = first; log < end; ++log) {
    std::ranges::for_each(setup.columns, [&](auto& each) { each.source.release(log); });
    std::ranges::for_each(points.keys, [&](auto& each) { each.column.release(log); });
    setup.logs.release(log);
  }
}

AEROMETRY_INLINE void test_plan::screen(std::size_t first_log, std::size_t first_point) {
  const bool averaged = points.total_rows >= 2 * points.list.size();
  for (std::size_t k = 0; k < setup.columns.size(); ++k) {
    const auto& column = setup.columns[k].source;
    auto& stillness = stillness_[k];
    for (std::size_t log = first_log; log < setup.logs.size(); ++log) {
      if (const auto faults = column.faults(log, averaged); !faults.empty()) {
        setup.out.warn(faults);
        stillness.reset();
      }
    }
    if (stillness) {
      stillness->take(column, points, first_point);
      setup.out.warn(setup.logs.size() == setup.logs.total() ? stillness->doubts(column)
                                                             : diagnostic_list());
    }
  }
}

AEROMETRY_INLINE void test_plan::read_sections(const setting& root) {
  if (const auto* given = root.find("flow")) {
    read_flow_section(*given, setup);
  }
  if (const auto* given = root.find("probe")) {
    read_probe_section(*given, setup);
  }
  if (const auto* given = root.find("rotor")) {
    read_rotor_section(*given, setup);
  }
  if (const auto* given = root.find("surface")) {
    angle_of_attack = surface.emplace(read_surface_section(*given, setup)).angle_of_attack;
  }
  if (const auto* given = root.find("wake")) {
    wake = read_wake_section(*given, surface, setup);
  }
  if (const auto* given = root.find("balance")) {
    const balance_reader balance(*given, setup, points);
    if (!angle_of_attack && (given->has("pitch") || given->has("angle_of_attack"))) {
      angle_of_attack = balance.angle_of_attack();
    }
  }
  if (const auto* given = root.find("walls")) {
    if (surface && !surface->about_quarter_chord && !given->has("moment")) {
      given->fail("the corrections need a 'moment' about the quarter chord, which cm is not");
    }
    const walls_reader walls(*given, angle_of_attack, setup);
  }
  if (wake || (root.has("walls") && root["walls"].has("cross_section"))) {
    require_low_speed(root[wake ? "wake" : "walls"], root.find("walls"));
  }
}

AEROMETRY_INLINE void test_plan::require_low_speed(const setting& section, const setting* walls) {
  const auto mach = walls != nullptr && walls->has("mach") ? setup.operand((*walls)["mach"], "")
                                                           : setup.model.find("mach");
  if (!mach) {
    return;
  }
  setup.model.add_step(
      section, {*mach}, {}, [place = *mach, name = section.key()]<class T>(frame<T>& at) {
        const double value = value_of(at[place]);
        require(value < 1, "its formulas are for low speed, and the Mach number is ", value);
        if (value > 0.3) {
          at.warnings.add(warning("beyond_low_speed", "The formulas of [", naming(name),
                                  "] are for low speed. At Mach ", format_number(value, 2),
                                  " their error may well exceed the stated uncertainty."));
        }
      });
}

AEROMETRY_INLINE void test_plan::tell_of_doubtful_units() const {
  for (std::size_t k = 0; k < main_results; ++k) {
    const auto& measures = describe(k).type.measures;
    const auto& unitless = describe(k).type.unitless;
    if (!unitless.empty() && !measures.matches({}) &&
        setup.column_in(*setup.model.find(unitless)) != nullptr) {
      setup.out.say(
          text("The column of ", unitless, " has no unit, so it counts as a plain number, and ",
               describe(k).name, " comes out in ", measures.name(), "."),
          report_part::doubts);
    }
  }
}

AEROMETRY_INLINE void test_plan::warn_of_exact_columns() {
  auto used = setup.model.used();
  for (const auto& item : survey) {
    for (const auto& name : item.formulas.contains("of") ? item.formulas.at("of").names()
                                                         : std::vector<std::string>()) {
      if (const auto place = setup.model.find(name)) {
        used[*place] = true;
      }
    }
  }
  std::ranges::for_each(setup.stated_elsewhere, [&](slot place) { used[place] = false; });
  std::string names;
  std::size_t count = 0;
  for (const auto& [place, source, given] : setup.columns) {
    if (used[place] && !source.has_errors() && ++count <= 5) {
      names += text(count > 1 ? ", " : "", source.label());
    }
  }
  if (count > 0) {
    setup.out.warn(warning("errors_not_stated", "No error is stated for ", naming(names),
                           count > 5 ? text(" and ", count - 5, " more") : "",
                           ", so the uncertainties leave out their instruments."));
  }
}

}  // namespace aerometry::lab::detail
