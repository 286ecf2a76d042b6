#pragma once
// The summary, plots and table of a shot or a campaign.

#include <aerometry/lab/analysed_shot.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>

#include <array>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// `lead` are cells that start each row.
inline void add_shot_rows(table& rows, const analysed_shot& shot, const std::vector<cell>& lead) {
  for (const auto& [name, result, unit] : shot.results) {
    auto row = lead;
    row.insert(row.end(), {name, result.value(), result.expanded_uncertainty()});
    for (const auto& input : shot.inputs) {
      row.emplace_back(relative_sensitivity(result, input));
    }
    row.emplace_back(unit);
    rows.add_row(row);
  }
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

/// The results of Mee's Table 2.
[[nodiscard]] inline std::vector<named_quantity> main_results(const analysed_shot& shot) {
  return {shot.results.begin(), shot.results.begin() + 8};
}

inline void show_shot(const analysed_shot& shot, job_writer& out) {
  out.show(readable_table(shot.results));
  out.say("Sensitivities, d ln(result) / d ln(input):");
  out.show(rounded_to(1e-3, sensitivity_table(main_results(shot), shot.inputs)));
  out.say("Contributions to U95, in % of the result; the total includes any error of the code:");
  out.show(rounded_to(
      0.1, sensitivity_table(main_results(shot), shot.inputs, sensitivity_kind::contribution)));
  for (const auto& [name, result, unit] : shot.results) {
    if (name == "static_pressure") {
      out.show(with_unit("Budget of " + name, unit), budget(result));
    } else if (is_one_of(name,
                         {"static_temperature", "static_density", "flow_speed", "cone_drag"}) &&
               result.standard_uncertainty() > 0) {
      out.page().add(with_unit("Budget of " + name, unit), budget(result));
    }
  }
}

/// Each main result but γ over the shots, and its repeatability as in Mee's Table A1.
inline void show_campaign(const std::vector<analysed_shot>& shots, job_writer& out) {
  table each{{"shot"}, std::vector<std::vector<cell>>(shots.size())};
  table repeatability{{"quantity", "mean", "deviation %", "95 % interval of one shot %"}};
  std::vector<plot> plots;
  std::vector<double> places;
  for (std::size_t i = 0; i < shots.size(); ++i) {
    each.rows[i].emplace_back(places.emplace_back(shots[i].number));
  }
  const auto shown = main_results(shots.at(0));
  for (std::size_t j = 0; j + 1 < shown.size(); ++j) {
    const auto name = replaced(shown[j].name, "_", " ");
    const auto label = with_unit(name, shown[j].unit);
    each.columns.push_back(label);
    std::vector<double> values;
    std::array<std::vector<double>, 2> ends;
    for (std::size_t i = 0; i < shots.size(); ++i) {
      const auto& result = shots[i].results[j].quantity;
      each.rows[i].emplace_back(summary_of(result));
      values.push_back(result.value());
      ends[0].push_back(result.value() - result.expanded_uncertainty());
      ends[1].push_back(result.value() + result.expanded_uncertainty());
    }
    plots.push_back(plot(name, {"Shot"}, {label})
                        .line("shots", places, values, stroke::points)
                        .band("95 % band", places, ends[0], ends[1]));
    if (shots.size() > 1) {
      const auto sample = statistics(values);
      repeatability.add_row(
          {label, sample.mean, round_to_digits(100 * sample.standard_deviation / sample.mean, 2),
           round_to_digits(100 * from_survey(label, values).precision_limit() / sample.mean, 2)});
    }
  }
  out.show(each);
  if (shots.size() > 1) {
    out.say("Shot to shot, if these are repeats of one condition:");
    out.show(repeatability);
  }
  for (std::size_t j = 0; j < plots.size() && out.wants_plots(); ++j) {
    out.page().add(plots[j]);
  }
}

}  // namespace aerometry::lab::detail
