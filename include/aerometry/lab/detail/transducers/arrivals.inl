#pragma once
// The bodies of lab/arrivals.hpp.

#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/arrivals.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>
#include <vector>

namespace aerometry::lab {

AEROMETRY_INLINE arrivals_result run_arrivals(const record& data,
                                              const arrivals_job_options& options,
                                              const job_context& context) {
  job_writer out("Shock arrivals in " + detail::short_name(data.source), context);
  detail::take_record(data, out);
  const std::size_t k =
      detail::chosen_channel(data, options.channel, "arrivals_job_options::channel");
  out.warn(detail::faults_in(data, k));
  const auto samples = row_of(data.samples, k);
  auto times = out.during("finding fronts", [&] {
    return detail::about_file(data.source, [&] {
      return arrival_times(samples, data.required_rate(), {.start_time = data.start_time});
    });
  });
  std::vector<named_quantity> results;
  std::vector<double> levels;
  for (const auto& time : times) {
    results.push_back({detail::text("arrival_time_", results.size() + 1), time, "s"});
    levels.push_back(samples[samples_between(data, time.value(), time.value()).first]);
  }
  out.show_results(results);
  if (out.wants_plots()) {
    out.page().add(plot("Arrivals", {"Time [s]"}, detail::axis_of(data.channels[k]))
                       .line("recorded", times_of(data), samples)
                       .line("arrivals", values_of(times), levels, stroke::points));
  }
  return {out.finish(results), std::move(times)};
}

}  // namespace aerometry::lab
