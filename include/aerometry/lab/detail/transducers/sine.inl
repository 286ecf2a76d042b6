#pragma once
// The bodies of lab/sine.hpp.

#include <aerometry/lab/detail/job/responses.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/lab/sine.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab {

AEROMETRY_INLINE sine_result run_sine(const named_response& calibration,
                                      const job_context& context) {
  const auto rows = detail::measured_rows(calibration);
  job_writer out("Second-order fit of " + detail::short_name(calibration.source), context);
  detail::take_response(calibration, out);
  auto fit = out.during("fitting", [&] {
    return detail::about_file(calibration.source, [&] { return fit_second_order(rows); });
  });
  out.say(calibration.assumptions, report_part::inputs);
  out.warn(fit.warnings);
  auto results = detail::named_dynamics(fit.dynamics);
  results.push_back({"residual", fit.residual});
  out.show_results(results);
  out.name_model("a second-order system, fitted to the amplitudes and phases");
  if (out.wants_plots()) {
    detail::response_plots()
        .with_band("fitted",
                   response_of(fit.dynamics)
                       .evaluate(evenly_spaced(0, rows.frequencies(rows.size() - 1), 400)))
        .plain("measured", rows, stroke::points)
        .add_to(out.page());
    detail::add_response_residuals(rows,
                                   response_of(fit.dynamics).evaluate(rows.frequencies).values,
                                   true, out.page(report_part::details));
  }
  return {out.finish(results), std::move(fit)};
}

}  // namespace aerometry::lab
