#pragma once
// The bodies of shock_tube/friedlander.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/friedlander.hpp>
#include <aerometry/uncertainty/fit.hpp>

#include <vector>

namespace aerometry {

AEROMETRY_INLINE friedlander<measured<double>> fit_friedlander(const numbers& times,
                                                               const measured_numbers& pressures,
                                                               std::optional<double> duration) {
  detail::require(times.size() == pressures.size() && times.size() > 3,
                  "a Friedlander fit needs over 3 pressures, each with its time");
  const auto model = [duration]<class T>(const T& time, const std::vector<T>& p) {
    return friedlander<T>{p[0], duration ? T(*duration) : p[2], p[1]}.pressure(time);
  };
  std::vector guess{pressures.values()[0], 1.0, times[times.size() - 1]};
  guess.resize(duration ? 2 : 3);
  const auto p = fit_curve(model, times, pressures, guess, {.scale_by_scatter = true}).parameters;
  return {as_input("fit of the peak", p[0]),
          duration ? *duration : as_input("fit of the duration", p[2]),
          as_input("fit of the decay", p[1])};
}

}  // namespace aerometry
