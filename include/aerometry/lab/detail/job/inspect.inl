#pragma once
// The bodies of lab/inspect.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/inspect.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

/// The values at which `samples` has a number. `store` holds them if that is not everywhere.
[[nodiscard]] inline std::span<const double> without_gaps(std::span<const double> values,
                                                          std::span<const double> samples,
                                                          std::vector<double>& store) {
  if (std::ranges::none_of(samples, [](double x) { return std::isnan(x); })) {
    return values;
  }
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (!std::isnan(samples[i])) {
      store.push_back(values[i]);
    }
  }
  return store;
}

/// Tells where the times come from, and what is not a channel.
inline void show_rest_of(const record& data, job_writer& out) {
  if (!data.time_base.empty()) {
    const bool points = !data.rate && data.irregularity.empty() && data.irregular_times.size() > 0;
    out.say(points ? text("The rows are test points, at the clock times in '", data.time_base, "'.")
                   : text("The time base is '", data.time_base, "'."));
  }
  constexpr std::size_t most_listed = 200;
  table others{{"left out", "because it is"}};
  for (std::size_t i = 0; i < std::min(data.left_out.size(), most_listed); ++i) {
    others.add_row({data.left_out[i].name, data.left_out[i].reason});
  }
  if (data.left_out.size() > most_listed) {
    others.add_row({text(data.left_out.size() - most_listed, " more"), ""});
  }
  if (!others.rows.empty()) {
    out.show(others);
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE job_result run_inspect_results(const saved_results& saved,
                                                const job_context& context) {
  constexpr std::size_t most_budgets = 16;
  job_writer out("Results in " + saved.source, context);
  out.show(readable_table(saved.quantities));
  for (const auto& each :
       std::span(saved.quantities).first(std::min(saved.quantities.size(), most_budgets))) {
    out.show("Budget of " + each.name, budget(each.quantity), each.unit);
  }
  return out.finish(saved.quantities);
}

AEROMETRY_INLINE inspect_result run_inspect(const record& data, const job_context& context) {
  job_writer out("Contents of " + detail::short_name(data.source), context);
  detail::take_record(data, out);
  detail::screen_all(data, context.threads, out);
  std::vector<signal_level> levels;
  std::vector<std::string> gapped;
  table channels{{"channel", "unit", "samples", "rate_hz", "first", "last", "mean", "rms"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    std::vector<double> filled;
    const auto samples =
        detail::without_gaps(row_of(data.samples, k), row_of(data.samples, k), filled);
    if (samples.size() < data.length()) {
      gapped.push_back(data.channels[k].name);
    }
    if (samples.empty()) {
      levels.emplace_back();
      channels.add_row({data.channels[k].name, data.channels[k].unit, 0.0, "", "", "", "", ""});
      continue;
    }
    const auto [mean, rms] = levels.emplace_back(level_of(samples));
    channels.add_row({data.channels[k].name, data.channels[k].unit,
                      static_cast<double>(samples.size()), data.rate ? cell(*data.rate) : cell(),
                      samples.front(), samples.back(), mean, rms});
  }
  if (!gapped.empty()) {
    out.warn(detail::warning(
        "cells_missing", detail::file_place(data.source), ": some cells are missing in ",
        detail::listed(gapped, 8), "; a job that uses those needs ",
        detail::option_named("read_options::missing"), ", or leaves out their rows."));
  }
  out.show(channels);
  detail::show_rest_of(data, out);

  constexpr std::size_t most_plotted = 16;
  if (out.wants_plots()) {
    const auto x = data.rate ? times_of(data)
                   : data.irregular_times.size() > 0
                       ? data.irregular_times
                       : evenly_spaced(1, static_cast<double>(data.length()), data.length());
    const axis across{data.rate || data.irregular_times.size() > 0 ? "Time [s]" : "Row"};
    for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted); ++k) {
      const auto& name = data.channels[k].name;
      const auto y = row_of(data.samples, k);
      std::array<std::vector<double>, 2> filled;
      out.page().add(plot(name, across, detail::axis_of(data.channels[k]))
                         .line(name, detail::without_gaps({x.data(), x.size()}, y, filled[0]),
                               detail::without_gaps(y, y, filled[1])));
    }
  }
  inspect_result result{out.finish(streamed_table(std::move(channels))), std::move(levels)};
  for (const auto& [name, reason] : data.left_out) {
    result.provenance.push_back(detail::text("left out: ", name, ", which is ", reason));
  }
  return result;
}

}  // namespace aerometry::lab
