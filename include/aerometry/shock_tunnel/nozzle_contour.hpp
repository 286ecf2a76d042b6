#pragma once
// The shape of a nozzle from its throat on. Only finite-rate chemistry depends on it.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/units.hpp>

#include <limits>
#include <vector>

namespace aerometry {

/// A cone that widens from the throat without end. The defaults are an assumption for T4, whose
/// contour Mee does not give.
struct conical_nozzle {
  double throat_diameter = 0.025;     ///< m
  double half_angle = 14 * pi / 180;  ///< rad
};

/// One station of a tabulated nozzle.
struct contour_point {
  double position = 0;  ///< m, along the axis
  double diameter = 0;  ///< m
};

/// The diverging part of a nozzle, as a chain of cones. The constructors throw input_error unless
/// it widens all the way.
class nozzle_contour {
 public:
  /// A conical piece of the nozzle.
  struct segment {
    double end;         ///< ln of the area ratio at which it ends
    double wall_slope;  ///< d(radius)/dx
  };

  nozzle_contour(const conical_nozzle& cone = {})
      : throat_radius_(cone.throat_diameter / 2),
        segments_{{std::numeric_limits<double>::infinity(), std::tan(cone.half_angle)}} {
    detail::require_positive(cone.throat_diameter, "the throat diameter");
    detail::require(cone.half_angle > 0 && cone.half_angle < pi / 2, "the nozzle's half-angle is ",
                    to_degrees(cone.half_angle), "°; it must lie between 0 and 90°");
  }

  /// Straight between the points, of which the first is the throat.
  explicit nozzle_contour(const std::vector<contour_point>& points)
      : throat_radius_(points.empty() ? 0 : points[0].diameter / 2) {
    detail::require(points.size() >= 2 && points.size() <= 10'000, "the contour has ",
                    points.size(), " points; it needs 2 to 10000");
    detail::require_positive(points[0].diameter, "the throat diameter");
    for (std::size_t i = 1; i < points.size(); ++i) {
      const double run = points[i].position - points[i - 1].position;
      const double rise = (points[i].diameter - points[i - 1].diameter) / 2;
      detail::require(run > 0 && rise > 0 && std::isfinite(run + rise), "point ", i + 1,
                      " of the contour must lie beyond the one before and be wider");
      segments_.push_back({2 * std::log(points[i].diameter / points[0].diameter), rise / run});
    }
  }

  /// m.
  [[nodiscard]] double throat_radius() const { return throat_radius_; }
  /// The pieces from the throat on. That of a conical_nozzle ends at infinity.
  [[nodiscard]] const std::vector<segment>& segments() const { return segments_; }

 private:
  double throat_radius_;
  std::vector<segment> segments_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
