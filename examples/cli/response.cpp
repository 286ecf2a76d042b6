// aerometry response, and aerometry fit

#include "files.hpp"
#include "response_plots.hpp"
#include "rig.hpp"

#include <aerometry/signal/response_estimate.hpp>
#include <aerometry/tubing/dimension_fit.hpp>

namespace cli {
namespace {

am::free_dimension parse_free(const std::string& words, std::size_t tubes) {
  constexpr std::array names{"radius", "length", "volume"};
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    for (std::size_t j = 0; j < tubes; ++j) {
      if (words == text(names[kind], ':', j + 1) || (tubes == 1 && words == names[kind])) {
        return {static_cast<am::tube_dimension>(kind), j};
      }
    }
  }
  am::detail::fail("--free ", words,
                   ": expected radius, length or volume, a colon, and a tube from 1 to ", tubes);
}

}  // namespace

void run_response(const common_arguments& common, const response_arguments& arguments) {
  output out(common, "Response measured in " + common.record);
  const auto data = load_record(common.record, common.reading, out);
  const auto& reference_unit = data.channels[data.index_of(arguments.reference)].unit;
  const auto& channel_unit = data.channels[data.index_of(arguments.channel)].unit;
  if (reference_unit != channel_unit) {
    out.warn({"The two channels have different units, so the amplitude is in '" + channel_unit +
              "' over '" + reference_unit + "'."});
  }
  const auto [response, coherence, segment] =
      am::estimate_response(data[arguments.reference], data[arguments.channel],
                            data.required_rate(), {arguments.segment, arguments.min_coherence});
  out.warn(response.warnings);
  const auto table = column_table({{"frequency_hz", response.frequencies},
                                   {"amplitude", response.amplitude.values()},
                                   {"amplitude_u95", response.amplitude.limits().expanded},
                                   {"phase_deg", in_degrees(response.phase.values())},
                                   {"phase_u95_deg", in_degrees(response.phase.limits().expanded)},
                                   {"coherence", coherence}});
  am::table some{table.columns};
  for (std::size_t i = 0; i < table.rows.size(); i += table.rows.size() / 12 + 1) {
    some.add_row(table.rows[i]);
  }
  out.say(text(some.rows.size(), " of the ", table.rows.size(), " frequencies, from segments of ",
               segment, " samples:"));
  out.show(some);
  response_plots().with_band("measured", response).add_to(out.page());
  out.page().add(am::plot("Coherence", {"Frequency [Hz]"}, {"Coherence γ²"})
                     .line("coherence", response.frequencies, coherence));
  out.finish(table);
}

void run_fit(const common_arguments& common, const fit_arguments& arguments) {
  output out(common, "Fit of " + common.settings + " to " + common.record);
  const rig setup(common.settings, out);
  const auto& line = setup.only_line();
  const auto measured = load_response(common.record, common.reading, out);
  std::vector<am::free_dimension> free;
  free.reserve(arguments.free.size());
  for (const auto& words : arguments.free) {
    free.push_back(parse_free(words, line.tubes.size()));
  }
  const auto fit =
      am::fit_dimensions(line, measured, free, {.use_phase = !arguments.amplitude_only});
  out.warn(fit.warnings);

  std::vector<am::named_quantity> results;
  for (std::size_t k = 0; k < free.size(); ++k) {
    results.push_back({am::detail::replaced(arguments.free[k], ":", "_"), fit.dimensions[k],
                       free[k].dimension == am::tube_dimension::volume ? "m3" : "m"});
  }
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      results.push_back({text("correlation_", results[j].name, '_', results[i].name),
                         am::correlation(fit.dimensions[i], fit.dimensions[j])});
    }
  }
  results.insert(results.end(),
                 {{"residual_before", fit.residual_before}, {"residual", fit.residual}});
  out.show(readable_table(results));
  const auto grid = am::evenly_spaced(0, measured.frequencies(measured.size() - 1), 730);
  response_plots()
      .with_band("fitted", am::transfer_function(fit.line, grid))
      .plain("as given", am::transfer_function(line, grid), am::stroke::dashed)
      .plain("measured", measured, am::stroke::points)
      .add_to(out.page());
  if (!arguments.save.empty()) {
    out.stage(arguments.save).stream() << "# " << am::single_line(common.command_line) << "\n\n"
                                       << rig_toml(fit.line, setup);
  }
  out.finish(quantity_table(results));
}

}  // namespace cli
