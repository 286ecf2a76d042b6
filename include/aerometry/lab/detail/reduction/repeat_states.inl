#pragma once

#include <aerometry/lab/detail/reduction/repeat_states.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <numeric>

namespace aerometry::lab::detail {

[[nodiscard]] inline bool compares_files(const setting& root) {
  const auto is_file = [](const setting& each) { return each.word() == "file"; };
  return std::ranges::any_of(entries_of(root.find("differences")),
                             [](const setting* each) { return (*each)["baseline"].has("file"); }) ||
         std::ranges::any_of(entries_of(root.find("slopes")), [&](const setting* each) {
           return each->has("for_each") &&
                  std::ranges::any_of(one_or_more((*each)["for_each"]), is_file);
         });
}

AEROMETRY_INLINE std::vector<std::string> names_of_state(const setting& root, const test_plan& plan,
                                                         const point_lookup& lookup) {
  std::vector<std::string> names;
  if (const auto* given = root.has("points") ? root["points"].find("repeats") : nullptr) {
    for (const auto& each :
         given->is(setting::kind::list) ? std::span(given->items()) : one_or_more(*given)) {
      names.push_back(lookup.named(each.word(), each).name);
    }
    return names;
  }
  std::ranges::transform(plan.points.keys, std::back_inserter(names), &point_key::name);
  if (!names.empty() && compares_files(root)) {
    names.emplace_back("file");
  }
  return names;
}

/// Parts each group by one more quantity, and drops the points that are left alone.
[[nodiscard]] inline std::vector<repeated_state> parted_by(const std::string& name,
                                                           std::vector<repeated_state> groups,
                                                           const std::vector<test_point>& points,
                                                           const point_lookup& lookup) {
  const auto value = [&](const repeat& each) { return lookup.number(points[each.index], name); };
  std::vector<repeated_state> parts;
  for (auto& group : groups) {
    std::ranges::stable_sort(group, {}, value);
    for (auto first = group.begin(); first != group.end();) {
      const auto end = std::find_if(first + 1, group.end(), [&](const repeat& each) {
        return !lookup.same(name, value(*first), value(each));
      });
      if (end - first > 1) {
        parts.emplace_back(first, end);
      }
      first = end;
    }
  }
  return parts;
}

AEROMETRY_INLINE std::vector<repeated_state> repeated_states(const std::vector<test_point>& points,
                                                             const std::vector<std::string>& names,
                                                             const std::string& swept,
                                                             const point_lookup& lookup) {
  std::vector<repeated_state> states(names.empty() ? 0 : 1);
  for (std::size_t k = 0; k < points.size() && !names.empty(); ++k) {
    states[0].push_back({k});
  }
  for (const auto& name : names) {
    states = parted_by(name, std::move(states), points, lookup);
  }
  auto others = names;
  const bool is_swept = std::erase(others, swept) > 0;
  for (auto& state : states) {
    for (auto& each : state) {
      const auto& point = points[each.index];
      const double place = lookup.number(point, swept);
      for (const std::size_t k : {each.index + 1, each.index - 1}) {  // the earlier counts most
        if (is_swept && k < points.size() && points[k].file == point.file &&
            lookup.agree(points[k], point, others) &&
            !lookup.same(swept, place, lookup.number(points[k], swept))) {
          each.neighbour = k;
          each.direction = (place > lookup.number(points[k], swept)) == (k < each.index) ? 1 : -1;
        }
      }
    }
  }
  return states;
}

/// A state's results, all moved along their sweep to one place, as a key has a tolerance.
[[nodiscard]] inline measured_list at_one_place(const repeated_state& state,
                                                const std::vector<test_point>& points,
                                                std::size_t result, const std::string& swept,
                                                const point_lookup& lookup) {
  const auto& first = points[state[0].index];
  double slope = 0;
  if (const auto beside = std::ranges::find_if(
          state, [](const repeat& each) { return each.neighbour.has_value(); });
      beside != state.end()) {
    const auto& from = points[beside->index];
    const auto& to = points[beside->neighbour.value_or(0)];
    slope = (to.values[result].value() - from.values[result].value()) /
            (lookup.number(to, swept) - lookup.number(from, swept));
  }
  measured_list moved;
  for (const auto& each : state) {
    const auto& point = points[each.index];
    const double offset = lookup.number(point, swept) - lookup.number(first, swept);
    moved.push_back(point.values[result] - slope * offset);
  }
  return moved;
}

AEROMETRY_INLINE repeat_scatter::repeat_scatter(const std::vector<repeated_state>& states,
                                                const std::vector<test_point>& points,
                                                std::size_t result, const std::string& swept,
                                                const point_lookup& lookup) {
  struct sums {
    double squares;
    double expected;
    double dof;
  };
  std::vector<sums> of_states;
  for (const auto& state : states) {
    const auto values = at_one_place(state, points, result, swept, lookup);
    const double centre = statistics(values_of(values)).mean;
    const auto count = static_cast<double>(state.size());
    auto& own = of_states.emplace_back(sums{0, 0, count - 1});
    for (const auto& each : values) {
      constexpr double rounding = 1e-12;
      own.squares += square(residuals.emplace_back(each.value() - centre));
      own.expected += (square(each.gradient().uncertainty().random) + square(rounding * centre)) *
                      (count - 1) / count;
    }
    squares += own.squares;
    expected += own.expected;
    dof += own.dof;
  }
  const double pooled = std::max(squares - expected, 0.0) / dof;
  for (const auto& own : of_states) {
    // A state that repeats clearly worse than the rest, as one in stall does, keeps its own
    // scatter.
    constexpr double chance = 0.02;
    const double allowed = pooled + own.expected / own.dof;
    const bool is_worse = pooled > 0 && is_misfit(own.squares / allowed, own.dof, chance);
    variances.push_back(is_worse ? (own.squares - own.expected) / own.dof : pooled);
  }
}

AEROMETRY_INLINE repeat_scatter::trend repeat_scatter::trend_with(
    const std::vector<repeated_state>& states,
    const std::function<double(const repeat&)>& property) const {
  double moment = 0;
  double spread = 0;
  auto residual = residuals.begin();
  for (const auto& state : states) {
    std::vector<double> values;
    std::ranges::transform(state, std::back_inserter(values), property);
    const double centre = statistics(values).mean;
    for (const double each : values) {
      moment += (each - centre) * *residual++;
      spread += square(each - centre);
    }
  }
  return spread > 0 ? trend{moment / spread, square(moment) / spread} : trend();
}

}  // namespace aerometry::lab::detail
