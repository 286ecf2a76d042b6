#pragma once
// The amplitude and phase of responses, as a pair of plots.

#include "output.hpp"

#include <aerometry/signal/frequency_response.hpp>

namespace cli {

struct response_plots {
  am::plot amplitude{"Amplitude", {"Frequency [Hz]"}, {"Amplitude ratio |H|"}};
  am::plot phase{"Phase", {"Frequency [Hz]"}, {"Phase [°]"}};

  response_plots& with_band(const std::string& label, const am::frequency_response& response) {
    amplitude.line_with_band(label, response.frequencies, response.amplitude.values(),
                             response.amplitude.limits().expanded);
    phase.line_with_band(label, response.frequencies, in_degrees(response.phase.values()),
                         in_degrees(response.phase.limits().expanded));
    return *this;
  }

  response_plots& plain(const std::string& label, const am::frequency_response& response,
                        am::stroke style) {
    amplitude.line(label, response.frequencies, response.amplitude.values(), style);
    phase.line(label, response.frequencies, in_degrees(response.phase.values()), style);
    return *this;
  }

  void add_to(am::report& page) const { page.add(amplitude).add(phase); }
};

}  // namespace cli
