#pragma once
// The bodies of io/plot.hpp.

#include <aerometry/io/detail/output/prefix.hpp>
#include <aerometry/io/plot.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace aerometry::detail {

/// An axis as it is written, with the prefix that suits its ticks.
struct axis_words {
  std::string label;
  double scale = 1;
  int digits;

  axis_words(const axis& given, const std::vector<double>& ticks)
      : label(given.label), digits(tick_digits(ticks)) {
    const auto start = label.rfind('[') + 1;
    if (start > 0 && label.ends_with(']') && !given.logarithmic && !ticks.empty()) {
      const auto length = label.size() - start - 1;
      const auto unit =
          with_prefix(label.substr(start, length), std::max(-ticks.front(), ticks.back()));
      label.replace(start, length, unit.spelling);
      scale = unit.scale;
    }
  }

  [[nodiscard]] std::string of(double tick) const { return format_number(tick / scale, digits); }
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE plot& plot::line(std::string label, const numbers& x, const numbers& y,
                                  stroke style) {
  series_.push_back({std::move(label), style, next_colour_++, thinned(x, y, y, style), false});
  return *this;
}

AEROMETRY_INLINE plot& plot::band(std::string label, const numbers& x, const numbers& low,
                                  const numbers& high, stroke style) {
  const std::size_t colour =
      style == stroke::solid && next_colour_ > 0 ? next_colour_ - 1 : next_colour_++;
  series_.push_back({std::move(label), style, colour, thinned(x, low, high, style), true});
  return *this;
}

AEROMETRY_INLINE plot& plot::line_with_band(const std::string& label, const numbers& x,
                                            const numbers& y, const numbers& half_width) {
  detail::require(half_width.size() == y.size(), "the band of '", label,
                  "' is not as long as its line");
  const auto offset = [&](double sign) {
    return tabulate(y.size(), [&](std::size_t i) { return y[i] + sign * half_width[i]; });
  };
  return line(label, x, y).band("95 % band", x, offset(-1), offset(1));
}

AEROMETRY_INLINE plot& plot::error_bars(std::string label, const numbers& x, const numbers& y,
                                        const numbers& half_height, const numbers& half_width) {
  detail::require(y.size() == x.size() && half_height.size() == x.size() &&
                      (half_width.empty() || half_width.size() == x.size()),
                  "the values and the bars of '", label, "' are not equally many");
  series bars{std::move(label), stroke::points, next_colour_++, {}, false, true};
  for (std::size_t i = 0; i < x.size(); ++i) {
    const sample point{x[i], y[i] - half_height[i], y[i] + half_height[i], false,
                       half_width.empty() ? 0 : half_width[i]};
    if (std::isfinite(point.x + point.low + point.high + point.reach) &&
        (!x_.logarithmic || point.x > point.reach) && (!y_.logarithmic || point.low > 0)) {
      bars.samples.push_back(point);
    }
  }
  series_.push_back(std::move(bars));
  return *this;
}

AEROMETRY_INLINE plot& plot::marks(std::string label, const numbers& x) {
  series lines{std::move(label), stroke::dashed, next_colour_++, {}, false, false, true};
  for (const double place : x) {
    if (std::isfinite(place) && (!x_.logarithmic || place > 0)) {
      lines.samples.push_back({place, 0, 0});
    }
  }
  series_.push_back(std::move(lines));
  return *this;
}

AEROMETRY_INLINE std::string plot::svg() const {
  const auto [x_range, y_range] = extent();
  const detail::axis_scale across(x_range, x_.logarithmic, {left, right}, false);
  const detail::axis_scale up(y_range, y_.logarithmic, {bottom, top}, true);
  std::string body = frame(across, up);
  for (const bool bands : {true, false}) {
    for (const auto& each : series_) {
      body += each.is_band != bands ? ""
                                    : (each.has_bars   ? draw_bars
                                       : each.is_marks ? draw_marks
                                                       : draw)(each, across, up);
    }
  }
  double x = left;
  double y = bottom + 66;
  for (const auto& each : series_) {
    const auto label = detail::shortened(each.label, 44);
    const double width = 52 + 7.4 * static_cast<double>(detail::display_width(label));
    if (x + width > detail::figure_width) {
      x = left;
      y += 20;
    }
    const auto* const swatch = each.style == stroke::points ? "m13 0h0.1"
                               : is_shaded(each)            ? "m0 -5h26v10h-26z"
                                                            : "h26";
    body += path(each, detail::text('M', x, ' ', y - 4, swatch)) +
            detail::svg_text(x + 32, y, label, "start");
    x += width;
  }
  return detail::svg_figure(title_, y + 12, body);
}

AEROMETRY_INLINE std::vector<plot::sample> plot::thinned(const numbers& x, const numbers& low,
                                                         const numbers& high, stroke style) const {
  detail::require(x.size() == low.size() && x.size() == high.size(), "a series of the plot '",
                  title_, "' has ", x.size(), " values of x and ", low.size(), " of y");
  std::vector<std::size_t> order;  // only if x is not sorted
  const auto usable = [&](std::size_t i) {
    return std::isfinite(x[i] + low[i] + high[i]) && (!x_.logarithmic || x[i] > 0) &&
           (!y_.logarithmic || high[i] > 0);
  };
  interval range{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
  bool sorted = true;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (usable(i)) {
      sorted = sorted && x[i] >= range.high;
      range = {std::min(range.low, x[i]), std::max(range.high, x[i])};
    }
  }
  if (range.low > range.high) {
    return {};
  }
  for (std::size_t i = 0; i < x.size() && !sorted; ++i) {
    if (usable(i)) {
      order.push_back(i);
    }
  }
  std::stable_sort(order.begin(), order.end(), [&](auto a, auto b) { return x[a] < x[b]; });
  const detail::axis_scale column(range, x_.logarithmic,
                                  {0, style == stroke::points ? 360.0 : 730.0}, false);
  // So few points are all drawn, since those at one x may be repeats.
  constexpr std::size_t few_points = 5000;
  const bool keeps_all = style == stroke::points && x.size() <= few_points;
  std::vector<sample> kept;
  double current = -1;
  for (std::size_t k = 0; k < (sorted ? x.size() : order.size()); ++k) {
    const std::size_t i = sorted ? k : order[k];
    if (!usable(i)) {
      continue;
    }
    if (const double place = std::floor(column(x[i])); place != current || keeps_all) {
      kept.push_back({x[i], low[i], high[i]});
      current = place;
    }
    auto& last = kept.back();
    last.rises = high[i] > last.high || (last.rises && low[i] >= last.low);
    last.low = std::min(last.low, low[i]);
    last.high = std::max(last.high, high[i]);
  }
  return kept;
}

AEROMETRY_INLINE std::pair<interval, interval> plot::extent() const {
  constexpr interval none{std::numeric_limits<double>::max(),
                          std::numeric_limits<double>::lowest()};
  const auto widen = [](interval& range, double value) {
    range = {std::min(range.low, value), std::max(range.high, value)};
  };
  interval x = none;
  interval y = none;
  for (const auto& each : series_) {
    for (const auto& point : each.samples) {
      widen(x, point.x - point.reach);
      widen(x, point.x + point.reach);
      for (const double value : {point.low, point.high}) {
        if (!each.is_marks && (value > 0 || !y_.logarithmic)) {
          widen(y, value);
        }
      }
    }
  }
  // Bars at the ends would be lost in the frame.
  if (!x_.logarithmic && x.low < x.high && std::ranges::any_of(series_, &series::has_bars)) {
    const double margin = 0.02 * x.high - 0.02 * x.low;
    x = {x.low - margin, x.high + margin};
  }
  return {x.low <= x.high ? x : interval{1, 10}, y.low <= y.high ? y : interval{1, 10}};
}

AEROMETRY_INLINE std::string plot::frame(const detail::axis_scale& across,
                                         const detail::axis_scale& up) const {
  using detail::svg_text;
  std::string body;
  const auto x_ticks = across.ticks();
  const detail::axis_words x_words(x_, x_ticks);
  for (const double tick : x_ticks) {
    body += detail::svg_box(across(tick), top, 1, bottom - top, "fill=\"#e6e6e6\"") +
            svg_text(across(tick), bottom + 18, x_words.of(tick), "middle");
  }
  const auto y_ticks = up.ticks();
  const detail::axis_words y_words(y_, y_ticks);
  for (const double tick : y_ticks) {
    body += detail::svg_box(left, up(tick), right - left, 1, "fill=\"#e6e6e6\"") +
            svg_text(left - 7, up(tick) + 4, y_words.of(tick), "end");
  }
  return body +
         detail::svg_box(left, top, right - left, bottom - top, R"(fill="none" stroke="#555")") +
         svg_text((left + right) / 2, bottom + 40, detail::shortened(x_words.label, 80), "middle") +
         svg_text(-(top + bottom) / 2, 18, detail::shortened(y_words.label, 44), "middle",
                  " transform=\"rotate(-90)\"");
}

AEROMETRY_INLINE std::string plot::path(const series& each, const std::string& outline) {
  const auto colour = detail::series_colour(each.colour);
  if (is_shaded(each)) {
    return detail::text("<path d=\"", outline, "\" fill=\"", colour,
                        "\" fill-opacity=\"0.25\"/>\n");
  }
  const bool dashed =
      each.style == stroke::dashed || (each.colour >= 8 && each.style == stroke::solid);
  return detail::text("<path d=\"", outline, R"(" fill="none" stroke-linejoin="round" stroke=")",
                      colour,
                      each.style == stroke::points ? R"(" stroke-linecap="round" stroke-width="6")"
                                                   : R"(" stroke-width="1.5")",
                      dashed ? " stroke-dasharray=\"6 4\"" : "", "/>\n");
}

AEROMETRY_INLINE std::string plot::draw(const series& each, const detail::axis_scale& across,
                                        const detail::axis_scale& up) {
  std::string outline;
  const bool dots = each.style == stroke::points || each.samples.size() == 1;
  const auto add = [&](double x, double y, bool starts) {
    outline += detail::text(starts || dots ? 'M' : ' ', detail::pixels(across(x)), ' ',
                            detail::pixels(up(y)), dots ? "h0.1" : "");
  };
  for (const auto& point : each.samples) {
    const bool spans = !each.is_band && up(point.low) - up(point.high) > 1;
    add(point.x, spans && point.rises ? point.low : point.high, outline.empty());
    if (spans) {
      add(point.x, point.rises ? point.high : point.low, false);
    }
  }
  for (auto point = each.samples.rbegin(); each.is_band && point != each.samples.rend(); ++point) {
    add(point->x, point->low, !is_shaded(each) && point == each.samples.rbegin());
  }
  return outline.empty()
             ? ""
             : path(dots ? series{"", stroke::points, each.colour, {}, false} : each, outline);
}

AEROMETRY_INLINE std::string plot::draw_marks(const series& each, const detail::axis_scale& across,
                                              const detail::axis_scale& /*up*/) {
  std::string outline;
  for (const auto& point : each.samples) {
    outline += detail::text('M', detail::pixels(across(point.x)), ' ', top, 'V', bottom);
  }
  return outline.empty() ? "" : path(each, outline);
}

AEROMETRY_INLINE std::string plot::draw_bars(const series& each, const detail::axis_scale& across,
                                             const detail::axis_scale& up) {
  const auto at = [&](double x, double y) {
    return detail::text(detail::pixels(across(x)), ' ', detail::pixels(up(y)));
  };
  std::string curve;
  std::string bars;
  std::string dots;
  for (const auto& point : each.samples) {
    const double x = point.x;
    const double y = point.low / 2 + point.high / 2;
    curve += detail::text(curve.empty() ? 'M' : ' ', at(x, y));
    dots += detail::text('M', at(x, y), "h0.1");
    bars += detail::text('M', at(x, point.low), "h-3h6h-3L", at(x, point.high), "h-3h6M",
                         at(x - point.reach, y), ' ', at(x + point.reach, y));
  }
  const auto thin = [&](const std::string& outline, const char* opacity) {
    return detail::text("<path d=\"", outline, R"(" fill="none" stroke=")",
                        detail::series_colour(each.colour), "\" stroke-opacity=\"", opacity,
                        "\"/>\n");
  };
  return dots.empty() ? "" : thin(curve, "0.4") + thin(bars, "1") + path(each, dots);
}

}  // namespace aerometry
