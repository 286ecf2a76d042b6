// aerometry inspect

#include "files.hpp"

#include <aerometry/signal/statistics.hpp>

namespace cli {

void run_inspect(const common_arguments& common) {
  output out(common, "Contents of " + common.record);
  const auto data = load_record(common.record, common.reading, out);
  am::table channels{{"channel", "unit", "samples", "rate_hz", "first", "last", "mean", "rms"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    const auto samples = am::row_of(data.samples, k);
    const auto [mean, rms] = am::level_of(samples);
    channels.add_row({data.channels[k].name, data.channels[k].unit,
                      static_cast<double>(samples.size()),
                      data.rate ? am::cell(*data.rate) : am::cell(), samples.front(),
                      samples.back(), mean, rms});
  }
  out.show(channels);

  constexpr std::size_t most_plotted = 16;
  if (out.wants_report()) {
    const auto x = data.rate ? times_of(data, 0, data.length())
                   : data.irregular_times.size() > 0
                       ? data.irregular_times
                       : am::evenly_spaced(1, static_cast<double>(data.length()), data.length());
    const am::axis across{data.rate || data.irregular_times.size() > 0 ? "Time [s]" : "Row"};
    for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted); ++k) {
      const auto& channel = data.channels[k];
      out.page().add(am::plot(channel.name, across, {with_unit(channel.name, channel.unit)})
                         .line(channel.name, x, am::row_of(data.samples, k)));
    }
  }
  out.finish(channels);
}

}  // namespace cli
