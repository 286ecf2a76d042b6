#pragma once

#include <aerometry/lab/detail/reduction/repeat_states.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>

#include <algorithm>
#include <map>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE bool compares_files(const setting& root) {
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

/// Whether two values are one setting. A tunnel does not return to it exactly, so they may differ
/// by a tenth of the usual step from point to point, besides any tolerance.
class same_setting {
 public:
  same_setting(const std::vector<std::string>& names, const std::vector<test_point>& points,
               const point_lookup& lookup)
      : lookup_(lookup) {
    for (const auto& name : names) {
      std::vector<double> steps;
      for (std::size_t k = 1; k < points.size(); ++k) {
        steps.push_back(
            std::abs(lookup.number(points[k], name) - lookup.number(points[k - 1], name)));
      }
      std::ranges::sort(steps);
      // In a quantity that is held, the usual step is its noise.
      reach_[name] = steps.empty() ? 0 : steps[steps.size() / 2] / 10;
    }
  }

  bool operator()(const std::string& name, double a, double b) const {
    return lookup_.same(name, a, b) || std::abs(a - b) < reach_.at(name);
  }

 private:
  const point_lookup& lookup_;
  std::map<std::string, double> reach_;
};

/// Parts each group by one more quantity, and drops the points that are left alone.
[[nodiscard]] inline std::vector<repeated_state> parted_by(const std::string& name,
                                                           std::vector<repeated_state> groups,
                                                           const std::vector<test_point>& points,
                                                           const point_lookup& lookup,
                                                           const same_setting& same) {
  const auto value = [&](const repeat& each) { return lookup.number(points[each.index], name); };
  std::vector<repeated_state> parts;
  for (auto& group : groups) {
    std::ranges::stable_sort(group, {}, value);
    for (auto first = group.begin(); first != group.end();) {
      const auto end = std::find_if(first + 1, group.end(), [&](const repeat& each) {
        return !same(name, value(*first), value(each));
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
  auto others = names;
  const bool is_swept = std::erase(others, swept) > 0;
  const same_setting same(names, points, lookup);
  for (const auto& name : others) {
    states = parted_by(name, std::move(states), points, lookup, same);
  }
  if (is_swept) {  // last, so that neighbours in a sweep are neighbours here
    states = parted_by(swept, std::move(states), points, lookup, same);
  }
  for (auto& state : states) {
    for (auto& each : state) {
      const auto& point = points[each.index];
      const double place = lookup.number(point, swept);
      for (const std::size_t k : {each.index + 1, each.index - 1}) {  // the earlier counts most
        if (is_swept && k < points.size() && points[k].file == point.file &&
            lookup.agree(points[k], point, others) &&
            !same(swept, place, lookup.number(points[k], swept))) {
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
  // Bartlett's test, with a floor of what the precision explains.
  double bartlett = 0;
  double inverses = -1 / dof;
  for (const auto& own : of_states) {
    bartlett += own.dof * std::log(std::max(squares, expected) / dof * own.dof /
                                   std::max(own.squares, own.expected));
    inverses += 1 / own.dof;
  }
  const auto freedom = static_cast<double>(states.size() - 1);
  constexpr double chance = 0.02;
  is_uneven = freedom > 0 && squares > expected &&
              is_misfit(bartlett / (1 + inverses / (3 * freedom)), freedom, chance);
  const auto excess_of = [](std::span<const sums> some) {
    double excess = 0;
    double count = 0;
    for (const auto& own : some) {
      excess += own.squares - own.expected;
      count += own.dof;
    }
    return std::max(excess, 0.0) / count;
  };
  const std::span all(of_states);
  variances.assign(all.size(), excess_of(all));
  for (std::size_t s = 0; s < all.size() && is_uneven; ++s) {
    const std::size_t first = s - std::min(s, nearby_states / 2);
    const auto nearby = all.subspan(first, std::min(s + nearby_states / 2 + 1, all.size()) - first);
    variances[s] = std::max(excess_of(nearby), excess_of(all.subspan(s, 1)));
  }
  for (std::size_t s = 0; s < all.size(); ++s) {
    least_variance = std::min(least_variance, excess_of(all.subspan(s, 1)));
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
    auto known = values;
    std::erase_if(known, [](double each) { return std::isnan(each); });
    const double centre = known.size() > 1 ? statistics(known).mean : NAN;
    for (const double each : values) {
      const double arm = std::isnan(each - centre) ? 0 : each - centre;
      moment += arm * *residual++;
      spread += square(arm);
    }
  }
  return spread > 0 ? trend{moment / spread, square(moment) / spread} : trend();
}

}  // namespace aerometry::lab::detail
