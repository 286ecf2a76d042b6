#pragma once
// The bodies of lab/fit.hpp.

#include <aerometry/lab/detail/job/responses.hpp>
#include <aerometry/lab/detail/lines/line_notes.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/lab/fit.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

[[nodiscard]] inline free_dimension parse_free(const std::string& words, std::size_t tubes) {
  const auto& names = tube_dimension_names;
  for (std::size_t kind = 0; kind < names.size(); ++kind) {
    for (std::size_t j = 0; j < tubes; ++j) {
      if (words == text(names[kind], ':', j + 1) || (tubes == 1 && words == names[kind])) {
        return {static_cast<tube_dimension>(kind), j};
      }
    }
  }
  fail(option_named("fit_job_options::free", words),
       ": expected delay, or radius, length or volume, a colon, and a tube from 1 to ", tubes,
       "; a diameter is fitted as its radius");
}

inline void describe_model_error(const model_error& error, job_writer& out) {
  model_error::knot largest;
  for (const auto& each : error.knots()) {
    largest = {0, std::max(largest.amplitude, each.amplitude), std::max(largest.phase, each.phase)};
  }
  const auto limit = [](double standard) {
    return format_number(default_coverage_factor * standard, 2);
  };
  out.say(largest.amplitude + largest.phase == 0
              ? "The model meets the response within the points' uncertainties."
              : text("What the fit cannot explain is carried as the source \"model\": up to ±",
                     limit(100 * largest.amplitude), " % and ±", limit(to_degrees(largest.phase)),
                     "°."));
  if (error.gain_mismatch() > 0) {
    out.say(
        text("Either sensor may be the one whose gain is off, which is carried as the source "
             "\"gain mismatch\": ±",
             limit(100 * error.gain_mismatch()), " %."));
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE fit_job_result run_fit(const rig& setup, const named_response& given,
                                        const fit_job_options& options,
                                        const job_context& context) {
  job_writer out(
      "Fit of " + detail::short_name(setup.source) + " to " + detail::short_name(given.source),
      context, setup.inputs);
  out.use_units(setup.units);
  const std::size_t chosen = setup.line_for(options.channel);
  auto line = setup.lines[chosen].theory.value_or(measured_line());
  const auto of_run = line.ambient;
  line.ambient = setup.bench.value_or(line.ambient);
  detail::take_response(given, out);
  const auto response = detail::with_unit_reduced(detail::measured_rows(given));
  auto names = options.free;
  const bool fit_delay = std::erase(names, "delay") > 0;
  std::vector<free_dimension> free;
  free.reserve(names.size());
  for (const auto& words : names) {
    free.push_back(detail::parse_free(words, tube_count(line)));
    detail::require(std::ranges::count(names, words) == 1,
                    detail::option_named("fit_job_options::free"), " has ", words, " twice");
  }
  auto fit = out.during("fitting", [&] {
    return fit_dimensions(line, response, free,
                          {!options.amplitude_only, !options.fixed_gain, options.delay, fit_delay,
                           setup.transducer_gain});
  });
  out.say(given.assumptions, report_part::inputs);
  out.warn(fit.warnings);

  std::vector<named_quantity> results;
  for (std::size_t k = 0; k < free.size(); ++k) {
    results.push_back({detail::replaced(names[k], ":", "_"), fit.dimensions[k],
                       free[k].dimension == tube_dimension::volume ? "m3" : "m"});
  }
  for (std::size_t i = 0; i < free.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      results.push_back({detail::text("correlation_", results[j].name, '_', results[i].name),
                         correlation(fit.dimensions[i], fit.dimensions[j])});
    }
  }
  results.insert(results.end(), {{"residual_before", fit.residual_before},
                                 {"residual", fit.residual},
                                 {"gain", fit.gain, response.unit}});
  if (fit_delay) {
    results.push_back({"delay", fit.delay, "s"});
  }
  auto shown = results;
  for (std::size_t k = 0; k < free.size(); ++k) {
    for (const bool as_diameter : {free[k].dimension == tube_dimension::radius, false}) {
      const auto stated = setup.units.by_label.find(detail::label_of(design_choice{
          .dimension = free[k].dimension, .tube = free[k].tube, .as_diameter = as_diameter}));
      if (stated != setup.units.by_label.end()) {
        shown[k] = {results[k].name, results[k].quantity / stated->second.meaning.scale,
                    stated->second.spelling};
      }
    }
  }
  out.show_results(shown);
  detail::name_line_model(line, out);
  detail::describe_model_error(fit.line.unexplained, out);
  if (out.wants_plots()) {
    const auto grid =
        evenly_spaced(0, response.frequencies(response.size() - 1), detail::plotted_frequencies);
    detail::response_plots()
        .plain("measured", response, stroke::points)
        .with_band("fitted", transfer_function(fit.line, grid))
        .plain("as given", transfer_function(line, grid), stroke::dashed)
        .add_to(out.page());
    auto expected = transfer_function(fit.line, response.frequencies).values;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      expected(i) *=
          std::polar(fit.gain.value(), -2 * pi * response.frequencies(i) * fit.delay.value());
    }
    detail::add_response_residuals(response, expected, !options.amplitude_only,
                                   out.page(report_part::details));
  }
  auto fitted = setup;
  fitted.transducer_reads = given.channel_gain.value_or(setup.transducer_reads);
  if (setup.lines.size() > 1 && fitted.transducer_reads != setup.transducer_reads) {
    out.warn(detail::warning(
        "channel_gain_shared", "The rig has one transducer for all its lines, so the gain of ",
        fitted.transducer_reads, " that the response states now holds for every channel."));
  }
  fitted.lines[chosen] = {.theory = fit.line, .channels = setup.lines[chosen].channels};
  fitted.lines[chosen].theory->ambient = of_run;
  fitted.inputs = {{"input", "as given"},
                   {{"rig", setup.source + ", fitted to " + response.source}}};
  return {out.finish(results), std::move(fitted), std::move(fit)};
}

}  // namespace aerometry::lab
