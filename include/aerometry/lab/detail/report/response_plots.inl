#pragma once

#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void add_bias_and_precision(std::vector<named_column>& columns,
                                             const uncertainty_limits& amplitude,
                                             const uncertainty_limits& phase) {
  columns.insert(columns.end(), {{"amplitude_bias", amplitude.bias},
                                 {"amplitude_precision", amplitude.precision},
                                 {"phase_bias_deg", in_degrees(phase.bias)},
                                 {"phase_precision_deg", in_degrees(phase.precision)}});
}

AEROMETRY_INLINE response_plots& response_plots::with_band(const std::string& label,
                                                           const frequency_response& response) {
  amplitude.line_with_band(label, response.frequencies, response.amplitude.values(),
                           response.amplitude.limits().expanded);
  phase.line_with_band(label, response.frequencies, in_degrees(response.phase.values()),
                       in_degrees(response.phase.limits().expanded));
  return *this;
}

AEROMETRY_INLINE response_plots& response_plots::plain(const std::string& label,
                                                       const frequency_response& response,
                                                       stroke style) {
  amplitude.line(label, response.frequencies, response.amplitude.values(), style);
  phase.line(label, response.frequencies, in_degrees(response.phase.values()), style);
  return *this;
}

}  // namespace aerometry::lab::detail
