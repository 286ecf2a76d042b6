#pragma once
// The gas just outside a tube's end moves with that inside. It matters in short tubes and pinholes.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/tubing/transfer_function.hpp>

#include <string>

namespace aerometry {

/// The line with the usual correction at each end that opens into something wider: 0.822 radii in a
/// wall, and less at a step in the bore. Each gets a bias of 0.1 radii, or of 0.25 if the tube's
/// shear number is below 5 at the first resonance. An end that has a correction of its own gets no
/// bias. `prefix` starts the labels.
[[nodiscard]] inline measured_line with_end_corrections(measured_line line,
                                                        const std::string& prefix = "") {
  line.end_corrections = true;
  const auto plain = nominal(line);
  const auto& gas = plain.ambient;
  const auto peaks = resonances(plain, gas.sound_speed() / detail::whole_length(plain), 1);
  const double omega = peaks.empty() ? 0 : 2 * pi * peaks[0].frequency;
  detail::for_each_tube(line.tubes, [&](tube<measured<double>>& each, const auto& place) {
    const double shear = each.radius.value() * std::sqrt(gas.density() * omega / gas.viscosity());
    const auto add_error = [&](measured<double>& own, const measured<double>& whole,
                               const char* name) {
      if (own == 0 && own.standard_uncertainty() == 0 && whole > 0) {
        own = measure(detail::text(prefix, "tube ", place.number + 1, name), 0.0,
                      bias(shear < 5 ? 0.25 : 0.1));
      }
    };
    const auto wholes = detail::end_corrections_of(each, place, true);
    add_error(each.inlet_correction, wholes[0], " inlet_correction");
    add_error(each.outlet_correction, wholes[1], " outlet_correction");
  });
  return line;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
