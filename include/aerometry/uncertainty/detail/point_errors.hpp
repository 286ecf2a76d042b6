#pragma once
// The covariance of a fit's points, kept sparse as the independent errors that make it up. Point i
// has several coordinates: number 0 is its y, and the rest are its predictors.

#include <aerometry/uncertainty/measured_numbers.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace aerometry::detail {

/// A number for each coordinate of each point, as [coordinate][point].
using coordinate_values = std::vector<std::vector<double>>;

class point_errors {
 public:
  /// The most pairs of a coordinate and an error that moves it: about 2 GB.
  static constexpr std::size_t max_loads = 30'000'000;

  /// One standard deviation of one independent error moves one coordinate by `size`.
  struct load {
    std::size_t error;
    std::size_t point;
    std::size_t coordinate;
    double size;
    double gain = 0;     ///< d size / d coordinate, if the error is one of scale
    double read_at = 0;  ///< the coordinate's value that `size` is for
  };

  explicit point_errors(const std::vector<const measured_numbers*>& coordinates)
      : points_(coordinates[0]->size()) {
    collect(coordinates);
    holders_.resize(loads_.empty() ? 0 : loads_.back().error + 1);
    for (auto first = loads_.begin(); first != loads_.end();) {
      const auto last = std::find_if(first, loads_.end(),
                                     [&](const load& each) { return each.error != first->error; });
      const bool shared =
          std::any_of(first, last, [&](const load& each) { return each.point != first->point; });
      holders_[first->error] = shared ? static_cast<std::size_t>(last - first) : 0;
      for (std::size_t c = 0; c < coordinates.size() && shared; ++c) {
        find_gain({first, last}, c);
      }
      first = last;
    }
    sort_by_point();
  }

  [[nodiscard]] std::size_t errors() const { return holders_.size(); }
  [[nodiscard]] bool is_shared(std::size_t error) const { return holders_[error] > 0; }
  [[nodiscard]] bool has_gain() const {
    return any([](const load& each) { return each.gain != 0; });
  }
  [[nodiscard]] bool moves_predictors() const {
    return any([](const load& each) { return each.coordinate > 0; });
  }
  [[nodiscard]] bool has_own_errors() const {
    return any([this](const load& each) { return !is_shared(each.error); });
  }

  /// Sorted by error.
  [[nodiscard]] std::span<const load> of_point(std::size_t point) const {
    return loads_.empty()
               ? std::span<const load>()
               : std::span(loads_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

  /// The points in an order that keeps those with a rarely shared error together.
  [[nodiscard]] std::vector<std::pair<std::uint64_t, std::size_t>> order() const {
    std::vector<std::size_t> rarest(points_, errors());
    for (const auto& each : loads_) {
      if (auto& held = rarest[each.point];
          is_shared(each.error) && (held == errors() || holders_[each.error] < holders_[held])) {
        held = each.error;
      }
    }
    return order_by(rarest, [](std::size_t error) { return error; });
  }

  /// The standard uncertainty of one coordinate, from the errors that move at most `reach` points.
  [[nodiscard]] double deviation(std::size_t point, std::size_t coordinate,
                                 std::size_t reach = max_loads) const {
    root_sum_square total;
    for (const auto& each : of_point(point)) {
      total.add(each.coordinate == coordinate && holders_[each.error] <= reach ? each.size : 0.0);
    }
    return total.value();
  }

  /// The covariance of all coordinates, times a vector over them.
  [[nodiscard]] coordinate_values times(const coordinate_values& vector) const {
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

  /// A gain error scales the true values, not their noise. Sized from the readings, it would let a
  /// fit shrink the noise by shrinking everything (Peelle's puzzle; D'Agostini 1994, NIM A 346).
  /// This sizes it from the fitted values, and tells whether that changed it.
  bool size_gains_at(const coordinate_values& fitted) {
    bool changed = false;
    for (auto& each : loads_) {
      const double change = each.gain * (fitted[each.coordinate][each.point] - each.read_at);
      changed = changed || std::abs(change) > 1e-6 * (std::abs(each.size) +
                                                      std::abs(each.gain) *
                                                          deviation(each.point, each.coordinate));
      each.size += change;
      each.read_at = fitted[each.coordinate][each.point];
    }
    return changed;
  }

 private:
  template <std::predicate<const load&> Test>
  [[nodiscard]] bool any(const Test& test) const {
    return std::any_of(loads_.begin(), loads_.end(), test);
  }

  void require_room(std::size_t count) const {
    require(count <= max_loads, "the ", points_,
            " points share too many errors to be fitted, as the rows of a centred or summed log "
            "do; fit the log as it was read");
  }

  /// Fills loads_ in order of error. The sources that only one input holds make one error, so that
  /// the mean of a long log counts as one.
  void collect(const std::vector<const measured_numbers*>& coordinates) {
    std::vector<input_ptr> origins;
    std::vector<load> uses;  // of those inputs, with the sensitivity as size
    for (std::size_t c = 0; c < coordinates.size(); ++c) {
      for (std::size_t i = 0; i < points_ && !coordinates[c]->is_plain(); ++i) {
        for (const auto& [origin, sensitivity] : (*coordinates[c])[i].gradient().terms()) {
          if (sensitivity != 0 && origin->uncertainty.combined() > 0) {
            origins.push_back(origin);
            uses.push_back({0, i, c, sensitivity, 0, coordinates[c]->values()[i]});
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
    };
    std::vector<part> parts;
    std::vector<std::size_t> firsts;  // of each input, in by_input
    for (std::size_t k = 0; k < by_input.size(); ++k) {
      if (k == 0 || by_input[k].first != by_input[k - 1].first) {
        for (const auto& each : origins[by_input[k].second]->components) {
          parts.push_back({each.source, firsts.size(), each.size});
        }
        firsts.push_back(k);
        require_room(parts.size());
      }
    }
    std::vector<root_sum_square> alone(firsts.size());
    firsts.push_back(by_input.size());
    std::size_t error = 0;
    const auto add = [&](std::size_t input, double size) {
      for (std::size_t k = firsts[input]; k < firsts[input + 1] && size != 0; ++k) {
        loads_.push_back(uses[by_input[k].second]);
        loads_.back().error = error;
        loads_.back().size *= size;
      }
      require_room(loads_.size());
    };
    const auto by_source = order_by(parts, [](const part& each) { return each.source; });
    for (std::size_t k = 0; k < by_source.size(); ++k) {
      const auto& each = parts[by_source[k].second];
      const bool more = k + 1 < by_source.size() && by_source[k + 1].first == each.source;
      if (more || (k > 0 && by_source[k - 1].first == each.source)) {
        add(each.input, each.size);
        error += more ? 0 : 1;
      } else {
        alone[each.input].add(each.size);
      }
    }
    for (std::size_t input = 0; input < alone.size(); ++input, ++error) {
      add(input, alone[input].value());
    }
    merge_loads(coordinates.size());
  }

  /// An error may reach a coordinate through several inputs, and cancel there.
  void merge_loads(std::size_t coordinates) {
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

  /// An error is one of scale if its size is a straight function of the readings. Two different
  /// readings show that only if the line passes through 0.
  static void find_gain(std::span<load> loads, std::size_t coordinate) {
    const load* low = nullptr;
    const load* high = nullptr;
    for (const auto& each : loads) {
      if (each.coordinate == coordinate) {
        low = low == nullptr || each.read_at < low->read_at ? &each : low;
        high = high == nullptr || each.read_at > high->read_at ? &each : high;
      }
    }
    if (low == nullptr || high == nullptr || low->read_at == high->read_at) {
      return;
    }
    const double gain = (high->size - low->size) / (high->read_at - low->read_at);
    const double rounding = 1e-12 * std::max(std::abs(low->size), std::abs(high->size));
    const auto on_line = [&](double at, double size) {
      return std::abs(low->size + gain * (at - low->read_at) - size) <= rounding;
    };
    bool shown = on_line(0, 0);
    for (const auto& each : loads) {
      if (each.coordinate == coordinate && !on_line(each.read_at, each.size)) {
        return;
      }
      shown = shown || (each.coordinate == coordinate && each.read_at != low->read_at &&
                        each.read_at != high->read_at);
    }
    for (auto& each : loads) {
      if (each.coordinate == coordinate && shown && std::abs(high->size - low->size) > rounding) {
        each.gain = gain;
      }
    }
  }

  void sort_by_point() {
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

  std::size_t points_;
  std::vector<load> loads_;
  std::vector<std::size_t> starts_;   ///< of each point's loads
  std::vector<std::size_t> holders_;  ///< how many loads each error has; 0 if it is one point's own
};

}  // namespace aerometry::detail
