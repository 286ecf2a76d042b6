#pragma once
// The pieces that plots are drawn from: an axis scale, text and colours.

#include <aerometry/io/detail/output/escape.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

inline constexpr double figure_width = 860;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
[[nodiscard]] inline std::string_view series_colour(std::size_t index) {
  constexpr std::array<std::string_view, 8> colours{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                                                    "#e69f00", "#56b4e9", "#222222", "#999999"};
  return colours[index % colours.size()];
}

[[nodiscard]] inline std::string pixels(double x) { return format_number(std::round(10 * x) / 10); }

/// Text cut to so many characters, with an ellipsis.
[[nodiscard]] inline std::string shortened(std::string text, std::size_t characters) {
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

[[nodiscard]] inline std::string svg_text(double x, double y, std::string_view content,
                                          std::string_view anchor, std::string_view extra = "") {
  return text("<text x=\"", pixels(x), "\" y=\"", pixels(y), "\" text-anchor=\"", anchor, '"',
              extra, '>', escape_html(content), "</text>\n");
}

[[nodiscard]] inline std::string svg_box(double x, double y, double width, double height,
                                         std::string_view style) {
  return text("<rect x=\"", pixels(x), "\" y=\"", pixels(y), "\" width=\"", pixels(width),
              "\" height=\"", pixels(height), "\" ", style, "/>\n");
}

[[nodiscard]] inline std::string svg_figure(const std::string& title, double height,
                                            const std::string& body) {
  return text(
      R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 )", figure_width, ' ', height,
      "\" role=\"img\" font-family=\"sans-serif\" font-size=\"13\">\n<title>", escape_html(title),
      "</title>\n", svg_box(0, 0, figure_width, height, "fill=\"white\""),
      svg_text(figure_width / 2, 20, shortened(title, 90), "middle", " font-weight=\"bold\""), body,
      "</svg>\n");
}

/// Maps data to pixels, with round ticks.
class axis_scale {
 public:
  /// `data` must be finite, and positive if logarithmic. `padded` leaves a margin around it.
  axis_scale(interval data, bool logarithmic, interval span, bool padded)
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

  /// Clamped to the axis.
  [[nodiscard]] double operator()(double x) const {
    const double fraction = logarithmic_ && x <= 0 ? 0.0 : (warp(x) - low_) / (high_ - low_);
    return std::lerp(span_.low, span_.high, fraction > 0 ? std::min(fraction, 1.0) : 0.0);
  }

  [[nodiscard]] std::vector<double> ticks() const {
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

 private:
  [[nodiscard]] double warp(double x) const { return logarithmic_ ? std::log10(x) : x; }

  bool logarithmic_;
  interval span_;
  double low_;
  double high_;
};

/// The fewest digits, from six, that tell neighbouring ticks apart.
[[nodiscard]] inline int tick_digits(const std::vector<double>& ticks) {
  if (ticks.size() < 2) {
    return 6;
  }
  const double ratio = std::max(std::abs(ticks[0]), std::abs(ticks[1])) / (ticks[1] - ticks[0]);
  return std::clamp(static_cast<int>(std::log10(ratio + 1)) + 2, 6, 15);
}

}  // namespace aerometry::detail
