#pragma once
// The bodies of lab/inspect.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/inspect.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

/// Of the numbers in a channel, without its gaps.
struct channel_contents : running_level {
  double first = 0;
  double last = 0;

  explicit channel_contents(const sample_source& samples) {
    std::vector<double> filled;
    samples.for_each_block([&](std::size_t /*first*/, std::span<const double> block) {
      if (!all_finite(block)) {
        filled.assign(block.begin(), block.end());
        std::erase_if(filled, [](double x) { return std::isnan(x); });
        block = filled;
      }
      if (!block.empty()) {
        first = count == 0 ? block.front() : first;
        last = block.back();
        add(block);
      }
    });
  }
};

/// The lowest and the highest of each of some thousand stretches, in their order. A plot shows no
/// more.
[[nodiscard]] inline plot outline_of(const record& data, std::size_t k, const axis& across) {
  constexpr std::size_t stretches = 4000;
  std::vector<double> x;
  std::vector<double> y;
  const auto add_stretch = [&](std::size_t first, std::span<const double> samples) {
    std::vector<std::size_t> places;  // of the lowest and the highest
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (!std::isnan(samples[i])) {
        places.resize(2, i);
        places[0] = samples[i] < samples[places[0]] ? i : places[0];
        places[1] = samples[i] > samples[places[1]] ? i : places[1];
      }
    }
    std::ranges::sort(places);
    places.erase(std::unique(places.begin(), places.end()), places.end());
    for (const std::size_t i : places) {
      const auto row = static_cast<double>(first + i);
      x.push_back(data.rate                         ? data.start_time + row / *data.rate
                  : data.irregular_times.size() > 0 ? data.irregular_times(first + i)
                                                    : row + 1);
      y.push_back(samples[i]);
    }
  };
  data.source_of(k).for_each_block(add_stretch, data.length() / stretches + 1);
  return plot(data.channels[k].name, across, axis_of(data.channels[k]))
      .line(data.channels[k].name, x, y);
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
    out.show(others, report_part::results);
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE job_result run_inspect_results(const saved_results& saved,
                                                const job_context& context) {
  constexpr std::size_t most_budgets = 16;
  job_writer out("Results in " + saved.source, context);
  out.show_results(saved.quantities);
  for (const auto& each :
       std::span(saved.quantities).first(std::min(saved.quantities.size(), most_budgets))) {
    out.show("Budget of " + each.name, budget(each.quantity), each.unit);
  }
  return out.finish(saved.quantities);
}

AEROMETRY_INLINE inspect_result run_inspect(const record& data, const job_context& context) {
  job_writer out("Contents of " + detail::short_name(data.source), context);
  detail::take_record(data, out, true);
  detail::screen_all(data, context.threads, out);
  std::vector<signal_level> levels;
  std::vector<std::string> gapped;
  table channels{{"channel", "unit", "samples", "rate_hz", "first", "last", "mean", "rms"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    const detail::channel_contents samples(data.source_of(k));
    if (samples.count < data.length()) {
      gapped.push_back(data.channels[k].name);
    }
    if (samples.count == 0) {
      levels.emplace_back();
      channels.add_row({data.channels[k].name, data.channels[k].unit, 0.0, "", "", "", "", ""});
      continue;
    }
    levels.push_back({samples.mean, samples.rms});
    channels.add_row({data.channels[k].name, data.channels[k].unit,
                      static_cast<double>(samples.count), data.rate ? cell(*data.rate) : cell(),
                      samples.first, samples.last, samples.mean, samples.rms});
  }
  if (!gapped.empty()) {
    out.warn(detail::warning(
        "cells_missing", detail::file_place(data.source), ": some cells are missing in ",
        detail::listed(gapped, 8), "; a job that uses those needs ",
        detail::option_named("read_options::missing"), ", or leaves out their rows."));
  }
  out.show(channels, report_part::results);
  detail::show_rest_of(data, out);

  constexpr std::size_t most_plotted = 16;
  if (out.wants_plots()) {
    const axis across{data.rate || data.irregular_times.size() > 0 ? "Time [s]" : "Row"};
    for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted); ++k) {
      out.page().add(detail::outline_of(data, k, across));
    }
  }
  inspect_result result{out.finish(streamed_table(std::move(channels))), std::move(levels)};
  for (const auto& [name, reason] : data.left_out) {
    result.provenance.push_back(detail::text("left out: ", name, ", which is ", reason));
  }
  return result;
}

}  // namespace aerometry::lab
