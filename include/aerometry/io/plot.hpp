#pragma once
// Line plots as SVG. A series is thinned to its extremes in each pixel column, so a
// figure stays small for any length of data and loses no peak.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/output/svg.hpp>
#include <aerometry/numeric/array.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// The caption and scale of one axis of a plot. Its range follows the data.
struct axis {
  std::string label;  ///< with its unit, which may get a prefix: "Time [s]" is drawn in ms
  bool logarithmic = false;
};

/// How a series is drawn.
enum class stroke { solid, dashed, points };

/// A figure of lines and bands with a legend. It keeps a thinned copy of each series.
class plot {
 public:
  plot(std::string title, axis x, axis y)
      : title_(std::move(title)), x_(std::move(x)), y_(std::move(y)) {}

  /// Points that are not finite, or not positive on a logarithmic axis, are left out.
  plot& line(std::string label, const numbers& x, const numbers& y, stroke style = stroke::solid);

  /// A shaded band in the colour of the line before it, or a dashed pair of curves in a new one.
  plot& band(std::string label, const numbers& x, const numbers& low, const numbers& high,
             stroke style = stroke::solid);

  /// A line with the band y ± half_width.
  plot& line_with_band(const std::string& label, const numbers& x, const numbers& y,
                       const numbers& half_width);

  /// Points with bars of y ± half_height and, if given, x ± half_width. They are joined in the
  /// order given, as a polar must be, and are not thinned.
  plot& error_bars(std::string label, const numbers& x, const numbers& y,
                   const numbers& half_height, const numbers& half_width = {});

  /// A dashed line across the figure at each x, such as the times of events.
  plot& marks(std::string label, const numbers& x);

  /// The figure as an SVG element, for a file of its own or for a web page.
  [[nodiscard]] std::string svg() const;

 private:
  static constexpr double left = 96;
  static constexpr double right = 830;
  static constexpr double top = 34;
  static constexpr double bottom = 330;

  struct sample {
    double x;
    double low;
    double high;
    bool rises = false;  ///< whether the low comes first in its pixel column
    double reach = 0;    ///< of an error bar, to either side of x
  };
  struct series {
    std::string label;
    stroke style;
    std::size_t colour;
    std::vector<sample> samples;
    bool is_band;
    bool has_bars = false;
    bool is_marks = false;
  };

  [[nodiscard]] static bool is_shaded(const series& each) {
    return each.is_band && each.style == stroke::solid;
  }

  [[nodiscard]] std::vector<sample> thinned(const numbers& x, const numbers& low,
                                            const numbers& high, stroke style) const;

  [[nodiscard]] std::pair<interval, interval> extent() const;

  [[nodiscard]] std::string frame(const detail::axis_scale& across,
                                  const detail::axis_scale& up) const;

  [[nodiscard]] static std::string path(const series& each, const std::string& outline);

  [[nodiscard]] static std::string draw(const series& each, const detail::axis_scale& across,
                                        const detail::axis_scale& up);

  [[nodiscard]] static std::string draw_marks(const series& each, const detail::axis_scale& across,
                                              const detail::axis_scale& /*up*/);

  [[nodiscard]] static std::string draw_bars(const series& each, const detail::axis_scale& across,
                                             const detail::axis_scale& up);

  std::string title_;
  axis x_;
  axis y_;
  std::vector<series> series_;
  std::size_t next_colour_ = 0;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/plot.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
