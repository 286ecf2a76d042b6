#pragma once
// The job that measures a line's response against a reference sensor at the tap.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/response_plots.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/signal/response_estimate.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// The two channels for run_response, by name or number, and how their spectra are averaged.
struct response_options {
  std::string reference;                 ///< at the tap
  std::string channel;                   ///< through the line
  std::optional<std::size_t> segment{};  ///< samples; by default enough for the line's ringing
  double min_coherence = 0.5;            ///< frequencies below it are left out
};

/// What run_response finds.
struct response_result : job_result {
  named_response response;  ///< for run_fit, or for correct_options::response
  array_1d coherence;       ///< γ², at the response's frequencies
  std::size_t segment = 0;  ///< samples
};

/// Estimates the response from two channels of a record. load_response reads its table back.
[[nodiscard]] inline response_result run_response(const record& data,
                                                  const response_options& options,
                                                  const job_context& context = {}) {
  job_writer out("Response measured in " + data.source, context);
  detail::take_record(data, out);
  const auto& reference_unit = data.channels[data.index_of(options.reference)].unit;
  const auto& channel_unit = data.channels[data.index_of(options.channel)].unit;
  if (reference_unit != channel_unit) {
    out.warn({"The two channels have different units, so the amplitude is in '" + channel_unit +
              "' over '" + reference_unit + "'."});
  }
  auto [response, coherence, segment] =
      estimate_response(data[options.reference], data[options.channel], data.required_rate(),
                        {options.segment, options.min_coherence});
  out.warn(response.warnings);
  auto columns = streamed_table::of_columns(
      {{"frequency_hz", response.frequencies},
       {"amplitude", response.amplitude.values()},
       {"amplitude_u95", response.amplitude.limits().expanded},
       {"phase_deg", detail::in_degrees(response.phase.values())},
       {"phase_u95_deg", detail::in_degrees(response.phase.limits().expanded)},
       {"coherence", coherence}});
  const auto all = to_table(columns);
  table some{all.columns};
  for (std::size_t i = 0; i < all.rows.size(); i += all.rows.size() / 12 + 1) {
    some.add_row(all.rows[i]);
  }
  out.say(detail::text(some.rows.size(), " of the ", all.rows.size(),
                       " frequencies, from segments of ", segment, " samples:"));
  out.show(some);
  if (out.wants_plots()) {
    detail::response_plots().with_band("measured", response).add_to(out.page());
    out.page().add(plot("Coherence", {"Frequency [Hz]"}, {"Coherence γ²"})
                       .line("coherence", response.frequencies, coherence));
  }
  return {out.finish(std::move(columns)),
          {std::move(response), data.source},
          std::move(coherence),
          segment};
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
