#pragma once
// Estimates what straight panels miss of the load on a section, from the taps' own readings.
//
// Leaving a tap out changes the integrals by what the curvature there is worth over two panels.
// From that follows what it is worth over each: for equal panels a sixth, as the error of a
// trapezoid grows with the cube of its width. These parts are signed and linear in Cp, so with the
// same sources at every test point they cancel in a difference and add up in a slope, as the true
// error does. Two things escape them: a nose that turns within a panel or two, and the stretch
// behind the last taps.

#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/wind_tunnel/detail/panel.hpp>

#include <array>
#include <span>
#include <vector>

namespace aerometry::detail {

/// A tap on the closed contour, with its place among the readings.
struct contour_tap {
  station place;
  std::size_t reading = 0;
};

[[nodiscard]] inline double distance(const contour_tap& a, const contour_tap& b) {
  return std::hypot(b.place.x - a.place.x, b.place.z - a.place.z);
}

/// The contour without the second of two taps at one place.
[[nodiscard]] std::vector<contour_tap> distinct_taps(const std::vector<contour_tap>& all);

class tap_spacing {
 public:
  tap_spacing() = default;

  /// The taps are distinct, and run from the trailing edge over the upper side.
  tap_spacing(const std::vector<contour_tap>& taps, station centre);

  /// Corrections of 0 to cn, ca and cm, with their uncertainty.
  [[nodiscard]] std::array<measured<double>, 3> errors(std::span<const double> cp) const;

 private:
  static constexpr std::size_t local = 6;
  /// For the curvature and for the nose, then for the sum of the curvatures and for the tail.
  static constexpr std::size_t sources = 2 * local + 2;

  /// How sharply the nose turns at b, from 0 to 1. That much of the change of Cp along the panels
  /// beside it is doubtful.
  [[nodiscard]] static double nose_turn(const contour_tap& a, const contour_tap& b,
                                        const contour_tap& c);

  struct tap_part {
    std::array<std::size_t, 3> taps;  ///< the one before, itself and the next
    std::array<panel_load, 3> weights;
    panel_load nose;  ///< for each unit by which Cp rises to the next tap
  };

  std::vector<tap_part> parts_;
  std::size_t last_upper_ = 0;
  std::size_t last_lower_ = 0;
  panel_load tail_;
  identity first_source_ = 0;
  traits_ptr traits_ = share(source_traits{.label = "tap spacing"});
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/tap_spacing.inl>
#endif
