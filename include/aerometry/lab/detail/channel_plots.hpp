#pragma once
// A channel's spectrum and trace, before and after a filter.

#include <aerometry/lab/detail/channels.hpp>
#include <aerometry/signal/record_filter.hpp>

#include <algorithm>
#include <span>
#include <string>

namespace aerometry::lab::detail {

inline void add_channel_plots(const record& data, std::size_t k, const record_filter& filter,
                              const std::string& after, report& page) {
  constexpr std::size_t longest = 1U << 18U;
  const auto& [name, unit, heading] = data.channels[k];
  const auto samples = row_of(data.samples, k);
  const auto part = samples.first(std::min(samples.size(), longest));
  page.heading(name);
  if (part.size() >= 16) {
    // About 64 bins below the cut-off.
    const auto segment =
        static_cast<std::size_t>(std::clamp(64 * filter.rate() / filter.cutoff(), 512.0, 16384.0));
    const auto before = welch_spectrum(part, filter.rate(), segment);
    const auto filtered = filter.spectrum(part, segment);
    // Up to where the low-pass ends.
    const std::size_t bins =
        std::min(before.frequencies.size(),
                 static_cast<std::size_t>(1.15 * filter.cutoff() / before.frequencies(1)) + 2);
    const auto band = [bins](const array_1d& values) {
      return std::span(values.data(), bins).subspan(1);
    };
    const auto limits = filtered.density.limits().expanded;
    page.add(plot(part.size() < samples.size()
                      ? text("Spectrum of the first ", part.size(), " samples")
                      : "Spectrum",
                  {"Frequency [Hz]"},
                  {"Power density [" + (unit.empty() ? "1" : "(" + unit + ")²") + "/Hz]", true})
                 .line("recorded", band(before.frequencies), band(before.density.values()))
                 .line_with_band(after, band(before.frequencies), band(filtered.density.values()),
                                 band(limits)));
  }
  // About 100 periods of the cut-off.
  const std::size_t count =
      std::min(samples.size(), static_cast<std::size_t>(100 * filter.rate() / filter.cutoff()));
  const std::size_t first = (samples.size() - count) / 2;
  const auto times = times_of(data, {first, count});
  const auto trace = filter.trace(samples, first, count);
  page.add(plot("Trace at the middle of the record", {"Time [s]"}, axis_of(data.channels[k]))
               .line("recorded", times, samples.subspan(first, count))
               .line_with_band(after, times, trace.values(), trace.limits().expanded));
}

}  // namespace aerometry::lab::detail
