#pragma once
// The job that shows what was read from a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/channels.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/signal/statistics.hpp>

#include <vector>

namespace aerometry::lab {

/// What run_inspect finds.
struct inspect_result : job_result {
  std::vector<signal_level> levels;  ///< of each channel
};

/// Lists the channels with their units, rate, mean and RMS, and plots the first 16.
[[nodiscard]] inline inspect_result run_inspect(const record& data,
                                                const job_context& context = {}) {
  job_writer out("Contents of " + data.source, context);
  detail::take_record(data, out);
  std::vector<signal_level> levels;
  table channels{{"channel", "unit", "samples", "rate_hz", "first", "last", "mean", "rms"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    const auto samples = row_of(data.samples, k);
    const auto [mean, rms] = levels.emplace_back(level_of(samples));
    channels.add_row({data.channels[k].name, data.channels[k].unit,
                      static_cast<double>(samples.size()), data.rate ? cell(*data.rate) : cell(),
                      samples.front(), samples.back(), mean, rms});
  }
  out.show(channels);

  constexpr std::size_t most_plotted = 16;
  if (out.wants_plots()) {
    const auto x = data.rate ? times_of(data)
                   : data.irregular_times.size() > 0
                       ? data.irregular_times
                       : evenly_spaced(1, static_cast<double>(data.length()), data.length());
    const axis across{data.rate || data.irregular_times.size() > 0 ? "Time [s]" : "Row"};
    for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted); ++k) {
      const auto& name = data.channels[k].name;
      out.page().add(plot(name, across, detail::axis_of(data.channels[k]))
                         .line(name, x, row_of(data.samples, k)));
    }
  }
  return {out.finish(streamed_table(std::move(channels))), std::move(levels)};
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
