#pragma once
// The bodies of lab/response.hpp.

#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/lab/response.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::vector<named_column> response_columns(const frequency_response& response,
                                                                const numbers& coherence) {
  std::vector<named_column> columns{
      {"frequency_hz", response.frequencies},
      {"amplitude", response.amplitude.values()},
      {"amplitude_u95", response.amplitude.expanded_uncertainties()},
      {"phase_deg", in_degrees(response.phase.values())},
      {"phase_u95_deg", in_degrees(response.phase.expanded_uncertainties())}};
  if (!coherence.empty()) {
    columns.push_back({"coherence", to_array(coherence)});
  }
  return columns;
}

AEROMETRY_INLINE job_result finish_response_table(const frequency_response& response,
                                                  const numbers& coherence, job_writer& out) {
  auto columns = response_columns(response, coherence);
  add_bias_and_precision(columns, response.amplitude.limits(), response.phase.limits());
  auto result = out.finish(streamed_table::of_columns(std::move(columns)));
  result.provenance.insert(result.provenance.begin() + 1,
                           text(response_version_note, response_table_version));
  return result;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE response_result run_response(const record& data, const response_options& options,
                                              const job_context& context) {
  job_writer out("Response measured in " + detail::short_name(data.source), context);
  detail::take_record(data, out);
  detail::require(data.index_of(options.reference) != data.index_of(options.channel),
                  detail::option_named("response_options::channel"),
                  " is the reference itself; name the channel that is recorded through the line");
  const auto& reference_unit = data.channels[data.index_of(options.reference)].unit;
  const auto& channel_unit = data.channels[data.index_of(options.channel)].unit;
  if (reference_unit != channel_unit) {
    out.warn(detail::warning("units_differ",
                             "The two channels have different units, so the amplitude is in '",
                             channel_unit, "' over '", reference_unit, "'."));
  }
  for (const auto& name : {options.reference, options.channel}) {
    out.warn(detail::faults_in(data, data.index_of(name)));
  }
  auto [response, coherence, segment] = out.during("averaging spectra", [&] {
    return estimate_response(data[options.reference], data[options.channel], data.required_rate(),
                             {options.segment, options.min_coherence, options.reference_gain,
                              options.channel_gain, options.delay});
  });
  out.warn(response.warnings);
  const auto all =
      to_table(streamed_table::of_columns(detail::response_columns(response, coherence)));
  table some{all.columns};
  for (std::size_t i = 0; i < all.rows.size(); i += all.rows.size() / 12 + 1) {
    some.add_row(all.rows[i]);
  }
  out.say(detail::text(some.rows.size(), " of the ", all.rows.size(),
                       " frequencies, from segments of ", segment, " samples:"));
  out.show(some);
  out.name_model("a linear line, with H from the cross-spectrum of Hann-windowed segments");
  if (out.wants_plots()) {
    detail::response_plots().with_band("measured", response).add_to(out.page());
    out.page().add(plot("Coherence", {"Frequency [Hz]"}, {"Coherence γ²"})
                       .line("coherence", response.frequencies, coherence));
  }
  auto result = detail::finish_response_table(response, coherence, out);
  const auto unit = reference_unit == channel_unit || reference_unit.empty() || channel_unit.empty()
                        ? ""
                        : channel_unit + "/" + reference_unit;
  if (!unit.empty()) {
    result.provenance.insert(result.provenance.begin() + 2,
                             detail::text(detail::response_unit_note, unit));
  }
  named_response named(std::move(response), data.source, unit);
  named.from_two_sensors = true;
  const auto is_stated = [](const measured<double>& gain) {
    return gain != 1 || gain.standard_uncertainty() > 0;
  };
  if (is_stated(options.reference_gain) || is_stated(options.channel_gain)) {
    named.channel_gain = options.channel_gain.value();
    result.provenance.insert(
        result.provenance.begin() + 2,
        detail::text(detail::response_gain_note, format_exact(options.channel_gain.value())));
  }
  return {std::move(result), std::move(named), std::move(coherence), segment};
}

}  // namespace aerometry::lab
