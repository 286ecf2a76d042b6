#pragma once

#include <aerometry/lab/detail/reduction/point_reducer.hpp>
#include <aerometry/lab/detail/reduction/row_scatter.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/plain_model.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <numeric>
#include <set>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::optional<interval> lopsided_excess(
    const measured<double>& result, const std::vector<lopsided_error>& errors) {
  std::optional<interval> excess;
  for (const auto& [input, symmetric, limits] : errors) {
    if (const double slope = result.gradient().sensitivity_to(input); slope != 0) {
      const auto [low, high] = std::minmax({slope * limits.low, slope * limits.high});
      const auto [below, above] = excess.value_or(interval());
      excess = {below + square(low) - square(slope * symmetric),
                above + square(high) - square(slope * symmetric)};
    }
  }
  return excess;
}

AEROMETRY_INLINE point_reducer::point_reducer(const test_plan& plan,
                                              std::optional<monte_carlo_options> simulation)
    : plan_(plan),
      model_(plan.setup.model),
      simulation_(std::move(simulation)),
      arguments_(model_.with_role(slot_role::argument)) {
  for (const auto& [place, source, given] : plan.setup.columns) {
    columns_.emplace_back(place, &source);
  }
  std::ranges::stable_partition(
      columns_, [&](const auto& each) { return model_.slots()[each.first].name.empty(); });
  std::vector<std::string> names;
  for (std::size_t k = 0; k < plan.shown.size(); ++k) {
    names.push_back(plan.describe(k).name);
  }
  names_ = std::make_shared<const std::vector<std::string>>(std::move(names));
}

AEROMETRY_INLINE frame<measured<double>> point_reducer::evaluate(std::size_t index) const {
  const auto& rows = plan_.points.list[index];
  frame<measured<double>> at{measured_list(model_.slots().size()), rows.middle, rows.keys};
  at.rows = rows.range.count;
  if (has_statistics_ && !plan_.setup.logs.empty()) {
    at.rate = plan_.points.rate_of(rows.range, plan_.setup.logs[rows.range.log]);
  }
  for (const auto& [place, value] : plan_.setup.constants) {
    at[place] = value;
  }
  // Taps first, since a sum over them is then only appended to when it meets the inputs.
  for (const auto& [place, source] : columns_) {
    auto reading = source->read(rows.range);
    if (reading.rms > 0) {
      at.readings.emplace_back(reading).place = place;
    }
    at[place] = std::move(reading.mean);
  }
  model_.run(at);
  return at;
}

AEROMETRY_INLINE reduced_point point_reducer::reduce(std::size_t index,
                                                     const progress_callback& progress) const {
  const auto& rows = plan_.points.list[index];
  const bool logged = !plan_.setup.logs.empty();
  auto at = evaluate(index);
  reduced_point found{{index + 1,
                       logged ? rows.range.log + 1 : 0,
                       logged ? rows.range.count : 0,
                       rows.keys,
                       {},
                       names_},
                      {}};
  auto& point = found.point;
  point.warnings = std::move(at.warnings);
  point.values.reserve(plan_.shown.size());
  found.figures.reserve(plan_.results);
  // Logs that are still to be read are taken to have as many points as the others.
  const auto& logs = plan_.setup.logs;
  const std::size_t points = logged ? plan_.points.list.size() * logs.total() / logs.size() : 1;
  const row_scatter scatter(at.readings, "scatter of the rows", points * plan_.main_results);
  std::vector<double> scatters;
  scatters.reserve(plan_.shown.size());
  diagnostic_list unheeded;
  for (std::size_t k = 0; k < plan_.shown.size(); ++k) {
    auto& value = at[plan_.shown[k]];
    auto& kept = k < plan_.results ? point.values.emplace_back(std::move(value))
                                   : point.values.emplace_back(value);
    const bool is_main = k < plan_.main_results;
    scatters.push_back(scatter.add_to(kept, (*names_)[k], is_main ? point.warnings : unheeded));
    if (k < plan_.results) {
      found.figures.push_back({kept.value(),
                               with_place([&] { return message(key_place((*names_)[k])); },
                                          [&] { return kept.gradient().uncertainty(); }),
                               lopsided_excess(kept, at.lopsided),
                               is_main && kept.dof() < fewest_dof});
    }
    if (is_main || k >= plan_.shown.size() - model_.kept.size()) {
      point.warnings.merge(warnings_of(kept));
    }
  }
  check_means(at, found.figures, point.warnings);
  if (simulation_ && plan_.results > 0) {
    simulate(at, scatters, point, progress);
    for (std::size_t k = 0; k < point.monte_carlo.size(); ++k) {
      point.monte_carlo[k] = found.figures[k].made_lopsided(point.monte_carlo[k]);
    }
  } else if (const auto curved = perhaps_curved(at, found.figures); !curved.empty()) {
    check_in_full(at, curved, point.warnings);
  }
  for (std::size_t k = 0; k < point.values.size() && !point.warnings.empty(); ++k) {
    attach_warnings(point.warnings, point.values[k]);
  }
  return found;
}

AEROMETRY_INLINE std::vector<double> point_reducer::on_numbers(const std::vector<double>& x,
                                                               std::size_t count) const {
  frame<double> at{std::vector<double>(model_.slots().size())};
  for (std::size_t j = 0; j < arguments_.size(); ++j) {
    at[arguments_[j]] = x[j];
  }
  model_.run(at);
  std::vector<double> results(count);
  for (std::size_t k = 0; k < count; ++k) {
    results[k] = at[plan_.shown[k]] + (x.size() > arguments_.size() ? x[arguments_.size() + k] : 0);
  }
  return results;
}

AEROMETRY_INLINE std::vector<std::size_t> point_reducer::perhaps_curved(
    frame<measured<double>>& at, const std::vector<result_figures>& figures) const {
  std::vector<double> centre(arguments_.size());
  std::vector<double> limits(arguments_.size());
  for (std::size_t j = 0; j < arguments_.size(); ++j) {
    centre[j] = at[arguments_[j]].value();
    for (const auto& [origin, slope] : at[arguments_[j]].gradient().terms()) {
      limits[j] += default_coverage_factor * std::abs(slope) * origin->uncertainty.combined();
    }
  }
  std::set<std::size_t> curved;
  for (std::uint64_t pattern = 0; pattern < 2; ++pattern) {
    const auto moved = [&](double fraction) {
      auto x = centre;
      random_stream sizes(0, pattern);
      for (std::size_t j = 0; j < x.size(); ++j) {
        // Unequal, so that two curvatures do not cancel; and all one way first, as a common error
        // is.
        const double drawn = sizes.centred();
        x[j] +=
            fraction * limits[j] * (1 + std::abs(drawn) / 3) * (pattern > 0 && drawn < 0 ? -1 : 1);
      }
      return on_numbers(x, plan_.main_results);
    };
    std::array<std::vector<double>, 3> ends;
    const bool exists = stays_in_domain([&] { ends = {moved(1), moved(-1), moved(1e-3)}; });
    for (std::size_t k = 0; k < plan_.main_results; ++k) {
      const auto& [value, uncertainty, excess, has_few_dof] = figures[k];
      const double allowed =
          linearity_tolerance * uncertainty.combined() + negligible * std::abs(value);
      const auto departs = [&, centre = value](std::size_t end, double sign) {
        return !(std::abs(ends.at(end)[k] - centre - sign * (ends[2][k] - centre) / 1e-3) <=
                 allowed);
      };
      if (!exists || departs(0, 1) || departs(1, -1)) {
        curved.insert(k);
      }
    }
  }
  return {curved.begin(), curved.end()};
}

AEROMETRY_INLINE void point_reducer::check_in_full(frame<measured<double>>& at,
                                                   const std::vector<std::size_t>& curved,
                                                   diagnostic_list& warnings) const {
  const auto equation = [&](const std::vector<double>& x) {
    const auto all = on_numbers(x, plan_.main_results);
    std::vector<double> chosen(curved.size());
    std::ranges::transform(curved, chosen.begin(), [&](std::size_t k) { return all[k]; });
    return chosen;
  };
  std::string names;
  for (const std::size_t k : curved) {
    names += names.size() < 60 ? text(names.empty() ? "" : " or ", (*names_)[k]) : "";
  }
  warnings.merge(plain_model{equation, at[arguments_]}.check_linearity({names}).warnings);
}

AEROMETRY_INLINE std::vector<double> point_reducer::shifts_over_rows(
    const frame<measured<double>>& at, std::size_t rows, bool mirrored) const {
  frame<double> numbers{values_of(at.values)};
  std::vector<double> shifts(plan_.main_results);
  const auto add = [&](std::size_t row, double sign, double weight) {
    for (const auto& each : at.readings) {
      if (each.place) {
        numbers[*each.place] = each.mean.value() + sign * each.departure(row);
      }
    }
    model_.run(numbers);
    for (std::size_t k = 0; k < shifts.size(); ++k) {
      shifts[k] += weight * numbers[plan_.shown[k]];
    }
  };
  const double weight = (mirrored ? 0.5 : 1) / static_cast<double>(rows);
  for (std::size_t i = 0; i < rows; ++i) {
    // The golden ratio spreads a few rows over any period that the record has.
    const auto row =
        mirrored
            ? static_cast<std::size_t>(std::fmod(std::numbers::phi * static_cast<double>(i), 1) *
                                       static_cast<double>(at.rows))
            : i;
    add(row, 1, weight);
    if (mirrored) {
      add(row, -1, weight);
    }
  }
  add(0, 0, -1);
  return shifts;
}

AEROMETRY_INLINE void point_reducer::check_means(const frame<measured<double>>& at,
                                                 const std::vector<result_figures>& figures,
                                                 diagnostic_list& warnings) const {
  constexpr double notable = 0.25;  // of U95; with such a shift, the interval still covers 92 %
  constexpr std::size_t screened_rows = 8;
  constexpr double screen_margin = 4;  // by which so few rows may understate it
  std::vector<double> shifts;
  const auto is_notable = [&](std::size_t k, double margin) {
    return !over_rows_[plan_.shown[k]] &&
           margin * std::abs(shifts[k]) >
               notable * default_coverage_factor * figures[k].uncertainty.combined() +
                   negligible * std::abs(figures[k].value);
  };
  if (at.readings.empty()) {
    return;
  }
  bool suspect = !stays_in_domain(
      [&] { shifts = shifts_over_rows(at, std::min(at.rows, screened_rows), true); });
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    suspect = suspect || is_notable(k, screen_margin);
  }
  if (!suspect || !stays_in_domain([&] { shifts = shifts_over_rows(at, at.rows, false); })) {
    return;
  }
  for (std::size_t k = 0; k < shifts.size(); ++k) {
    if (const auto& name = (*names_)[k]; is_notable(k, 1)) {
      warnings.add(warning("mean_differs", naming(name), " is the equation of the means, ",
                           format_number(figures[k].value, 5),
                           ", but the rows fluctuate, and its mean over them is ",
                           format_number(figures[k].value + shifts[k], 5),
                           ". For that, write mean(", name, ") as a result."));
    }
  }
}

AEROMETRY_INLINE void point_reducer::simulate(frame<measured<double>>& at,
                                              const std::vector<double>& scatters,
                                              test_point& point,
                                              const progress_callback& progress) const {
  auto options = *simulation_;
  options.progress = progress;
  auto arguments = at[arguments_];
  for (std::size_t k = 0; k < plan_.results; ++k) {
    arguments.push_back(measure("scatter", 0.0, standard(scatters[k])));
  }
  const auto equation = [&](const std::vector<double>& x) { return on_numbers(x, plan_.results); };
  const auto drawn = plain_model{equation, arguments}.simulate(plan_.results, options);
  point.monte_carlo = drawn.intervals;
  point.warnings.merge(drawn.warnings);
  for (std::size_t k = 0; k < drawn.each.size(); ++k) {
    const auto& each = drawn.each[k];
    const double limit = point.values[k].expanded_uncertainty();
    // A narrower interval is no fault: errors that are not normal give one.
    const double shift =
        std::abs(std::midpoint(each.symmetric.low, each.symmetric.high) - point.values[k].value());
    const double excess = (each.symmetric.high - each.symmetric.low) / 2 - limit;
    if (k < plan_.main_results && std::max(shift, excess) > linearity_tolerance * limit +
                                                                3.5 * each.sampling_error +
                                                                negligible * std::abs(each.mean)) {
      point.warnings.add(warning("monte_carlo_differs", "Monte Carlo puts ", naming((*names_)[k]),
                                 " between ", format_number(each.symmetric.low), " and ",
                                 format_number(each.symmetric.high),
                                 "; use that, and not its u95."));
    }
  }
}

}  // namespace aerometry::lab::detail
