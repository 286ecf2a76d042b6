#pragma once

#include <aerometry/lab/detail/reduction/point_differences.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <optional>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

/// A result at a place in a sweep.
struct swept_value {
  measured<double> place;
  measured<double> value;
};

/// A baseline's result at a place. Its points there are averaged, and moved to that place along the
/// line to the next one. `reach` is how far off they may be; without it, a quarter of the way to
/// the next.
[[nodiscard]] inline std::optional<measured<double>> baseline_at(const measured<double>& place,
                                                                 std::vector<swept_value> sweep,
                                                                 std::optional<double> reach) {
  const auto from = [](double start) {
    return [start](const swept_value& each) { return std::abs(each.place.value() - start); };
  };
  const double nearest = std::ranges::min(sweep, {}, from(place.value())).place.value();
  std::ranges::stable_sort(sweep, {}, from(nearest));
  const double together =
      reach.value_or(0.01 * from(nearest)(sweep.back())) + 1e-12 * std::abs(nearest);
  const auto others = std::ranges::upper_bound(sweep, together, {}, from(nearest));
  swept_value base;
  for (const auto& each : std::span(sweep.begin(), others)) {
    base.place += each.place / (others - sweep.begin());
    base.value += each.value / (others - sweep.begin());
  }
  const auto offset = place - base.place;
  const double gap = others != sweep.end() && !reach ? from(nearest)(*others) : 0;
  if (std::abs(offset.value()) > std::max(together, gap / 4)) {
    return std::nullopt;
  }
  if (others == sweep.end()) {
    return base.value;
  }
  const auto slope_to = [&](const swept_value& other) {
    return (other.value.value() - base.value.value()) / (other.place.value() - base.place.value());
  };
  // The slope to a further point tells how good the first is.
  const double slope = slope_to(*others);
  const double doubt = others + 1 != sweep.end() ? slope_to(others[1]) - slope : slope / 4;
  return base.value + slope * offset +
         grouped(measure("", 0.0, standard(std::abs(doubt * offset.value()))),
                 "mismatch of the points");
}

/// A baseline's points in the order of their places, so that a point meets only those near it.
class baseline_sweep {
 public:
  /// `keys` are those in which a point must agree with the baseline's.
  baseline_sweep(const point_lookup& lookup, std::vector<const point_key*> keys,
                 std::optional<double> reach)
      : lookup_(lookup), keys_(std::move(keys)), reach_(reach) {}

  /// All are to be added before the first call of `at`.
  void add(const test_point& point, swept_value value) {
    members_.push_back({value.place.value(), values_.size(), keys_of(point)});
    values_.push_back(std::move(value));
  }

  /// The baseline_at of the points that agree with this one.
  [[nodiscard]] std::optional<measured<double>> at(const test_point& point,
                                                   const measured<double>& place) {
    if (auto keys = keys_of(point); keys != selected_for_) {
      select(std::move(keys));
    }
    if (selected_.empty()) {
      return std::nullopt;
    }
    const auto chosen = near_to(place.value());
    std::vector<swept_value> sweep;
    sweep.reserve(chosen.size());
    for (const std::size_t index : chosen) {
      sweep.push_back(values_[index]);
    }
    return baseline_at(place, std::move(sweep), reach_);
  }

 private:
  struct member {
    double place;
    std::size_t index;
    std::vector<double> keys;
  };

  [[nodiscard]] std::vector<double> keys_of(const test_point& point) const {
    std::vector<double> numbers(keys_.size());
    std::ranges::transform(keys_, numbers.begin(),
                           [&](const point_key* key) { return lookup_.number(point, key->name); });
    return numbers;
  }

  void select(std::vector<double> keys) {
    if (!selected_for_) {
      std::ranges::stable_sort(members_, {}, &member::place);
    }
    selected_.clear();
    for (const auto& each : members_) {
      bool agrees = true;
      for (std::size_t k = 0; k < keys.size(); ++k) {
        agrees = agrees && keys_[k]->same(each.keys[k], keys[k]);
      }
      if (agrees) {
        selected_.push_back(&each);
      }
    }
    selected_for_ = std::move(keys);
  }

  /// All that baseline_at can use, in the order of the points: those that count as one with the
  /// nearest, those at the next two places on either side, and the two ends.
  [[nodiscard]] std::vector<std::size_t> near_to(double place) const {
    const auto from = [this](double x) {
      return std::ranges::lower_bound(selected_, x, {}, &member::place);
    };
    const auto beyond = [this](double x) {
      return std::ranges::upper_bound(selected_, x, {}, &member::place);
    };
    const double least = selected_.front()->place;
    const double most = selected_.back()->place;
    const double together = reach_.value_or(0.01 * (most - least)) +
                            1e-11 * (std::abs(least) + std::abs(most) + std::abs(place));
    const auto above = from(place);
    auto first = from((above == selected_.begin() ? least : above[-1]->place) - together);
    auto last = beyond((above == selected_.end() ? most : above[0]->place) + together);
    for (int step = 0; step < 2; ++step) {
      first = first == selected_.begin() ? first : from(first[-1]->place);
      last = last == selected_.end() ? last : beyond(last[0]->place);
    }
    std::vector<std::size_t> chosen{selected_.front()->index, selected_.back()->index};
    std::transform(first, last, std::back_inserter(chosen),
                   [](const member* each) { return each->index; });
    std::ranges::sort(chosen);
    chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
    return chosen;
  }

  const point_lookup& lookup_;
  std::vector<const point_key*> keys_;
  std::optional<double> reach_;
  std::vector<swept_value> values_;
  std::vector<member> members_;
  std::optional<std::vector<double>> selected_for_;  ///< the keys of the last point
  std::vector<const member*> selected_;              ///< those that agree with it
};

/// The points that have the values of `baseline`, and the result.
[[nodiscard]] inline std::vector<const test_point*> baseline_points(
    const setting& baseline, const std::string& result, const point_lookup& lookup,
    const std::vector<test_point>& points) {
  std::vector<const test_point*> bases;
  std::ranges::transform(points, std::back_inserter(bases), [](const auto& each) { return &each; });
  for (const auto& each : baseline.items(setting::kind::table)) {
    const double wanted = lookup.value_in(each);
    std::erase_if(bases, [&](const test_point* point) {
      return !lookup.same(each.key(), lookup.number(*point, each.key()), wanted) ||
             !lookup.value(*point, result);
    });
  }
  if (bases.empty() || bases.size() == points.size()) {
    baseline.fail(text(bases.empty() ? "no point" : "every point", " has these values"));
  }
  constexpr std::size_t most_pairs = 20'000'000;
  if (bases.size() > most_pairs / points.size()) {
    baseline.fail("there are too many points to match; group the rows with [points]");
  }
  return bases;
}

AEROMETRY_INLINE void add_difference(const setting& given, const test_plan& plan,
                                     const std::string& swept, point_lookup& lookup,
                                     std::vector<test_point>& points, repeated_warnings& warnings) {
  given.allow({"of", "baseline"});
  const auto of = lookup.numeric(given["of"].word(), given["of"]);
  const auto& baseline = given["baseline"];
  const auto bases = baseline_points(baseline, of.name, lookup, points);
  const bool in_sweep = swept != "point" && !baseline.has(swept) && !baseline.has("point") &&
                        (bases.size() > 1 || lookup.key(swept) != nullptr);
  if (!in_sweep && bases.size() > 1 && plan.points.keys.empty()) {
    baseline.fail("several points have these values; tell how to match them with [points] by");
  }
  std::vector<const point_key*> matched;
  for (const auto& key : plan.points.keys) {
    if (!baseline.has(key.name) && !baseline.has("point") && key.name != swept) {
      matched.push_back(&key);
    }
  }
  const auto* key = lookup.key(swept);
  const auto place_of = [&](const test_point& point) {
    return in_sweep ? lookup.value(point, swept).value_or(0.0) : 0.0;
  };
  lookup.add_comparison(given, of.measures);
  baseline_sweep sweep(lookup, std::move(matched),
                       key != nullptr ? std::optional(key->tolerance) : std::nullopt);
  for (const auto* base : bases) {
    sweep.add(*base, {place_of(*base), *lookup.value(*base, of.name)});
  }
  for (auto& point : points) {
    const auto own = lookup.value(point, of.name);
    const auto base = sweep.at(point, place_of(point));
    if (base && own) {
      point.comparisons.push_back({given.key(), *own - *base, of.measures.unit_text()});
    } else {
      warnings.add(static_cast<double>(point.number),
                   warning("no_baseline", "No point of the baseline matches, so there is no ",
                           naming(given.key()), "."));
    }
  }
}

}  // namespace aerometry::lab::detail
