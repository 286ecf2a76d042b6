#pragma once

#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/report/channel_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/correction.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void add_channel_plots(const record& data, std::size_t k,
                                        const sample_source& samples, const record_filter& filter,
                                        const channel& output, report& page) {
  constexpr std::size_t longest = 1U << 18U;
  const auto& name = data.channels[k].name;
  const auto& [after, unit, heading] = output;
  const double gain = filter.kernel().steady_gain;
  const auto* const recorded =
      std::abs(gain - 1) < 1e-9 ? "recorded" : "recorded, at the static gain";
  std::vector<double> buffer;
  const auto part = samples.part(0, longest, buffer);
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
                 .line(recorded, band(before.frequencies),
                       scaled(band(before.density.values()), gain * gain))
                 .line_with_band(after, band(before.frequencies), band(filtered.density.values()),
                                 band(limits)));
  }
  // About 100 periods of the cut-off.
  const std::size_t count =
      std::min(samples.size(), static_cast<std::size_t>(100 * filter.rate() / filter.cutoff()));
  const double mean = level_over(samples).mean;
  peak_search peaks;
  samples.for_each_block(
      [&](std::size_t first, std::span<const double> block) { peaks.take(first, block); });
  const std::size_t peak =
      peaks.range.high - mean > mean - peaks.range.low ? peaks.of_highest : peaks.of_lowest;
  const std::size_t first = std::min(peak - std::min(peak, count / 2), samples.size() - count);
  const auto times = times_of(data, {first, count});
  const auto trace = filter.trace_of(samples, first, count);
  page.add(plot("Trace around the largest excursion", {"Time [s]"}, axis_of({name, unit}))
               .line(recorded, times, scaled(samples.part(first, count, buffer), gain))
               .line_with_band(after, times, trace.values(), trace.limits().expanded));
}

}  // namespace aerometry::lab::detail
