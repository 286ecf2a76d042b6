#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/fit/noise_in_sizes.hpp>
#include <aerometry/uncertainty/detail/fit/point_errors.hpp>

#include <cmath>
#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE point_errors::point_errors(const std::vector<const measured_numbers*>& coordinates)
    : points_(coordinates[0]->size()) {
  collect(coordinates);
  holders_.resize(loads_.empty() ? 0 : loads_.back().error + 1);
  for (auto first = loads_.begin(); first != loads_.end();) {
    const auto last = std::find_if(first, loads_.end(),
                                   [&](const load& each) { return each.error != first->error; });
    const bool shared =
        std::any_of(first, last, [&](const load& each) { return each.point != first->point; });
    holders_[first->error] = shared ? static_cast<std::size_t>(last - first) : 0;
    first = last;
  }
  sort_by_point();
}

AEROMETRY_INLINE double point_errors::unsure_weights() const {
  double total = 0;
  bool unequal = false;
  for (const auto& each : loads_) {
    if (each.coordinate == 0 && each.unsure > 0 && !is_shared(each.error)) {
      const double own = deviation(each.point, 0, 1);
      total += each.unsure * square(square(each.size / own));
      unequal = unequal || std::abs(own - deviation(0, 0, 1)) > 1e-9 * own;
    }
  }
  return unequal ? total / static_cast<double>(points_) : 0.0;
}

AEROMETRY_INLINE std::vector<std::pair<std::uint64_t, std::size_t>> point_errors::order() const {
  std::vector<std::size_t> rarest(points_, errors());
  for (const auto& each : loads_) {
    if (auto& held = rarest[each.point];
        is_shared(each.error) && (held == errors() || holders_[each.error] < holders_[held])) {
      held = each.error;
    }
  }
  return order_by(rarest, [](std::size_t error) { return error; });
}

AEROMETRY_INLINE double point_errors::deviation(std::size_t point, std::size_t coordinate,
                                                std::size_t reach) const {
  root_sum_square total;
  for (const auto& each : of_point(point)) {
    total.add(each.coordinate == coordinate && holders_[each.error] <= reach ? each.size : 0.0);
  }
  return total.value();
}

AEROMETRY_INLINE coordinate_values point_errors::times(const coordinate_values& vector) const {
  std::vector<double> along(errors());
  for (const auto& each : loads_) {
    along[each.error] += each.size * vector[each.coordinate][each.point];
  }
  coordinate_values product(vector.size(), std::vector<double>(points_));
  for (const auto& each : loads_) {
    product[each.coordinate][each.point] += each.size * along[each.error];
  }
  return product;
}

AEROMETRY_INLINE void point_errors::find_gains(std::size_t coordinate,
                                               const std::vector<double>& readings,
                                               const std::vector<double>& fitted) {
  std::vector<sized_reading> own(points_);
  std::vector<load*> shared;
  for (std::size_t i = 0; i < points_; ++i) {
    const double noise = deviation(i, coordinate, 1);
    own[i] = {readings[i], noise, fitted[i], noise};
  }
  const auto is_own = [&](const load& each) {
    return each.coordinate == coordinate && !is_shared(each.error);
  };
  std::vector<bool> stated(points_);
  for (const auto& each : loads_) {
    stated[each.point] = stated[each.point] || (is_own(each) && each.stated_gain != 0);
  }
  const double own_gain = points_ < fewest_to_infer ? 0 : apparent_gain(own, false);
  for (auto& each : loads_) {
    const double gain = stated[each.point] ? each.stated_gain : own_gain;
    if (is_own(each) && std::abs(gain) * std::sqrt(static_cast<double>(points_)) > notable_bias) {
      each.gain = stated[each.point] ? gain : gain * each.size / own[each.point].noise;
    } else if (each.coordinate == coordinate && is_shared(each.error)) {
      each.gain = each.stated_gain;
      if (each.stated_gain == 0) {
        shared.push_back(&each);
      }
    }
  }
  const auto by_error = order_by(shared, [](const load* each) { return each->error; });
  std::vector<sized_reading> sizes;
  for (std::size_t k = 0; k < by_error.size(); ++k) {
    const load& each = *shared[by_error[k].second];
    sizes.push_back({readings[each.point], each.size, fitted[each.point], own[each.point].noise});
    if (k + 1 < by_error.size() && by_error[k + 1].first == each.error) {
      continue;
    }
    double gain = exact_gain(sizes);
    if (gain == 0) {
      gain = apparent_gain(sizes, true);
      gain = std::abs(gain) * static_cast<double>(sizes.size()) > notable_bias ? gain : 0.0;
    }
    for (std::size_t j = k + 1 - sizes.size(); j <= k; ++j) {
      shared[by_error[j].second]->gain = gain;
    }
    sizes.clear();
  }
}

AEROMETRY_INLINE bool point_errors::size_gains_at(const coordinate_values& fitted) {
  bool changed = false;
  for (auto& each : loads_) {
    if (each.gain == 0) {
      continue;
    }
    const double stated = each.size - each.moved;
    double moved = each.gain * (fitted[each.coordinate][each.point] - each.read_at);
    moved = is_shared(each.error) ? moved : stated * std::clamp(moved / stated, -0.5, 1.0);
    changed = changed || std::abs(moved - each.moved) > 1e-6 * (std::abs(stated) + std::abs(moved));
    each.size = stated + moved;
    each.moved = moved;
  }
  return changed;
}

AEROMETRY_INLINE void point_errors::collect(
    const std::vector<const measured_numbers*>& coordinates) {
  std::vector<input_ptr> origins;
  std::vector<load> uses;  // of those inputs, with the sensitivity as size
  for (std::size_t c = 0; c < coordinates.size(); ++c) {
    for (std::size_t i = 0; i < points_ && !coordinates[c]->is_plain(); ++i) {
      const auto point = (*coordinates[c])[i];
      const auto terms = point.gradient().terms();
      for (const auto& [origin, sensitivity] : terms) {
        if (sensitivity != 0 && origin->uncertainty.combined() > 0) {
          // A reading in any unit has the reading's percentages. Those of other results are
          // unknown.
          const bool as_read = terms.size() == 1 && origin->is_reading &&
                               std::abs(sensitivity * origin->value - point.value()) <=
                                   1e-14 * std::abs(point.value());
          origins.push_back(origin);
          uses.push_back({.error = 0,
                          .point = i,
                          .coordinate = c,
                          .size = sensitivity,
                          .read_at = point.value(),
                          .stated_gain = as_read ? 1.0 : 0.0});
        }
      }
      require_room(uses.size());
    }
  }
  const auto by_input = order_by(origins, [](const input_ptr& each) { return each->id; });
  struct part {
    identity source;
    std::size_t input;
    double size;
    double unsure;
    double gain;
  };
  std::vector<part> parts;
  std::vector<std::size_t> firsts;  // of each input, in by_input
  for (std::size_t k = 0; k < by_input.size(); ++k) {
    if (k == 0 || by_input[k].first != by_input[k - 1].first) {
      for (const auto& each : origins[by_input[k].second]->components()) {
        parts.push_back({each.source, firsts.size(), each.size,
                         each.traits->ensemble == 0 ? 1 / each.traits->dof : 0.0, each.gain});
      }
      firsts.push_back(k);
      require_room(parts.size());
    }
  }
  std::vector<root_sum_square> alone(firsts.size());
  std::vector<root_sum_square> unsure(firsts.size());
  std::vector<double> size_times_gain(firsts.size());
  firsts.push_back(by_input.size());
  std::size_t error = 0;
  const auto add = [&](std::size_t input, double size, double gain, double inverse_dof) {
    for (std::size_t k = firsts[input]; k < firsts[input + 1] && size != 0; ++k) {
      loads_.push_back(uses[by_input[k].second]);
      loads_.back().error = error;
      loads_.back().size *= size;
      loads_.back().stated_gain *= gain;
      loads_.back().unsure = inverse_dof;
    }
    require_room(loads_.size());
  };
  const auto by_source = order_by(parts, [](const part& each) { return each.source; });
  for (std::size_t k = 0; k < by_source.size(); ++k) {
    const auto& each = parts[by_source[k].second];
    const bool more = k + 1 < by_source.size() && by_source[k + 1].first == each.source;
    if (more || (k > 0 && by_source[k - 1].first == each.source)) {
      add(each.input, each.size, each.gain, 0);
      error += more ? 0 : 1;
    } else {
      alone[each.input].add(each.size);
      size_times_gain[each.input] += each.size * each.gain;
      unsure[each.input].add(
          square(each.size / origins[by_input[firsts[each.input]].second]->uncertainty.combined()) *
          std::sqrt(each.unsure));
    }
  }
  for (std::size_t input = 0; input < alone.size(); ++input, ++error) {
    const double size = alone[input].value();
    const double whole = origins[by_input[firsts[input]].second]->uncertainty.combined();
    add(input, size, size_times_gain[input] / size,
        square(unsure[input].value() / square(size / whole)));
  }
  merge_loads(coordinates.size());
}

AEROMETRY_INLINE void point_errors::merge_loads(std::size_t coordinates) {
  merge_equal(
      loads_,
      [&](const load& each) {
        return (each.error * points_ + each.point) * coordinates + each.coordinate;
      },
      [](load& total, const load& each) {
        const double sum = total.size + each.size;
        total.size = std::abs(sum) > 1e-14 * std::abs(each.size) ? sum : 0.0;
      });
  std::erase_if(loads_, [](const load& each) { return each.size == 0; });
}

AEROMETRY_INLINE void point_errors::sort_by_point() {
  std::vector<load> sorted;
  sorted.reserve(loads_.size());
  starts_.assign(loads_.empty() ? 0 : points_ + 1, 0);
  for (const auto& [point, k] : order_by(loads_, [](const load& each) { return each.point; })) {
    sorted.push_back(loads_[k]);
    ++starts_[point + 1];
  }
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  loads_ = std::move(sorted);
}

}  // namespace aerometry::detail
