#pragma once
// The bodies of lab/tube.hpp.

#include <aerometry/lab/detail/lines/line_notes.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/lab/tube.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <utility>

namespace aerometry::lab::detail {

[[nodiscard]] inline array_1d part_of(const complex_array& values, bool real) {
  return tabulate(values.size(),
                  [&](std::size_t i) { return real ? values(i).real() : values(i).imag(); });
}

[[nodiscard]] inline std::vector<named_column> response_columns(
    const frequency_response& response, const std::optional<response_bands>& drawn) {
  const auto amplitude = response.amplitude.limits();
  const auto phase = response.phase.limits();
  std::vector<named_column> columns{{"frequency_hz", response.frequencies},
                                    {"real", part_of(response.values, true)},
                                    {"imag", part_of(response.values, false)},
                                    {"amplitude", response.amplitude.values()},
                                    {"amplitude_u95", amplitude.expanded},
                                    {"phase_deg", in_degrees(response.phase.values())},
                                    {"phase_u95_deg", in_degrees(phase.expanded)}};
  if (drawn) {
    columns.insert(columns.end(), {{"amplitude_mc_low", drawn->amplitude.low},
                                   {"amplitude_mc_high", drawn->amplitude.high},
                                   {"phase_mc_low_deg", in_degrees(drawn->phase.low)},
                                   {"phase_mc_high_deg", in_degrees(drawn->phase.high)}});
  }
  add_bias_and_precision(columns, amplitude, phase);
  return columns;
}

/// Its columns are computed when it is written, which it often never is.
[[nodiscard]] inline streamed_table response_table(const frequency_response& response,
                                                   const std::optional<response_bands>& drawn) {
  using findings = std::pair<frequency_response, std::optional<response_bands>>;
  const auto no_rows = response_columns({}, drawn ? std::optional(response_bands{}) : std::nullopt);
  return {
      streamed_table::of_columns(no_rows).columns(),
      [kept = std::make_shared<const findings>(response, drawn)](const auto& visit) {
        streamed_table::of_columns(response_columns(kept->first, kept->second)).for_each_row(visit);
      }};
}

[[nodiscard]] inline table response_summary(const frequency_response& response,
                                            const std::optional<response_bands>& drawn) {
  table summary{{"f [Hz]", "amplitude ± U95", "B", "P", "phase ± U95 [°]"}};
  if (drawn) {
    summary.columns.emplace_back("Monte Carlo amplitude");
  }
  for (std::size_t i = 0; i < response.size(); ++i) {
    const auto amplitude = response.amplitude[i];
    std::vector<cell> row{
        response.frequencies(i), summary_of(amplitude), round_to_digits(amplitude.bias_limit(), 2),
        round_to_digits(amplitude.precision_limit(), 2), summary_of(to_degrees(response.phase[i]))};
    if (drawn) {
      row.emplace_back(interval_text({drawn->amplitude.low(i), drawn->amplitude.high(i)}));
    }
    summary.add_row(row);
  }
  return summary;
}

inline void describe_features(const measured_line& line, double highest, job_writer& out) {
  constexpr std::size_t listed = 8;
  const auto peaks = resonances(line, highest, listed + 1);
  std::string list;
  for (std::size_t i = 0; i < std::min(peaks.size(), listed); ++i) {
    list += text(i > 0 ? ", " : "", format_number(peaks[i].amplitude, 3), " at ",
                 format_number(peaks[i].frequency, 5), " Hz");
  }
  out.say(peaks.empty()
              ? text("No resonance up to ", highest, " Hz.")
              : "Resonance peaks: " + list + (peaks.size() > listed ? ", and more." : "."));
  for (const auto& [frequency, amplitude] : notches(nominal(line), highest)) {
    out.say(text("A branch makes a notch of ", format_number(amplitude, 3), " at ",
                 format_number(frequency, 5), " Hz."));
  }
  const double searched = std::max(highest, 1e5);  // Hz, beyond the use of any pressure line
  const auto limit = amplitude_limit(line, usable_amplitude, searched);
  out.say(limit ? text("The amplitude falls to 0.4 at ", format_number(*limit, 5), " Hz.")
                : text("The amplitude stays above 0.4 up to ", searched, " Hz."));
}

inline void add_line_plots(const measured_line& line, const frequency_response& asked,
                           const std::optional<response_bands>& drawn, double highest,
                           job_writer& out) {
  const auto response = transfer_function(line, evenly_spaced(0, highest, plotted_frequencies));
  response_plots plots;
  plots.with_band("first order", response);
  if (drawn) {
    const auto style = asked.size() < 30 ? stroke::points : stroke::dashed;
    plots.amplitude.band("Monte Carlo, 95 %", asked.frequencies, drawn->amplitude.low,
                         drawn->amplitude.high, style);
    plots.phase.band("Monte Carlo, 95 %", asked.frequencies, in_degrees(drawn->phase.low),
                     in_degrees(drawn->phase.high), style);
  }
  plots.add_to(out.page());
  auto& page = out.page(report_part::budgets);
  auto of_phase = response.phase.contributions();
  for (auto& part : of_phase) {
    part.contribution = in_degrees(part.contribution);
  }
  page.add(contribution_plot(
      {"Contributions to U95 of the amplitude", {"Frequency [Hz]"}, {"Contribution to |H|", true}},
      response.frequencies, response.amplitude.contributions()));
  page.add(contribution_plot(
      {"Contributions to U95 of the phase", {"Frequency [Hz]"}, {"Contribution [°]", true}},
      response.frequencies, of_phase));
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE tube_result run_tube(const rig& setup, const tube_options& options,
                                      const job_context& context) {
  job_writer out("Transfer function of " + detail::short_name(setup.source), context, setup.inputs);
  out.use_units(setup.units);
  const auto simulation = out.monte_carlo(options.trials, options.seed);
  const auto line = setup.lines[setup.line_for(options.channel)].theory.value_or(measured_line());
  line.validate();
  detail::require_positive(options.max_frequency,
                           detail::option_named("tube_options::max_frequency"));
  detail::require(options.points >= 2, detail::option_named("tube_options::points"), " is ",
                  options.points, "; a grid needs at least 2");
  const bool on_grid = options.frequencies.empty();
  detail::require(
      (on_grid ? options.points : options.frequencies.size()) <= 20'000'000 / tube_count(line),
      "frequencies × tubes is over the limit of 20 million");
  auto response =
      transfer_function(line, on_grid ? evenly_spaced(0, options.max_frequency, options.points)
                                      : to_array(options.frequencies));
  const auto& frequencies = response.frequencies;
  const double highest = *std::max_element(frequencies.begin(), frequencies.end());
  out.warn(response.warnings);
  out.warn(out.during("checking linearity", [&] { return check_linearity(line, frequencies); })
               .warnings);

  const auto simulate = [&](const array_1d& at) {
    return simulation ? std::optional(monte_carlo(line, at, *simulation)) : std::nullopt;
  };
  auto drawn = simulate(frequencies);
  out.warn(drawn ? drawn->warnings : diagnostic_list{});

  const bool few = frequencies.size() <= 20;
  const auto shown =
      few ? response : transfer_function(line, evenly_spaced(highest / 5, highest, 5));
  out.show(detail::response_summary(shown, few ? drawn : simulate(shown.frequencies)),
           report_part::results);
  detail::describe_features(line, highest, out);
  detail::name_line_model(line, out);
  detail::tell_if_unmeasured(line, out);
  if (out.wants_plots() && highest > 0) {
    detail::add_line_plots(line, response, drawn, highest, out);
  }
  const auto limits = shown.amplitude.limits().expanded;
  const double budget_at = options.budget_at.value_or(shown.frequencies(
      static_cast<std::size_t>(std::max_element(limits.begin(), limits.end()) - limits.begin())));
  out.show(detail::text("Budget of the amplitude at ", budget_at, " Hz"),
           budget(transfer_function(line, {budget_at}).amplitude[0]));

  return {out.finish(detail::response_table(response, drawn)), std::move(response),
          std::move(drawn)};
}

AEROMETRY_INLINE job_result run_settling(const rig& setup, const pressure_step& step,
                                         const std::string& channel, const job_context& context) {
  job_writer out("Settling of " + detail::short_name(setup.source), context, setup.inputs);
  out.use_units(setup.units);
  const auto line = setup.lines[setup.line_for(channel)].theory.value_or(measured_line());
  const auto time = out.during("settling", [&] { return settling_time(line, step); });
  out.warn(warnings_of(time));
  out.warn(out.during("checking linearity", [&] { return check_settling(line, step); }).warnings);
  const std::vector<named_quantity> results{{"settling_time", time, "s"},
                                            {"lag_constant", lag_constant(line), "Pa s"}};
  out.show_results(results);
  out.say("A small step at a pressure p settles with a time constant of about lag_constant / p.");
  out.name_model("slow, laminar and isothermal flow in rigid tubes, with no leak");
  out.show("Budget of the settling time", budget(time), "s");
  return out.finish(results);
}

AEROMETRY_INLINE void write_mat(std::ostream& out, const tube_result& result) {
  auto columns = detail::response_columns(result.response, result.bands);
  std::vector<mat_variable> variables;
  variables.reserve(columns.size() + 2);
  for (auto& [name, values] : columns) {
    variables.push_back({name, detail::span_of(values)});
  }
  const auto bound = mccarthy_jones_uncertainty(result.response);
  std::array parts{detail::part_of(bound, true), detail::part_of(bound, false)};
  variables.push_back({"H", variables[1].real, variables[2].real});
  variables.push_back({"U_H_mccarthy_jones", detail::span_of(parts[0]), detail::span_of(parts[1])});
  write_mat(out, variables);
}

}  // namespace aerometry::lab
