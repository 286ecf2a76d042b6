#pragma once
// The bodies of uncertainty/series.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/interpolation.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <algorithm>
#include <deque>
#include <map>
#include <memory>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>

namespace aerometry::detail {

/// Collects the inputs of a new array with their slopes.
class array_builder {
 public:
  explicit array_builder(std::size_t size) : size_(size) {}

  /// An input whose slopes are all 0 is left out, unless it is common.
  template <class Slope>
  void add(array_input path, const Slope& slope) {
    jacobian_rows row(1, size_);
    bool used = path.common != nullptr;
    for (std::size_t i = 0; i < size_; ++i) {
      row[0][i] = slope(i);
      used = used || row[0][i] != 0;
    }
    if (used) {
      inputs_.push_back(std::move(path));
      jacobian_.append(row);
    }
  }

  [[nodiscard]] measured_array finish(array_1d values, const doubts& doubted) {
    return {std::move(values), std::move(inputs_), std::move(jacobian_), doubted};
  }

 private:
  std::size_t size_;
  std::vector<array_input> inputs_;
  jacobian_rows jacobian_;
};

/// One input of joined arrays. Outside the parts that have it, its slope is 0 and its row stays.
struct joined_input {
  array_input path;
  std::vector<double> slopes{};
  std::vector<std::size_t> rows{};

  void extend_to(std::size_t size) {
    slopes.resize(size);
    rows.resize(path.column ? size : 0, rows.empty() ? 0 : rows.back());
  }

  void append(const array_input& part, std::span<const double> more) {
    slopes.insert(slopes.end(), more.begin(), more.end());
    for (std::size_t i = 0; i < more.size() && path.column; ++i) {
      rows.push_back(part.row(i));
    }
  }
};

/// Compensated (Kahan), so that a million rows lose no digits.
[[nodiscard]] inline array_1d running_total(const numbers& values) {
  double total = 0;
  double lost = 0;
  return tabulate(values.size(), [&](std::size_t i) {
    const double next = total + (values[i] - lost);
    lost = (next - total) - (values[i] - lost);
    return total = next;
  });
}

/// Adds Σ_{k≤i} slope_k × (what element k refers to). Let C_i be the running total of the slopes,
/// and D_j the total of those whose row comes before row j. Row j then has the weight D_{j+1} - D_j
/// once it is passed, and C_i - D_j until then. In a path that is itself a running sum it is never
/// passed.
inline void add_running_sum(array_builder& sums, const array_input& path,
                            std::span<const double> slopes) {
  const auto total = running_total(slopes);
  const std::size_t rows = path.column->rows();
  std::vector<double> at_row(rows);
  std::vector<double> before(rows + 1);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    at_row[path.row(i)] += slopes[i];
    before[path.row(i) + 1] = total(i);
  }
  for (std::size_t j = 0; j < rows; ++j) {
    before[j + 1] = at_row[j] != 0 ? before[j + 1] : before[j];
    at_row[j] = path.running ? -(*path.running)[j] * before[j] : at_row[j];
  }
  sums.add({nullptr, path.column, path.rows,
            std::make_shared<const std::vector<double>>(std::move(at_row)), new_identities()},
           [](std::size_t) { return 1.0; });
  sums.add(path, [&](std::size_t i) {
    return total(i) - (path.running ? 0.0 : before[path.row(i) + 1]);
  });
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_array take(const measured_array& elements,
                                     const std::vector<std::size_t>& positions) {
  for (const std::size_t i : positions) {
    detail::require(i < elements.size(), "element ", i, " is outside an array of ",
                    elements.size());
  }
  detail::array_builder taken(positions.size());
  std::size_t k = 0;
  for (auto path : elements.inputs()) {
    if (path.column) {
      auto rows = positions;
      std::transform(rows.begin(), rows.end(), rows.begin(),
                     [&](std::size_t i) { return path.row(i); });
      path.rows = std::make_shared<const std::vector<std::size_t>>(std::move(rows));
      path.derived = detail::new_identities();
    }
    taken.add(std::move(path), [&, slopes = elements.jacobian()[k++]](std::size_t i) {
      return slopes[positions[i]];
    });
  }
  return taken.finish(
      tabulate(positions.size(), [&](std::size_t i) { return elements.values()(positions[i]); }),
      elements.doubted());
}

AEROMETRY_INLINE measured_array concatenate(const std::vector<measured_array>& parts) {
  std::size_t size = 0;
  std::ranges::for_each(parts, [&](const auto& part) { size += part.size(); });
  std::vector<double> values;
  detail::doubts doubted;
  // Parts of one column share an input, unless one part reaches it along several paths.
  std::map<std::tuple<detail::identity, bool, const void*>, std::deque<detail::joined_input>>
      inputs;
  std::size_t count = 0;
  for (const auto& part : parts) {
    for (std::size_t k = 0; k < part.inputs().size() && part.size() > 0; ++k) {
      const auto& path = part.inputs()[k];
      auto& alike =
          inputs[{path.column ? path.column->first : path.id(), !path.common, path.running.get()}];
      const auto free = std::ranges::find_if(
          alike, [&](const auto& each) { return each.slopes.size() <= values.size(); });
      detail::require(free != alike.end() || ++count * size <= max_array_slopes,
                      "the joined array of ", size,
                      " elements has too many inputs; measure its readings as one array");
      auto& joined = free != alike.end() ? *free : alike.emplace_back(detail::joined_input{path});
      joined.extend_to(values.size());
      joined.append(path, part.jacobian()[k]);
    }
    std::copy_n(part.values().data(), part.size(), std::back_inserter(values));
    doubted.add(part.doubted());
  }
  detail::array_builder whole(size);
  for (auto& [key, alike] : inputs) {
    for (auto& each : alike) {
      each.extend_to(size);
      if (each.path.column) {
        each.path.rows = std::make_shared<const std::vector<std::size_t>>(std::move(each.rows));
        each.path.derived = detail::new_identities();
      }
      whole.add(each.path, [&](std::size_t i) { return each.slopes[i]; });
    }
  }
  return whole.finish(to_array(values), doubted);
}

}  // namespace aerometry

namespace aerometry::detail {

[[nodiscard]] inline bool has_rows_in_order(const measured_array& elements) {
  return std::all_of(elements.inputs().begin(), elements.inputs().end(),
                     [](const array_input& path) {
                       return !path.rows || std::is_sorted(path.rows->begin(), path.rows->end());
                     });
}

[[nodiscard]] inline measured_array running_sums(const measured_array& elements) {
  array_builder sums(elements.size());
  for (std::size_t k = 0; k < elements.inputs().size(); ++k) {
    if (const auto& path = elements.inputs()[k]; path.common) {
      sums.add(path, running_total(elements.jacobian()[k]));
    } else {
      add_running_sum(sums, path, elements.jacobian()[k]);
    }
  }
  auto totals = running_total(elements.values());
  require_all_finite(totals, "the cumulative sum");
  return sums.finish(std::move(totals), elements.doubted());
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_array cumulative_sum(const measured_array& rows) {
  if (detail::has_rows_in_order(rows)) {
    return detail::running_sums(rows);
  }
  std::vector<std::size_t> backwards(rows.size());
  std::iota(backwards.rbegin(), backwards.rend(), 0);
  const auto reversed = take(rows, backwards);
  if (!detail::has_rows_in_order(reversed)) {
    return detail::running_sums(to_measured_array(to_measured_list(rows)));
  }
  const auto from_end = detail::running_sums(reversed);
  const auto sums = propagate_rows(
      [](auto total, auto rest, auto own) { return total - rest + own; },
      take(from_end, std::vector(rows.size(), rows.size() - 1)), take(from_end, backwards), rows);
  return {detail::running_total(rows.values()), sums.inputs(), sums.jacobian(), sums.doubted()};
}

}  // namespace aerometry

namespace aerometry::detail {

/// Throws unless there is a y for each of at least two x.
inline void require_points(const measured_numbers& x, const measured_numbers& y) {
  require(x.size() == y.size() && x.size() >= 2, "there are ", x.size(), " values of x and ",
          y.size(), " of y; they must be as many, and at least 2");
  require_all_finite(x.values(), "x");
  require_all_finite(y.values(), "y");
}

/// The same, and the x must all rise or all fall.
inline void require_table(const measured_numbers& x, const measured_numbers& y) {
  require_points(x, y);
  const double sense = x.values()[1] < x.values()[0] ? -1 : 1;
  for (std::size_t i = 1; i < x.size(); ++i) {
    require(sense * x.values()[i] > sense * x.values()[i - 1],
            "x must rise or fall throughout, but element ", i, " is ", x.values()[i], " after ",
            x.values()[i - 1]);
  }
}

AEROMETRY_INLINE measured_array trapezia(const measured_numbers& x, const measured_numbers& y,
                                         bool along_path) {
  along_path ? require_points(x, y) : require_table(x, y);
  std::vector<std::size_t> previous(x.size());
  std::iota(previous.begin() + 1, previous.end(), 0);
  const auto xs = x.array();
  const auto ys = y.array();
  return propagate_rows(
      [](auto x0, auto x1, auto y0, auto y1) { return (x1 - x0) * (y0 + y1) / 2; },
      take(xs, previous), xs, take(ys, previous), ys);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_array interpolate(const measured_numbers& x, const measured_numbers& y,
                                            const measured_numbers& places) {
  detail::require_table(x, y);
  detail::require_all_finite(places.values(), "the places");
  if (places.size() == 0) {
    return {};
  }
  const auto& knots = x.values();
  std::vector<std::size_t> starts;
  std::vector<std::size_t> ends;
  const interval range{std::min(knots[0], knots[x.size() - 1]),
                       std::max(knots[0], knots[x.size() - 1])};
  diagnostic_list warnings;
  for (const double place : places.values()) {
    ends.push_back(
        detail::segment_at(place, x.size(), [&](std::size_t k) { return knots[k]; }).end);
    starts.push_back(ends.back() - 1);
    if (warnings.empty()) {
      warnings = detail::extrapolation_warning("A table", range, place);
    }
  }
  const auto xs = x.array();
  const auto ys = y.array();
  return with_warnings(
      propagate_rows(
          [](auto x0, auto x1, auto y0, auto y1, auto at) {
            return detail::between(y0, y1, detail::way_between(x0, x1, at));
          },
          take(xs, starts), take(xs, ends), take(ys, starts), take(ys, ends), places.array()),
      warnings);
}

}  // namespace aerometry
