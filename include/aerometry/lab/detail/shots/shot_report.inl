#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/shots/shot_report.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>
#include <variant>

namespace aerometry::lab::detail {

/// Those of the named results that the shot has.
[[nodiscard]] inline std::vector<named_quantity> results_named(
    const analysed_shot& shot, const std::vector<std::string>& names) {
  std::vector<named_quantity> results;
  for (const auto& name : names) {
    if (const auto* found = find_result(shot.results, name)) {
      results.push_back(*found);
    }
  }
  return results;
}

/// A result in each compared model that has it, then half their range.
[[nodiscard]] inline std::vector<cell> compared_values(const analysed_shot& shot,
                                                       const std::string& name) {
  std::vector<cell> cells;
  std::vector<double> values;
  for (const auto& model : shot.comparison) {
    const auto* found = find_result(model.results, name);
    cells.emplace_back();
    if (found != nullptr) {
      cells.back() = values.emplace_back(found->quantity.value());
    }
  }
  cells.resize(cells.empty() ? 0 : cells.size() + 1);
  if (values.size() > 1) {
    cells.back() = (std::ranges::max(values) - std::ranges::min(values)) / 2;
  }
  return cells;
}

AEROMETRY_INLINE table shot_table(const shot_analysis& analysis, std::vector<std::string> lead) {
  table result{std::move(lead)};
  result.columns.insert(result.columns.end(), {"quantity", "value", "u95"});
  for (const auto& key : analysis.keys()) {
    result.columns.push_back("s_" + key);
  }
  result.columns.emplace_back("unit");
  if (analysis.compares_models) {
    for (const auto nozzle : nozzle_models) {
      result.columns.push_back(replaced(nozzle_model_name(nozzle), "-", "_"));
    }
    result.columns.emplace_back("model_spread");
  }
  if (analysis.simulation) {
    result.columns.insert(result.columns.end(), {"mc_low", "mc_high"});
  }
  return result;
}

AEROMETRY_INLINE void add_shot_rows(table& rows, const analysed_shot& shot,
                                    const std::vector<cell>& lead) {
  for (std::size_t k = 0; k < shot.results.size(); ++k) {
    const auto& [name, result, unit] = shot.results[k];
    auto row = lead;
    row.insert(row.end(), {name, result.value(), result.expanded_uncertainty()});
    for (const auto& input : shot.inputs) {
      row.emplace_back();
      if (result.value() != 0) {
        row.back() = relative_sensitivity(result, input);
      }
    }
    row.emplace_back(unit);
    const auto compared = compared_values(shot, name);
    row.insert(row.end(), compared.begin(), compared.end());
    if (!shot.monte_carlo.empty()) {
      row.insert(row.end(), {shot.monte_carlo[k].low, shot.monte_carlo[k].high});
    }
    add_with_student(rows, std::move(row), result);
  }
}

AEROMETRY_INLINE table wide_table(const std::vector<analysed_shot>& shots,
                                  const std::vector<cell>& names) {
  table all{{"shot"}};
  std::map<std::string, std::size_t> places;  // a species may be listed for some shots only
  const auto set = [&](const std::string& name, const std::string& unit, double value) {
    const auto [place, is_new] = places.try_emplace(name, all.columns.size());
    if (is_new) {
      all.columns.push_back(with_unit(name, unit));
    }
    all.rows.back().resize(all.columns.size());
    all.rows.back()[place->second] = value;
  };
  for (std::size_t i = 0; i < shots.size(); ++i) {
    all.rows.push_back({names[i]});
    for (std::size_t k = 0; k < shots[i].results.size(); ++k) {
      const auto& [name, result, unit] = shots[i].results[k];
      set(name, unit, result.value());
      set(name + "_u95", unit, result.expanded_uncertainty());
      if (const auto limit = student_limit(result)) {
        set(name + "_student_u95", unit, *limit);
      }
      if (!shots[i].monte_carlo.empty()) {
        set(name + "_mc_low", unit, shots[i].monte_carlo[k].low);
        set(name + "_mc_high", unit, shots[i].monte_carlo[k].high);
      }
    }
  }
  std::ranges::for_each(all.rows, [&](auto& row) { row.resize(all.columns.size()); });
  return all;
}

[[nodiscard]] inline table rounded_to(double step, table data) {
  for (auto& row : data.rows) {
    for (auto& content : row) {
      if (auto* number = std::get_if<double>(&content)) {
        *number = std::round(*number / step) * step;
      }
    }
  }
  return data;
}

AEROMETRY_INLINE void show_comparison(const analysed_shot& shot, job_writer& out,
                                      const std::string& prefix) {
  table rows{{"quantity"}};
  for (const auto& model : shot.comparison) {
    rows.columns.emplace_back(nozzle_model_name(model.nozzle));
  }
  rows.columns.insert(rows.columns.end(), {"spread ± %", "U95 ± %"});
  for (const auto& [name, result, unit] :
       results_named(shot, {"static_temperature", "static_pressure", "static_density", "flow_speed",
                            "mach_number", "gamma", "area_ratio", "pitot_pressure",
                            "unit_reynolds_number", "cone_drag", "stagnation_heat_flux"})) {
    std::vector<cell> row{with_unit(name, unit)};
    const auto compared = compared_values(shot, name);
    row.insert(row.end(), compared.begin(), compared.end());
    const auto per_cent = [&value = result](double size) {
      return std::round(1000 * size / value.value()) / 10;
    };
    for (auto& content : row) {
      if (auto* number = std::get_if<double>(&content)) {
        *number = &content == &row.back() ? per_cent(*number) : round_to_digits(*number, 4);
      }
    }
    row.emplace_back(per_cent(result.expanded_uncertainty()));
    rows.add_row(row);
  }
  out.say(prefix + "The nozzle models, with half their range beside the U95 of the result:");
  out.show(rows);
  for (const auto& model : shot.comparison) {
    if (!model.refusal.empty()) {
      out.say(text("The ", nozzle_model_name(model.nozzle),
                   " model does not apply: ", model.refusal, "."));
    }
  }
}

AEROMETRY_INLINE void show_shot(const shot_analysis& analysis, const analysed_shot& shot,
                                job_writer& out) {
  out.show_results(shot.results, shot.monte_carlo);
  if (shot.conditions.vibrational_temperature) {
    out.say(text("With two temperatures, γ and the Mach number have vibration frozen.",
                 find_result(shot.results, "mass_fraction_NO") == nullptr
                     ? ""
                     : " The relaxation of NO moves the static temperature of air by -8 to +13 % "
                       "near 3 MJ/kg, and by -4 to +1 % above 10 MJ/kg."));
  }
  if (!shot.comparison.empty()) {
    show_comparison(shot, out);
  }
  const auto main = results_named(shot, analysis.main_results);
  using enum report_part;
  out.say("Sensitivities, d ln(result) / d ln(input):", budgets);
  out.show(rounded_to(1e-3, sensitivity_table(main, shot.inputs)), budgets);
  out.say("Contributions to U95, in % of the result; the total includes any error of the code:",
          budgets);
  out.show(rounded_to(0.1, sensitivity_table(main, shot.inputs, sensitivity_kind::contribution)),
           budgets);
  bool first = true;
  for (const auto& [name, result, unit] : results_named(shot, analysis.budgets)) {
    const auto title = "Budget of the " + replaced(name, "_", " ");
    std::exchange(first, false) ? out.show(title, budget(result), unit)
                                : out.note(title, budget(result), unit);
  }
}

/// The results that a campaign shows, each in the unit that suits its shots.
[[nodiscard]] inline std::vector<std::pair<std::string, written_unit>> campaign_columns(
    const shot_analysis& analysis, const std::vector<analysed_shot>& shots, job_writer& out) {
  auto names = analysis.main_results;
  std::erase(names, "gamma");
  if (out.shows_chosen()) {
    names.clear();
    for (const auto& each : shots[0].results) {
      names.insert(names.end(), out.shows(each.name) ? 1 : 0, each.name);
    }
  }
  std::vector<std::pair<std::string, written_unit>> columns;
  for (const auto& name : names) {
    std::string unit;
    double size = 0;
    for (const auto& shot : shots) {
      if (const auto* found = find_result(shot.results, name)) {
        unit = found->unit;
        size = std::max(size, std::abs(found->quantity.value()));
      }
    }
    columns.emplace_back(name, out.unit_for(unit, size));
  }
  return columns;
}

AEROMETRY_INLINE void show_campaign(const shot_analysis& analysis,
                                    const std::vector<analysed_shot>& shots, job_writer& out) {
  table each{{"shot"}};
  table repeatability{{"quantity", "mean", "deviation %", "95 % interval of one shot %"}};
  std::vector<plot> plots;
  for (const auto& shot : shots) {
    each.rows.push_back({shot.number});
  }
  auto drawn = each;
  for (const auto& [key, unit] : campaign_columns(analysis, shots, out)) {
    const double scale = 1 / unit.meaning.scale;
    std::vector<double> places;
    std::vector<double> values;
    std::vector<double> limits;
    for (std::size_t i = 0; i < shots.size(); ++i) {
      const auto* found = find_result(shots[i].results, key);
      each.rows[i].emplace_back(found != nullptr ? cell_of(scale * found->quantity) : "");
      drawn.rows[i].emplace_back(
          found != nullptr && analysis.simulation
              ? interval_text(
                    shots[i].monte_carlo[static_cast<std::size_t>(found - shots[i].results.data())],
                    scale)
              : "");
      if (found != nullptr) {
        places.push_back(shots[i].number);
        values.push_back(scale * found->quantity.value());
        limits.push_back(scale * found->quantity.expanded_uncertainty());
      }
    }
    const auto name = replaced(key, "_", " ");
    const auto label = with_unit(name, unit.spelling);
    each.columns.resize(each.rows.at(0).size(), label);
    if (!values.empty()) {
      plots.push_back(
          plot(name, {"Shot"}, {label}).error_bars("shots, with U95", places, values, limits));
    }
    if (values.size() > 1) {
      const auto sample = statistics(values);
      repeatability.add_row(
          {label, sample.mean, round_to_digits(100 * sample.standard_deviation / sample.mean, 2),
           round_to_digits(100 * from_survey(label, values).precision_limit() / sample.mean, 2)});
    }
  }
  constexpr std::size_t most_listed = 60;
  out.show_first(each, most_listed);
  if (analysis.simulation) {
    drawn.columns = each.columns;
    out.say("Their Monte Carlo 95 % intervals:", job_writer::part_for(shots.size()));
    out.show_first(drawn, most_listed);
  }
  if (shots.size() > 1 && !analysis.are_repeats(shots)) {
    out.say(
        "The shots are of different conditions, so their states get no shot-to-shot scatter. If "
        "they are repeats, write repeats = true.");
  } else if (!repeatability.rows.empty()) {
    out.say("Shot to shot, if these are repeats of one condition:");
    out.show(repeatability, report_part::results);
  }
  for (std::size_t j = 0; j < plots.size() && out.wants_plots(); ++j) {
    out.page().add(plots[j]);
  }
}

}  // namespace aerometry::lab::detail
