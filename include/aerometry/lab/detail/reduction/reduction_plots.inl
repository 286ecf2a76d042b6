#pragma once

#include <aerometry/lab/detail/reduction/reduction_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/welch.hpp>

#include <array>

namespace aerometry::lab::detail {

class bar_series {
 public:
  void add(const measured<double>& x, const measured<double>& y) {
    columns_[0].push_back(x.value());
    columns_[1].push_back(y.value());
    columns_[2].push_back(x.expanded_uncertainty());
    columns_[3].push_back(y.expanded_uncertainty());
  }
  void draw(const std::string& label, plot& figure) const {
    figure.error_bars(label, columns_[0], columns_[1], columns_[3], columns_[2]);
  }

 private:
  std::array<std::vector<double>, 4> columns_;
};

AEROMETRY_INLINE sweep_plots::sweep_plots(const std::vector<test_point>& points,
                                          const point_lookup& lookup, const shown_quantity& swept)
    : points_(points),
      lookup_(lookup),
      swept_(swept),
      apart_(lookup.besides(swept.name)),
      series_(lookup.series(points, apart_, 8)) {
  if (series_.empty()) {
    apart_.clear();
    series_ = lookup.series(points, apart_, 1);
  }
}

AEROMETRY_INLINE void sweep_plots::add_sweep(const std::string& name, report& page) const {
  const auto y = *lookup_.find(name);
  plot figure(text(name, " against ", swept_.name), {swept_.heading()}, {y.heading()});
  add_curves(figure, swept_, y, "");
  page.add(figure);
}

AEROMETRY_INLINE void sweep_plots::add_polar(report& page) const {
  for (const auto& [lift, drag, corrected] :
       std::vector<std::array<std::string, 3>>{{"cl_wake", "cd_wake", "cl cd"},
                                               {"CL", "CD", "CL CD"},
                                               {"cl", "cd", "cl cd"},
                                               {"cl", "cd_pressure", "cl cd"}}) {
    if (!lookup_.find(lift) || !lookup_.find(drag)) {
      continue;
    }
    plot figure("Polar", {drag}, {lift});
    const auto free_lift = lookup_.find(corrected.substr(0, 2) + "_corrected");
    const auto free_drag = lookup_.find(corrected.substr(3) + "_corrected");
    add_curves(figure, {drag}, {lift}, free_lift && free_drag ? "uncorrected" : "");
    if (free_lift && free_drag) {
      add_curves(figure, *free_drag, *free_lift, "corrected for the walls");
    }
    page.add(figure);
    return;
  }
}

AEROMETRY_INLINE void sweep_plots::add_curves(plot& figure, const shown_quantity& x,
                                              const shown_quantity& y,
                                              const std::string& kind) const {
  constexpr std::size_t most_points = 1000;
  for (const auto& series : series_) {
    const std::size_t stride = (series.size() - 1) / most_points + 1;
    bar_series bars;
    for (std::size_t k = 0; k < series.size(); k += stride) {
      const auto across = lookup_.value(points_[series[k]], x.name);
      const auto up = lookup_.value(points_[series[k]], y.name);
      if (across && up) {
        bars.add(x.scale() * *across, y.scale() * *up);
      }
    }
    const auto own = lookup_.label(points_[series[0]], apart_);
    const auto label = own.empty() && kind.empty()
                           ? "with 95 % limits"
                           : text(own, own.empty() || kind.empty() ? "" : ", ", kind);
    bars.draw(text(label, stride > 1 ? text(", 1 point in ", stride) : ""), figure);
  }
}

AEROMETRY_INLINE void add_spectra(const test_plan& plan, const frame<measured<double>>& at,
                                  const std::string& where, report& page) {
  constexpr std::size_t fewest_rows = 256;
  constexpr std::size_t least_averages = 16;
  constexpr std::size_t longest_segment = 16384;
  std::size_t room = 12;
  for (const auto& [name, series] : at.series) {
    const auto [low, high] = range_of(std::span(series.values));
    if (!at.rate || at.rows < fewest_rows || low == high || room == 0) {
      continue;
    }
    --room;
    const auto spectrum = welch_spectrum(series.values, *at.rate,
                                         std::min(2 * at.rows / least_averages, longest_segment));
    const auto above_zero = [](const array_1d& all) {
      return std::span(all.data(), all.size()).subspan(1);
    };
    const auto unit = plan.setup.model.slots()[series.place].type.measures.unit_text();
    page.add(plot(text("Spectrum of ", name, where), {"Frequency [Hz]", true},
                  {text("Density [", unit.empty() ? "1" : "(" + unit + ")²", "/Hz]"), true})
                 .line_with_band("Welch's estimate", above_zero(spectrum.frequencies),
                                 above_zero(spectrum.density.values()),
                                 above_zero(spectrum.density.expanded_uncertainties())));
  }
}

AEROMETRY_INLINE plot pressure_plot(const test_plan& plan, const test_point& point,
                                    const std::string& where) {
  const auto& x = plan.surface->x;
  plot figure("Pressure over the chord" + where, {"x / c"}, {"−Cp"});
  bar_series bars;
  for (std::size_t k = 0; k < x.size(); ++k) {
    bars.add(x[k], -point.values[plan.main_results + k]);
  }
  bars.draw("taps, with 95 % limits", figure);
  return figure;
}

AEROMETRY_INLINE plot wake_plot(const wake_section& wake, frame<measured<double>>& at,
                                const std::string& where) {
  const auto total = at[wake.total];
  const auto extent = wake.extent(at);
  const auto level = free_stream_total(total, extent);
  plot figure("Wake" + where, {"y [mm]"}, {"Total pressure coefficient"});
  bar_series bars;
  std::array<std::vector<double>, 2> outer;
  for (std::size_t k = 0; k < total.size(); ++k) {
    const auto cpt = 1.0 + (total[k] - level) / at[wake.dynamic_pressure];
    bars.add(1e3 * wake.rake.total_tubes[k], cpt);
    if (extent.is_outer(k)) {
      outer[0].push_back(1e3 * wake.rake.total_tubes[k]);
      outer[1].push_back(cpt.value());
    }
  }
  bars.draw("tubes, with 95 % limits", figure);
  figure.line("taken as the free stream", outer[0], outer[1], stroke::points);
  return figure;
}

}  // namespace aerometry::lab::detail
