#pragma once

#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/io/detail/output/svg.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>
#include <array>

namespace aerometry::detail {

AEROMETRY_INLINE std::string_view series_colour(std::size_t index) {
  constexpr std::array<std::string_view, plot_colours> colours{
      "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#222222", "#999999"};
  return colours[index % colours.size()];
}

AEROMETRY_INLINE std::string shortened(std::string text, std::size_t characters) {
  if (display_width(text) <= characters) {
    return text;
  }
  std::size_t end = 0;
  while (display_width(std::string_view(text).substr(0, end + 1)) < characters) {
    ++end;
  }
  text.resize(end);
  return text + "…";
}

AEROMETRY_INLINE std::string svg_text(double x, double y, std::string_view content,
                                      std::string_view anchor, std::string_view extra) {
  return text("<text x=\"", pixels(x), "\" y=\"", pixels(y), "\" text-anchor=\"", anchor, '"',
              extra, '>', escape_html(content), "</text>\n");
}

AEROMETRY_INLINE std::string svg_box(double x, double y, double width, double height,
                                     std::string_view style) {
  return text("<rect x=\"", pixels(x), "\" y=\"", pixels(y), "\" width=\"", pixels(width),
              "\" height=\"", pixels(height), "\" ", style, "/>\n");
}

AEROMETRY_INLINE std::string svg_figure(const std::string& title, double height,
                                        const std::string& body) {
  return text(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 )", figure_width, ' ', height,
      "\" role=\"img\" font-family=\"sans-serif\" font-size=\"13\">\n<title>", escape_html(title),
      "</title>\n", svg_box(0, 0, figure_width, height, "fill=\"white\""),
      svg_text(figure_width / 2, 20, shortened(title, 90), "middle", " font-weight=\"bold\""), body,
      "</svg>\n");
}

AEROMETRY_INLINE axis_scale::axis_scale(interval data, bool logarithmic, interval span, bool padded)
    : logarithmic_(logarithmic), span_(span), low_(warp(data.low)), high_(warp(data.high)) {
  constexpr double max_decades = 8;
  if (logarithmic && padded) {
    low_ = std::max(low_, high_ - max_decades);
  }
  const double size = std::max(std::abs(low_), std::abs(high_));
  double margin = padded ? 0.04 * high_ - 0.04 * low_ : 0.0;
  if (high_ - low_ <= 1e-11 * size + 1e-300) {
    margin = size > 1e-290 && !logarithmic ? 0.05 * size : 1.0;
  }
  low_ -= margin;
  high_ += margin;
}

AEROMETRY_INLINE double axis_scale::operator()(double x) const {
  const double fraction = logarithmic_ && x <= 0 ? 0.0 : (warp(x) - low_) / (high_ - low_);
  return std::lerp(span_.low, span_.high, fraction > 0 ? std::min(fraction, 1.0) : 0.0);
}

AEROMETRY_INLINE std::vector<double> axis_scale::ticks() const {
  std::vector<double> found;
  if (logarithmic_ && high_ - low_ > 0.7) {
    const int stride = 1 + static_cast<int>((high_ - low_) / 10);
    for (auto decade = static_cast<int>(std::floor(low_)); decade <= high_; decade += stride) {
      for (const double factor : {1.0, 2.0, 5.0}) {
        const double place = decade + std::log10(factor);
        if ((factor == 1 || high_ - low_ < 3) && place >= low_ - 1e-9 && place <= high_ + 1e-9) {
          found.push_back(factor * std::pow(10.0, decade));
        }
      }
    }
    return found;
  }
  const double low = logarithmic_ ? std::pow(10.0, low_) : low_;
  const double high = logarithmic_ ? std::pow(10.0, high_) : high_;
  const double rough = high / 8 - low / 8;
  const double unit = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = unit * (rough > 5 * unit ? 10 : rough > 2 * unit ? 5 : 2);
  const double first = std::ceil(low / step - 1e-9);
  for (int i = 0; i < 12 && (first + i) * step <= high + 1e-9 * step; ++i) {
    found.push_back((first + i) * step);
  }
  return found;
}

AEROMETRY_INLINE int tick_digits(const std::vector<double>& ticks) {
  if (ticks.size() < 2) {
    return 6;
  }
  const double ratio = std::max(std::abs(ticks[0]), std::abs(ticks[1])) / (ticks[1] - ticks[0]);
  return std::clamp(static_cast<int>(std::log10(ratio + 1)) + 2, 6, 15);
}

}  // namespace aerometry::detail
