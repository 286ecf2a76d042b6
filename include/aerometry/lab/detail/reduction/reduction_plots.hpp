#pragma once
// The figures of a test's report.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>

#include <functional>
#include <span>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

class sweep_plots {
 public:
  /// Of the points with these indices.
  sweep_plots(const std::vector<test_point>& points, const std::vector<std::size_t>& chosen,
              const point_lookup& lookup, const shown_quantity& swept);

  /// What the point with an index has by a name, if anything.
  using values = std::function<std::optional<measured<double>>(std::size_t, const std::string&)>;

  /// A result against the swept quantity.
  void add_sweep(const std::string& name, const values& value, report& page) const;

  /// The lift against the drag of the first usual pair among those shown, unless the lift hardly
  /// changes, as in a sweep of sideslip.
  void add_polar(const std::vector<shown_quantity>& shown, const values& value, report& page) const;

 private:
  using series_span = std::span<const std::vector<std::size_t>>;

  /// Whether a series spans a quarter of the result's range in the whole test.
  [[nodiscard]] bool sweeps_much_of(const std::string& name) const;

  /// Adds the figure once for each group of as many series as there are colours.
  void add_figures(const std::string& title, const axis& x, const axis& y,
                   const std::function<void(plot&, series_span)>& draw, std::size_t curves_each,
                   report& page) const;

  void add_curves(plot& figure, series_span group, const values& value, const shown_quantity& x,
                  const shown_quantity& y, const std::string& kind) const;

  const std::vector<test_point>& points_;
  const point_lookup& lookup_;
  shown_quantity swept_;
  std::vector<std::string> apart_;
  std::vector<std::vector<std::size_t>> series_;
};

/// The plots along `swept`, and then along each other key for the points that only it sweeps, as in
/// a test with runs in both incidence and sideslip.
[[nodiscard]] std::vector<sweep_plots> plots_by_sweep(const std::vector<test_point>& points,
                                                      const test_plan& plan,
                                                      const point_lookup& lookup,
                                                      const shown_quantity& swept);

/// The spectra of the statistics' arguments, if the point has a rate and enough rows.
void add_spectra(const test_plan& plan, const frame<measured<double>>& at, const std::string& where,
                 report& page);

/// Suction is drawn upwards, as is usual.
[[nodiscard]] plot pressure_plot(const test_plan& plan, const test_point& point,
                                 const std::string& where);

[[nodiscard]] plot wake_plot(const wake_section& wake, frame<measured<double>>& at,
                             const std::string& where);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduction_plots.inl>
#endif
