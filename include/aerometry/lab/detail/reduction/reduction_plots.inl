#pragma once

#include <aerometry/io/detail/output/svg.hpp>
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
                                          const std::vector<std::size_t>& chosen,
                                          const point_lookup& lookup, const shown_quantity& swept)
    : points_(points),
      lookup_(lookup),
      swept_(lookup.for_reading(swept)),
      apart_(lookup.configuration(points, chosen, swept.name)),
      series_(lookup.series(points, chosen, apart_, most_configurations)) {
  // A sweep up and back keeps its order, to show any hysteresis.
  const auto place = [&](std::size_t k) { return lookup.number(points[k], swept.name); };
  const auto is_below = [&](double a, double b) { return a < b && !lookup.same(swept.name, a, b); };
  const auto is_above = [&](double a, double b) { return is_below(b, a); };
  for (auto& series : series_) {
    constexpr std::ptrdiff_t shortest_return = 3;
    const auto turn = std::ranges::max_element(series, {}, place);
    const bool is_loop = series.end() - turn > shortest_return &&
                         std::ranges::is_sorted(series.begin(), turn, is_below, place) &&
                         std::ranges::is_sorted(turn, series.end(), is_above, place);
    if (!is_loop) {
      std::ranges::stable_sort(series, {}, place);
    }
  }
}

AEROMETRY_INLINE std::vector<sweep_plots> plots_by_sweep(const std::vector<test_point>& points,
                                                         const test_plan& plan,
                                                         const point_lookup& lookup,
                                                         const shown_quantity& swept) {
  constexpr std::size_t shortest_sweep = 4;
  constexpr std::size_t most_sweeps = 1000;
  // Those among some points that lie in sweeps of a key.
  const auto swept_by = [&](const std::string& name, const std::vector<std::size_t>& among) {
    std::vector<std::size_t> found;
    for (const auto& series : lookup.series(points, among, lookup.besides(name), most_sweeps)) {
      const auto differs = [&](std::size_t k) {
        return !lookup.agree(points[series[0]], points[k], {name});
      };
      if (series.size() >= shortest_sweep && std::ranges::any_of(series, differs)) {
        found.insert(found.end(), series.begin(), series.end());
      }
    }
    std::ranges::sort(found);
    return found;
  };
  const auto remove = [](std::vector<std::size_t>& from, const std::vector<std::size_t>& some) {
    std::erase_if(from, [&](std::size_t k) { return std::ranges::binary_search(some, k); });
  };
  auto main = indices_of(points);
  auto rest = main;
  const auto own = lookup.key(swept.name) != nullptr && plan.points.keys.size() > 1
                       ? swept_by(swept.name, main)
                       : main;
  remove(rest, own.empty() ? main : own);
  std::vector<sweep_plots> others;
  for (const auto& key : plan.points.keys) {
    if (const auto chosen = swept_by(key.name, rest); !chosen.empty() && key.labels == nullptr) {
      others.emplace_back(points, chosen, lookup, shown_quantity{key.name, key.measures});
      remove(rest, chosen);
      remove(main, chosen);
    }
  }
  std::vector<sweep_plots> all{{points, main, lookup, swept}};
  std::ranges::copy(others, std::back_inserter(all));
  return all;
}

AEROMETRY_INLINE void sweep_plots::add_figures(const std::string& title, const axis& x,
                                               const axis& y,
                                               const std::function<void(plot&, series_span)>& draw,
                                               std::size_t curves_each, report& page) const {
  const std::size_t figures = (series_.size() - 1) / (plot_colours / curves_each) + 1;
  for (std::size_t k = 0; k < figures; ++k) {
    const std::size_t first = k * series_.size() / figures;
    plot figure(figures > 1 ? text(title, " (", k + 1, " of ", figures, ")") : title, x, y);
    draw(figure, series_span(series_).subspan(first, (k + 1) * series_.size() / figures - first));
    page.add(figure);
  }
}

AEROMETRY_INLINE void sweep_plots::add_sweep(const std::string& name, const values& value,
                                             report& page) const {
  const auto y = lookup_.for_reading(*lookup_.find(name));
  add_figures(
      text(name, " against ", swept_.name), {swept_.heading()}, {y.heading()},
      [&](plot& figure, series_span group) { add_curves(figure, group, value, swept_, y, ""); }, 1,
      page);
}

AEROMETRY_INLINE bool sweep_plots::sweeps_much_of(const std::string& name) const {
  const auto span_of = [&](const std::vector<std::size_t>& among) {
    interval range{HUGE_VAL, -HUGE_VAL};
    for (const std::size_t k : among) {
      const double x = lookup_.number(points_[k], name);
      range = {std::fmin(range.low, x), std::fmax(range.high, x)};
    }
    return range.high - range.low;
  };
  const double whole = span_of(indices_of(points_));
  return std::ranges::any_of(series_, [&](const auto& each) { return 4 * span_of(each) >= whole; });
}

AEROMETRY_INLINE void sweep_plots::add_polar(const std::vector<shown_quantity>& shown,
                                             const values& value, report& page) const {
  const auto is_shown = [&](const std::string& name) {
    return std::ranges::find(shown, name, &shown_quantity::name) != shown.end();
  };
  for (const auto& [lift, drag, corrected] :
       std::vector<std::array<std::string, 3>>{{"cl_wake", "cd_wake", "cl cd"},
                                               {"CL", "CD", "CL CD"},
                                               {"cl", "cd", "cl cd"},
                                               {"cl", "cd_pressure", "cl cd"}}) {
    if (!is_shown(lift) || !is_shown(drag)) {
      continue;
    }
    if (!sweeps_much_of(lift)) {
      return;
    }
    const std::array<shown_quantity, 2> as_measured{{{drag}, {lift}}};
    const std::array<shown_quantity, 2> free{
        {{corrected.substr(3) + "_corrected"}, {corrected.substr(0, 2) + "_corrected"}}};
    const bool has_walls = is_shown(free[0].name) && is_shown(free[1].name);
    const auto draw = [&](plot& figure, series_span group) {
      add_curves(figure, group, value, as_measured[0], as_measured[1],
                 has_walls ? "uncorrected" : "");
      if (has_walls) {
        add_curves(figure, group, value, free[0], free[1], "corrected for the walls");
      }
    };
    add_figures("Polar", {has_walls ? corrected.substr(3) : drag},
                {has_walls ? corrected.substr(0, 2) : lift}, draw, has_walls ? 2 : 1, page);
    return;
  }
}

AEROMETRY_INLINE void sweep_plots::add_curves(plot& figure, series_span group, const values& value,
                                              const shown_quantity& x, const shown_quantity& y,
                                              const std::string& kind) const {
  constexpr std::size_t most_points = 1000;
  for (const auto& series : group) {
    const std::size_t stride = (series.size() - 1) / most_points + 1;
    bar_series bars;
    for (std::size_t k = 0; k < series.size(); k += stride) {
      const auto across = value(series[k], x.name);
      const auto up = value(series[k], y.name);
      if (across && up) {
        bars.add(x.scale() * *across, y.scale() * *up);
      }
    }
    const auto own = lookup_.caption(points_[series[0]], apart_);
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

/// The taps of the upper and of the lower surface. They go round the section, so the foremost and
/// the rearmost part the two; each of those joins the neighbour to which the contour is less steep.
[[nodiscard]] inline std::array<std::vector<std::size_t>, 2> surfaces_of(
    const surface_section& section) {
  const auto& y = section.y;
  const std::size_t count = y.size();
  const auto first_behind = [&](auto end) {
    const auto k = static_cast<std::size_t>(end - section.x.begin());
    const std::size_t next = (k + 1) % count;
    const auto steepness = [&](std::size_t other) {
      return std::atan2(std::abs(y[other] - y[k]), std::abs(section.x[other] - *end));
    };
    return steepness(next) < steepness((k + count - 1) % count) ? k : next;
  };
  const std::array starts{first_behind(std::ranges::min_element(section.x)),
                          first_behind(std::ranges::max_element(section.x))};
  std::array<std::vector<std::size_t>, 2> surfaces;
  std::array<double, 2> heights{};
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t k = (starts[0] + i) % count;
    const std::size_t side = i < (starts[1] + count - starts[0]) % count ? 0 : 1;
    surfaces.at(side).push_back(k);
    heights.at(side) += (y[k] - heights.at(side)) / static_cast<double>(surfaces.at(side).size());
  }
  if (heights[0] < heights[1]) {
    std::swap(surfaces[0], surfaces[1]);
  }
  return surfaces;
}

AEROMETRY_INLINE plot pressure_plot(const test_plan& plan, const test_point& point,
                                    const std::string& where) {
  const auto& x = plan.surface->x;
  plot figure("Pressure over the chord" + where, {"x / c"}, {"−Cp"});
  const auto surfaces = surfaces_of(*plan.surface);
  for (const std::size_t side : {0U, 1U}) {
    bar_series bars;
    for (const std::size_t k : surfaces.at(side)) {
      bars.add(x[k], -point.values[plan.main_results + k]);
    }
    bars.draw(side == 0 ? "upper surface" : "lower surface", figure);
  }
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
