#pragma once

#include <aerometry/lab/detail/reduction/reduced_points.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

/// Reduces the points from `first` on.
inline void reduce_batch(const test_plan& plan, const point_reducer& reducer, std::size_t first,
                         const progress_callback& progress, reduced_points& reduced,
                         repeated_warnings& failures) {
  const std::size_t count = plan.points.list.size();
  require(count <= max_test_values / plan.shown.size(), count, " points of ", plan.shown.size(),
          " quantities pass the limit of ", max_test_values, "; group the rows with [points]");
  reduced.figures.reserve(first == 0 ? count * plan.results : 0);
  for (std::size_t k = first; k < count; ++k) {
    const auto within = partial_progress(progress, k - first, 1, count - first);
    within(0);
    try {
      if (!plan.points.list[k].wind_off) {
        auto found = reducer.reduce(k, within);
        reduced.points.push_back(std::move(found.point));
        reduced.figures.insert(reduced.figures.end(), found.figures.begin(), found.figures.end());
      }
    } catch (const file_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    } catch (const input_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    } catch (const domain_error& error) {
      failures.add(static_cast<double>(k + 1), stated_cause(error));
    }
  }
}

/// Consecutive logs, and their reduced points.
struct log_batch {
  std::size_t first_log = 0;
  std::size_t end_log = 0;
  std::size_t first_point = 0;
  std::size_t end_point = 0;

  [[nodiscard]] bool has_points() const { return end_point > first_point; }
};

AEROMETRY_INLINE reduced_points reduce_points(test_plan& plan, const point_reducer& reducer,
                                              const std::optional<std::size_t>& wanted) {
  auto& out = plan.setup.out;
  const auto& logs = plan.setup.logs;
  const auto progress = out.progress("points");
  reduced_points reduced;
  const auto& points = reduced.points;
  repeated_warnings failures("Point", "left out");
  log_batch kept;  // for the chosen point
  for (std::size_t first_log = 0, first = 0;; plan.read_batch()) {
    log_batch batch{first_log, logs.size(), points.size()};
    const auto share =
        logs.empty() ? progress
                     : partial_progress(progress, first_log, logs.size() - first_log, logs.total());
    reduce_batch(plan, reducer, first, share, reduced, failures);
    batch.end_point = points.size();
    const bool has_chosen =
        kept.has_points() &&
        (wanted ? points[kept.end_point - 1].number >= *wanted : kept.end_log > logs.total() / 2);
    const auto spent = has_chosen || !batch.has_points() ? batch : std::exchange(kept, batch);
    plan.release(spent.first_log, spent.end_log);
    first_log = logs.size();
    first = plan.points.list.size();
    if (first_log == logs.total()) {
      break;
    }
  }
  progress(1);
  if (points.empty()) {
    const auto left_out = failures.list().diagnostics();
    fail<file_error>("no point could be reduced. ",
                     left_out.empty() ? message("All are zeros.") : left_out[0]);
  }
  out.warn_once(failures);
  if (!logs.empty()) {
    const auto zeros = std::ranges::count_if(plan.points.list, &point_rows::wind_off);
    out.say(text(points.size(), " of ", plan.points.list.size() - static_cast<std::size_t>(zeros),
                 " points were reduced, from ", plan.points.total_rows,
                 " rows. Limits are at 95 %."));
  }
  reduced.chosen =
      wanted ? static_cast<std::size_t>(std::ranges::find(points, *wanted, &test_point::number) -
                                        points.begin())
             : std::clamp(points.size() / 2, kept.first_point, kept.end_point - 1);
  require(reduced.chosen < points.size(), option_named("reduce_options::point"), " is ",
          wanted.value_or(0), ", which is none of the reduced points; the last is ",
          points.back().number);
  return reduced;
}

}  // namespace aerometry::lab::detail
