#pragma once
// The pieces that plots are drawn from: an axis scale, text and colours.

#include <aerometry/numeric/detail/message.hpp>
#include <aerometry/numeric/interval.hpp>

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::detail {

inline constexpr double figure_width = 860;
inline constexpr std::size_t plot_colours = 8;

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
[[nodiscard]] std::string_view series_colour(std::size_t index);

[[nodiscard]] inline std::string pixels(double x) { return format_number(std::round(10 * x) / 10); }

/// Text cut to so many characters, with an ellipsis.
[[nodiscard]] std::string shortened(std::string text, std::size_t characters);

[[nodiscard]] std::string svg_text(double x, double y, std::string_view content,
                                   std::string_view anchor, std::string_view extra = "");

[[nodiscard]] std::string svg_box(double x, double y, double width, double height,
                                  std::string_view style);

[[nodiscard]] std::string svg_figure(const std::string& title, double height,
                                     const std::string& body);

/// Maps data to pixels, with round ticks.
class axis_scale {
 public:
  /// `data` must be finite, and positive if logarithmic. `padded` leaves a margin around it.
  axis_scale(interval data, bool logarithmic, interval span, bool padded);

  /// Clamped to the axis.
  [[nodiscard]] double operator()(double x) const;

  [[nodiscard]] std::vector<double> ticks() const;

 private:
  [[nodiscard]] double warp(double x) const { return logarithmic_ ? std::log10(x) : x; }

  bool logarithmic_;
  interval span_;
  double low_;
  double high_;
};

/// The fewest digits, from six, that tell neighbouring ticks apart.
[[nodiscard]] int tick_digits(const std::vector<double>& ticks);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/svg.inl>
#endif
