// aerometry correct

#include "files.hpp"
#include "rig.hpp"

#include <aerometry/signal/correction.hpp>
#include <aerometry/tubing/validity.hpp>

namespace cli {
namespace {

/// Keeps the chosen channels, in the order given.
void select_channels(am::record& data, const std::vector<std::string>& names,
                     std::vector<std::size_t>& line_of) {
  if (names.empty()) {
    return;
  }
  auto samples = am::detail::unset_array(names.size(), data.length());
  std::vector<am::channel> channels;
  std::vector<std::size_t> lines;
  for (const auto& name : names) {
    const std::size_t k = data.index_of(name);
    std::ranges::copy(am::row_of(data.samples, k), am::row_of(samples, channels.size()).begin());
    channels.push_back(data.channels[k]);
    lines.push_back(line_of[k]);
  }
  data.samples = std::move(samples);
  data.channels = std::move(channels);
  line_of = std::move(lines);
}

/// The index of each channel's line; the number of lines if it has none.
std::vector<std::size_t> assign_lines(const rig& setup, const am::record& data) {
  const std::size_t fallback =
      setup.lines.back().channels.empty() ? setup.lines.size() - 1 : setup.lines.size();
  std::vector<std::size_t> line_of(data.channels.size(), fallback);
  for (std::size_t j = 0; j < setup.lines.size(); ++j) {
    for (const auto& name : setup.lines[j].channels) {
      if (std::exchange(line_of[data.index_of(name)], j) != fallback) {
        setup.root.fail("the channel '" + name + "' belongs to two lines");
      }
    }
  }
  return line_of;
}

std::optional<double> range_for(const am::channel& channel, const rig& setup,
                                const correct_arguments& arguments, output& out) {
  if (arguments.transducer_range || !setup.transducer_range) {
    return arguments.transducer_range;
  }
  const auto unit = am::find_unit(channel.unit);
  if (!unit || unit->measures != am::dimension::pressure) {
    out.warn(
        {"The record gives no pressure unit, so the transducer's range is compared with it as Pa; "
         "see --transducer-range."});
    return setup.transducer_range;
  }
  return *setup.transducer_range / unit->scale;
}

std::vector<am::record_filter> design_filters(const rig& setup, const am::record& data,
                                              const std::vector<std::size_t>& line_of,
                                              const correct_arguments& arguments, output& out) {
  std::map<std::pair<std::size_t, std::optional<double>>, am::record_filter> designed;
  std::vector<am::record_filter> filters;
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    if (line_of[k] == setup.lines.size()) {
      setup.root.fail("no line is given for the channel '" + data.channels[k].name +
                      "'; add one, or see --channels");
    }
    const std::pair key{line_of[k], range_for(data.channels[k], setup, arguments, out)};
    if (!designed.contains(key)) {
      const auto& line = setup.lines[line_of[k]];
      const auto& table = arguments.response.empty() ? line.response_file : arguments.response;
      const am::record_filter filter(
          table.empty() && line.theory ? am::response_of(*line.theory)
                                       : am::response_of(load_response(table, {}, out)),
          data.required_rate(),
          {.action = arguments.predict ? am::filter_action::apply : am::filter_action::remove,
           .cutoff = arguments.cutoff,
           .regularisation = arguments.regularisation,
           .keep_mean = !arguments.transient,
           .transducer_range = key.second});
      if (table.empty() && line.theory) {
        out.warn(
            am::check_linearity(*line.theory, am::evenly_spaced(0, filter.cutoff(), 65)).warnings);
      }
      designed.emplace(key, filter);
    }
    filters.push_back(designed.at(key));
  }
  return filters;
}

void add_channel_plots(const am::record& data, std::size_t k, const am::record_filter& filter,
                       const std::string& after, am::report& page) {
  constexpr std::size_t longest = 1U << 18U;
  const auto& channel = data.channels[k];
  const auto samples = am::row_of(data.samples, k);
  const auto part = samples.first(std::min(samples.size(), longest));
  page.heading(channel.name);
  if (part.size() >= 16) {
    const auto segment =
        static_cast<std::size_t>(std::clamp(64 * filter.rate() / filter.cutoff(), 512.0, 16384.0));
    const auto before = am::welch_spectrum(part, filter.rate(), segment);
    const auto filtered = filter.spectrum(part, segment);
    // Up to where the low-pass ends.
    const std::size_t bins =
        std::min(before.frequencies.size(),
                 static_cast<std::size_t>(1.15 * filter.cutoff() / before.frequencies(1)) + 2);
    const auto band = [bins](const am::array_1d& values) {
      return std::span(values.data(), bins).subspan(1);
    };
    const auto limits = filtered.density.limits().expanded;
    page.add(
        am::plot(
            part.size() < samples.size() ? text("Spectrum of the first ", part.size(), " samples")
                                         : "Spectrum",
            {"Frequency [Hz]"},
            {"Power density [" + (channel.unit.empty() ? "1" : "(" + channel.unit + ")²") + "/Hz]",
             true})
            .line("recorded", band(before.frequencies), band(before.density.values()))
            .line_with_band(after, band(before.frequencies), band(filtered.density.values()),
                            band(limits)));
  }
  const std::size_t count =
      std::min(samples.size(), static_cast<std::size_t>(100 * filter.rate() / filter.cutoff()));
  const std::size_t first = (samples.size() - count) / 2;
  const auto times = times_of(data, first, count);
  const auto trace = filter.trace(samples, first, count);
  page.add(am::plot("Trace at the middle of the record", {"Time [s]"},
                    {with_unit(channel.name, channel.unit)})
               .line("recorded", times, samples.subspan(first, count))
               .line_with_band(after, times, trace.values(), trace.limits().expanded));
}

}  // namespace

void run_correct(const common_arguments& common, const correct_arguments& arguments) {
  check_record_name(arguments.out);
  output out(common, (arguments.predict ? "Prediction from " : "Correction of ") + common.record);
  const rig setup(common.settings, out);
  auto data = load_record(common.record, common.reading, out);
  auto line_of = assign_lines(setup, data);
  select_channels(data, arguments.channels, line_of);
  const auto filters = design_filters(setup, data, line_of, arguments, out);
  auto result =
      am::filter_record(filters, data.samples, {common.threads, output::progress("correcting")});
  out.warn(result.warnings);

  am::table table{
      {"channel", "mean", "rms_in", "rms_out", "rms_u95", "cutoff_hz", "edge_samples", "unit"}};
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    auto& [input, rms, cutoff, edge, warnings] = result.channels[k];
    rms *= setup.transducer_gain;
    out.warn(warnings, data.channels[k].name + ": ");
    table.add_row({data.channels[k].name, input.mean, input.rms, rms.value(),
                   rms.expanded_uncertainty(), cutoff, static_cast<double>(edge),
                   data.channels[k].unit});
  }
  out.say(text(data.length(), " samples at ", data.required_rate(),
               " Hz. The first and last edge_samples of a channel depend on what the record does "
               "not hold."));
  out.show(table);
  out.show("Budget of the RMS of " + data.channels[0].name, am::budget(result.channels[0].rms));

  constexpr std::size_t most_plotted = 8;
  for (std::size_t k = 0; k < std::min(data.channels.size(), most_plotted) && out.wants_report();
       ++k) {
    add_channel_plots(data, k, filters[k], arguments.predict ? "predicted" : "corrected",
                      out.page());
  }
  if (data.channels.size() > most_plotted) {
    out.page().paragraph(
        text("The first ", most_plotted, " channels are plotted; choose others with --channels."));
  }
  data.samples = std::move(result.samples);
  save_record(arguments.out, data, out);
  out.finish(table);
}

}  // namespace cli
