#pragma once
// The amplitude and phase of responses, as a pair of plots.

#include <aerometry/io/streamed_table.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/signal/frequency_response.hpp>

#include <string>

namespace aerometry::lab::detail {

[[nodiscard]] inline array_1d in_degrees(const numbers& radians) {
  return scaled(radians, to_degrees(1.0));
}

void add_bias_and_precision(std::vector<named_column>& columns, const uncertainty_limits& amplitude,
                            const uncertainty_limits& phase);

/// One for each column of pixels.
inline constexpr std::size_t plotted_frequencies = 730;

struct response_plots {
  plot amplitude{"Amplitude", {"Frequency [Hz]"}, {"Amplitude ratio |H|"}};
  plot phase{"Phase", {"Frequency [Hz]"}, {"Phase [°]"}};

  response_plots& with_band(const std::string& label, const frequency_response& response);

  response_plots& plain(const std::string& label, const frequency_response& response, stroke style);

  void add_to(report& page) const { page.add(amplitude).add(phase); }
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/report/response_plots.inl>
#endif
