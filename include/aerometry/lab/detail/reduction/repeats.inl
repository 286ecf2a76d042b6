#pragma once

#include <aerometry/lab/detail/reduction/repeat_states.hpp>
#include <aerometry/lab/detail/reduction/repeats.hpp>
#include <aerometry/lab/detail/reduction/row_scatter.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::lab::detail {

class repeat_pool {
 public:
  repeat_pool(const test_plan& plan, const std::string& swept, const point_lookup& lookup,
              std::vector<test_point>& points, std::vector<repeated_state> states)
      : plan_(plan),
        swept_(swept),
        lookup_(lookup),
        points_(points),
        states_(std::move(states)),
        state_of_(points.size(), SIZE_MAX) {
    for (std::size_t s = 0; s < states_.size(); ++s) {
      std::ranges::for_each(states_[s], [&](const repeat& each) { state_of_[each.index] = s; });
    }
  }

  [[nodiscard]] repeat_scatter scatter_of(std::size_t result) const {
    return {states_, points_, result, swept_, lookup_};
  }

  /// Scatter that `belongs_to_states`, as a loop in stall does, tells little of the other points.
  /// They then get that of the state that repeats best.
  void add_error(std::size_t result, const repeat_scatter& scatter, bool belongs_to_states,
                 std::vector<result_figures>& figures) {
    constexpr const char* label = "scatter of the repeats";
    const auto traits = share(source_traits{
        .label = "repeatability",
        .kind = error_kind::random,
        .dof = scatter.is_uneven ? scatter.dof * std::min(static_cast<double>(nearby_states) /
                                                              static_cast<double>(states_.size()),
                                                          1.0)
                                 : scatter.dof,
        .ensemble = first_source_});
    scatter_pattern pattern{};
    for (std::size_t k = 0; k < scatter.residuals.size(); ++k) {
      pattern.at(k % pattern.size()) += scatter.residuals[k];
    }
    const double pooled = belongs_to_states ? scatter.least_variance
                                            : (scatter.squares - scatter.expected) / scatter.dof;
    for (std::size_t i = 0; i < points_.size(); ++i) {
      const double size =
          std::sqrt(state_of_[i] != SIZE_MAX ? scatter.variances[state_of_[i]] : pooled);
      auto& value = points_[i].values[result];
      value += error_along(pattern, size, traits, first_source_ + 1 + i * pattern.size(), label);
      auto& own = figures[i * plan_.results + result];
      own.uncertainty = value.gradient().uncertainty();
      own.has_few_dof = result < plan_.main_results && value.dof() < fewest_dof;
      if (!points_[i].monte_carlo.empty()) {
        auto& [low, high] = points_[i].monte_carlo[result];
        const double centre = std::clamp(value.value(), low, high);
        low = centre - std::hypot(centre - low, default_coverage_factor * size);
        high = centre + std::hypot(high - centre, default_coverage_factor * size);
      }
    }
  }

  /// Hysteresis or drift, whichever explains more of the scatter, if that is beyond chance.
  [[nodiscard]] diagnostic_list cause_of(const repeat_scatter& scatter,
                                         const shown_quantity& result) const {
    const auto turning = scatter.trend_with(
        states_, [](const repeat& each) { return each.direction != 0 ? each.direction : NAN; });
    const auto drifting = scatter.trend_with(states_, [&](const repeat& each) {
      return plan_.points.list[points_[each.index].number - 1].middle /
             static_cast<double>(plan_.points.total_rows);
    });
    const auto& best = turning.squares > drifting.squares ? turning : drifting;
    const double rest = std::max(scatter.squares - best.squares, scatter.expected / scatter.dof) /
                        (scatter.dof - 1);
    // A loop in stall closes at its ends, which weakens the test.
    const double chance = &best == &turning ? 0.1 : 0.05;
    if (scatter.dof < 2 ||
        !is_beyond_chance(std::sqrt(best.squares / rest), scatter.dof - 1, chance)) {
      return {};
    }
    const auto size = [&](double change) {
      return text(format_number(result.scale() * std::abs(change), 2),
                  result.unit().empty() ? "" : " ", result.unit());
    };
    return &best == &turning
               ? warning("hysteresis", naming(result.name), " shows hysteresis: it is ",
                         size(2 * best.slope), best.slope > 0 ? " higher" : " lower", " where ",
                         swept_, " rises than where it falls.")
               : warning(drift_code, naming(result.name),
                         " drifts with time, or steps between runs: its repeats ",
                         best.slope > 0 ? "rise" : "fall", " by ", size(best.slope),
                         " over the test.");
  }

 private:
  const test_plan& plan_;
  const std::string& swept_;
  const point_lookup& lookup_;
  std::vector<test_point>& points_;
  std::vector<repeated_state> states_;
  std::vector<std::size_t> state_of_;
  identity first_source_ = new_identities(1 + points_.size() * scatter_pattern().size());
};

[[nodiscard]] inline bool is_unexplained(const repeat_scatter& scatter, const test_plan& plan) {
  return is_misfit(scatter.dof * scatter.squares / scatter.expected, scatter.dof,
                   false_alarms / static_cast<double>(plan.main_results));
}

/// With no keys, the settings do not tell whether points at one place in the sweep are repeats.
inline void ask_about_repeats(const test_plan& plan, const std::string& swept,
                              const point_lookup& lookup, const std::vector<test_point>& points) {
  const auto states = repeated_states(points, {swept}, swept, lookup);
  for (std::size_t k = 0; k < plan.main_results && !states.empty(); ++k) {
    if (is_unexplained(repeat_scatter(states, points, k, swept, lookup), plan)) {
      return plan.setup.out.warn(
          warning("repeats_not_pooled", "Points of equal ", swept, " differ in ",
                  naming(plan.describe(k).name),
                  " by more than their precision. If they are repeats, write repeats = [\"", swept,
                  "\"] in [points], and the uncertainties will hold that; if not, repeats = []."));
    }
  }
}

AEROMETRY_INLINE void pool_repeats(const setting& root, const test_plan& plan,
                                   const std::string& swept, const point_lookup& lookup,
                                   std::vector<test_point>& points,
                                   std::vector<result_figures>& figures) {
  const auto names = names_of_state(root, plan, lookup);
  if (names.empty() && swept != "point" && !compares_files(root) &&
      !(root.has("points") && root["points"].has("repeats"))) {
    return ask_about_repeats(plan, swept, lookup, points);
  }
  auto states = repeated_states(points, names, swept, lookup);
  if (states.empty()) {
    return;
  }
  auto& out = plan.setup.out;
  out.say(text(states.size(), " state(s) of ", listed(names),
               " are repeated. Where the repeats scatter by more than their precision "
               "explains, the rest is added to the points as \"scatter of the repeats\". "
               "Standard deviations:"),
          report_part::details);
  repeat_pool pool(plan, swept, lookup, points, std::move(states));
  table shown{{"result", "repeatability", "from the precision", "added", "degrees of freedom"}};
  std::vector<std::string> unexplained;
  bool is_local = false;
  diagnostic_list causes;
  for (std::size_t k = 0; k < plan.results; ++k) {
    const auto scatter = pool.scatter_of(k);
    const auto result = *lookup.find(plan.describe(k).name);
    const auto cause =
        is_unexplained(scatter, plan) ? pool.cause_of(scatter, result) : diagnostic_list();
    const bool belongs_to_states = scatter.is_uneven || cause.has("hysteresis");
    if (scatter.squares > scatter.expected) {
      pool.add_error(k, scatter, belongs_to_states, figures);
    }
    if (k >= plan.main_results) {
      continue;
    }
    const auto deviation = [&](double squares) {
      const bool is_rounding = squares < 1e-12 * scatter.squares;
      return format_number(is_rounding ? 0 : result.scale() * std::sqrt(squares / scatter.dof), 3);
    };
    shown.add_row({result.heading(), deviation(scatter.squares), deviation(scatter.expected),
                   deviation(scatter.squares - scatter.expected), scatter.dof});
    if (is_unexplained(scatter, plan)) {
      unexplained.push_back(result.name);
      causes.merge(cause);
      is_local = is_local || belongs_to_states;
    }
  }
  out.show(shown, report_part::details);
  if (!unexplained.empty()) {
    out.warn(warning(
        "poor_repeatability", "The repeats of ", naming(listed(unexplained, 8)),
        " scatter by more than their precision explains, and the uncertainties now hold that",
        is_local ? " at the repeated states. The other points get only the scatter of the best "
                   "state, and may be further off"
                 : "",
        ". If points of equal ", listed(names),
        " are no repeats, list all that makes a state as 'repeats' in [points], or give it []."));
  }
  out.warn(causes);
}

}  // namespace aerometry::lab::detail
