#pragma once
// The bodies of tubing/line.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/line.hpp>

#include <cmath>

namespace aerometry {

AEROMETRY_INLINE diagnostic_list model_warnings(const pressure_line<double>& line,
                                                double max_frequency) {
  const auto& ambient = line.ambient;
  auto found = ambient.warnings();
  const double sound_speed = ambient.sound_speed();
  const double mean_free_path = detail::mean_free_path(ambient);
  detail::for_each_tube(line.tubes, [&](const tube<double>& each, const auto& place) {
    const auto& [length, radius, end] = each;
    const std::size_t j = place.number;
    const auto number = detail::message(detail::about(detail::text("tube ", j + 1)), j + 1);
    if (length < 10 * radius && !line.end_corrections &&
        each.inlet_correction + each.outlet_correction == 0) {
      found.add(detail::warning("short_tube", "Tube ", number, " is short and wide (",
                                length / radius,
                                " radii long, below 10): its end effects are not modelled."));
    }
    // 1.8412 is the first zero of J₁'.
    if (const double cross_mode = 1.8412 * sound_speed / (2 * pi * radius);
        max_frequency > cross_mode) {
      found.add(detail::warning("cross_mode", "Tube ", number, " has its first cross mode at ",
                                cross_mode, " Hz: above it the waves are no longer plane."));
    }
    if (const double knudsen = mean_free_path / (2 * radius); knudsen > 0.01) {
      found.add(detail::warning("rarefied", "The gas in tube ", number,
                                " is rarefied (Knudsen number ", knudsen,
                                ", above 0.01): slip at the wall is not modelled."));
    }
    if (4 * std::cbrt(end.size) * max_frequency > sound_speed) {
      found.add(detail::warning("wide_volume", "Volume ", number,
                                " is wider than a quarter wavelength at ", max_frequency,
                                " Hz: its pressure is not uniform."));
    }
  });
  return found;
}

}  // namespace aerometry
