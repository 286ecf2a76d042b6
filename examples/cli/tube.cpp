// aerometry tube

#include "files.hpp"
#include "response_plots.hpp"
#include "rig.hpp"

#include <aerometry/tubing/features.hpp>
#include <aerometry/tubing/validity.hpp>

namespace cli {
namespace {

using column_list = std::vector<std::pair<std::string, am::array_1d>>;

am::array_1d part_of(const am::complex_array& values, bool real) {
  return am::tabulate(values.size(),
                      [&](std::size_t i) { return real ? values(i).real() : values(i).imag(); });
}

column_list columns_of(const am::frequency_response& response,
                       const std::optional<am::response_bands>& drawn) {
  const auto amplitude = response.amplitude.limits();
  const auto phase = response.phase.limits();
  column_list columns{{"frequency_hz", response.frequencies},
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
  columns.insert(columns.end(), {{"amplitude_bias", amplitude.bias},
                                 {"amplitude_precision", amplitude.precision},
                                 {"phase_bias_deg", in_degrees(phase.bias)},
                                 {"phase_precision_deg", in_degrees(phase.precision)}});
  return columns;
}

am::table summary_table(const am::frequency_response& response,
                        const std::optional<am::response_bands>& drawn) {
  am::table summary{{"f [Hz]", "amplitude ± U95", "B", "P", "phase ± U95 [°]"}};
  if (drawn) {
    summary.columns.emplace_back("Monte Carlo amplitude");
  }
  for (std::size_t i = 0; i < response.size(); ++i) {
    const auto amplitude = response.amplitude[i];
    std::vector<am::cell> row{response.frequencies(i), am::to_string(amplitude),
                              am::round_to_digits(amplitude.bias_limit(), 2),
                              am::round_to_digits(amplitude.precision_limit(), 2),
                              am::to_string(am::to_degrees(response.phase[i]))};
    if (drawn) {
      row.emplace_back(am::format_number(drawn->amplitude.low(i), 3) + " to " +
                       am::format_number(drawn->amplitude.high(i), 3));
    }
    summary.add_row(row);
  }
  return summary;
}

void describe_features(const am::measured_line& line, double highest, output& out) {
  constexpr std::size_t listed = 8;
  const auto peaks = am::resonances(line, highest, listed + 1);
  std::string list;
  for (std::size_t i = 0; i < std::min(peaks.size(), listed); ++i) {
    list += text(i > 0 ? ", " : "", am::format_number(peaks[i].amplitude, 3), " at ",
                 am::format_number(peaks[i].frequency, 5), " Hz");
  }
  out.say(peaks.empty()
              ? text("No resonance up to ", highest, " Hz.")
              : "Resonance peaks: " + list + (peaks.size() > listed ? ", and more." : "."));
  const double searched = std::max(highest, 1e5);
  const auto limit = am::amplitude_limit(line, am::usable_amplitude, searched);
  out.say(limit ? text("The amplitude falls to 0.4 at ", am::format_number(*limit, 5), " Hz.")
                : text("The amplitude stays above 0.4 up to ", searched, " Hz."));
}

void add_plots(const am::measured_line& line, const am::frequency_response& asked,
               const std::optional<am::response_bands>& drawn, double highest, am::report& page) {
  const auto response = am::transfer_function(line, am::evenly_spaced(0, highest, 730));
  response_plots plots;
  plots.with_band("first order", response);
  if (drawn) {
    const auto style = asked.size() < 30 ? am::stroke::points : am::stroke::dashed;
    plots.amplitude.band("Monte Carlo, 95 %", asked.frequencies, drawn->amplitude.low,
                         drawn->amplitude.high, style);
    plots.phase.band("Monte Carlo, 95 %", asked.frequencies, in_degrees(drawn->phase.low),
                     in_degrees(drawn->phase.high), style);
  }
  plots.add_to(page);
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

void save_mat(const std::string& path, const am::frequency_response& response,
              const column_list& columns, output& out) {
  const auto span = [](const am::array_1d& values) {
    return std::span(values.data(), values.size());
  };
  std::vector<mat_variable> variables;
  for (const auto& [name, values] : columns) {
    variables.push_back({name, span(values)});
  }
  const auto bound = am::mccarthy_jones_uncertainty(response);
  const std::array parts{part_of(bound, true), part_of(bound, false)};
  variables.push_back({"H", span(columns[1].second), span(columns[2].second)});
  variables.push_back({"U_H_mccarthy_jones", span(parts[0]), span(parts[1])});
  write_mat(out.stage(path), variables);
}

}  // namespace

void run_tube(const common_arguments& common, const tube_arguments& arguments) {
  output out(common, "Transfer function of " + common.settings);
  const rig setup(common.settings, out);
  const auto& line = setup.only_line();
  am::detail::require_positive(arguments.max_frequency, "--max-frequency");
  const auto frequencies = arguments.frequencies.empty()
                               ? am::evenly_spaced(0, arguments.max_frequency, arguments.points)
                               : am::to_array(arguments.frequencies);
  am::detail::require(frequencies.size() * line.tubes.size() <= 20'000'000,
                      "frequencies × tubes is over the limit of 20 million");
  const auto response = am::transfer_function(line, frequencies);
  const double highest = *std::max_element(frequencies.begin(), frequencies.end());
  out.warn(response.warnings);
  out.warn(am::check_linearity(line, frequencies).warnings);

  const auto simulate = [&](const am::array_1d& at) -> std::optional<am::response_bands> {
    if (!arguments.trials) {
      return std::nullopt;
    }
    return am::monte_carlo(line, at,
                           {.trials = *arguments.trials,
                            .seed = arguments.seed,
                            .threads = common.threads,
                            .progress = output::progress("Monte Carlo")});
  };
  const auto drawn = simulate(frequencies);
  out.warn(drawn ? drawn->warnings : am::warning_list{});

  const bool few = frequencies.size() <= 20;
  const auto shown =
      few ? response : am::transfer_function(line, am::evenly_spaced(highest / 5, highest, 5));
  out.show(summary_table(shown, few ? drawn : simulate(shown.frequencies)));
  describe_features(line, highest, out);
  if (out.wants_report() && highest > 0) {
    add_plots(line, response, drawn, highest, out.page());
  }
  const auto limits = shown.amplitude.limits().expanded;
  const double budget_at = arguments.budget_at.value_or(shown.frequencies(
      static_cast<std::size_t>(std::max_element(limits.begin(), limits.end()) - limits.begin())));
  out.show(text("Budget of the amplitude at ", budget_at, " Hz"),
           am::budget(am::transfer_function(line, {budget_at}).amplitude[0]));

  const auto columns = columns_of(response, drawn);
  if (!arguments.mat.empty()) {
    save_mat(arguments.mat, response, columns, out);
  }
  out.finish(column_table(columns));
}

}  // namespace cli
