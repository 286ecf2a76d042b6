#pragma once
// The summary and the report of a test.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>
#include <aerometry/lab/detail/reduction/point_reducer.hpp>

#include <set>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class test_report {
 public:
  test_report(const test_plan& plan, const point_lookup& lookup,
              const std::vector<test_point>& points, const std::vector<result_figures>& figures,
              shown_quantity swept);

  void add_difference(const shown_quantity& difference) { results_.push_back(difference); }

  /// The results of a lone point; or the first points, a few results at a time. Call it before the
  /// functions below, and after the last difference is added.
  void show_results();

  /// The intervals of the results that rest on peaks.
  void show_peaks() const;

  /// Quantities of whole sweeps, which get budgets too.
  std::vector<named_quantity> across_points;

  void add_plots() const;

  /// The taps, the wake, the budgets and the goals at one point. `at` holds its slots.
  void show_point(const test_point& point, frame<measured<double>> at,
                  const std::vector<std::string>& budgets, const setting* goals) const;

 private:
  static constexpr std::size_t most_points = 60;  ///< in the summary

  [[nodiscard]] std::size_t most_rows() const {
    return out_.wants_plots() ? report::max_rows : most_points;
  }

  /// Its place among the main results, or their number if it is none of them.
  [[nodiscard]] std::size_t place_of(const std::string& name) const {
    return static_cast<std::size_t>(std::ranges::find(results_, name, &shown_quantity::name) -
                                    results_.begin());
  }

  /// What a point has by name, to be shown. A main result is made from its figures, which spares a
  /// sum over all its sources.
  [[nodiscard]] std::optional<measured<double>> shown_value(std::size_t point,
                                                            const std::string& name) const;

  void show_single() const;

  [[nodiscard]] table table_of(std::span<const shown_quantity> shown) const;

  /// Those that open the report: the user's choice, or else the usual ones.
  [[nodiscard]] std::vector<shown_quantity> main_results() const;

  /// The lift and the drag that a report would quote; without them, the last of the results.
  [[nodiscard]] std::vector<std::string> usual_budgets() const;

  const test_plan& plan_;
  const point_lookup& lookup_;
  const std::vector<test_point>& points_;
  const std::vector<result_figures>& figures_;
  shown_quantity swept_;
  job_writer& out_;
  std::vector<shown_quantity> results_;  ///< the points' own, then those from comparing points
  std::vector<shown_quantity> shown_;    ///< those of them that are to be shown
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduction_report.inl>
#endif
