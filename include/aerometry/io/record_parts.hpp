#pragma once
// Some of a record's channels or samples, and their times.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>

#include <algorithm>
#include <string>
#include <vector>

namespace aerometry {

/// A run of consecutive samples.
struct sample_range {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// The samples that span two times [s], as far as the record reaches; at least one.
[[nodiscard]] inline sample_range samples_between(const record& data, double from, double to) {
  detail::require(from <= to && data.length() > 0, "the record has no samples from ", from, " to ",
                  to, " s");
  const auto index = [&](double time) {
    return static_cast<std::size_t>(std::clamp((time - data.start_time) * data.required_rate(), 0.0,
                                               static_cast<double>(data.length() - 1)));
  };
  return {index(from), index(to) - index(from) + 1};
}

/// The times [s] of these samples, or of all. The record must have a rate.
[[nodiscard]] inline array_1d times_of(const record& data, sample_range range) {
  const double rate = data.required_rate();
  return tabulate(range.count, [&](std::size_t i) {
    return data.start_time + static_cast<double>(range.first + i) / rate;
  });
}
[[nodiscard]] inline array_1d times_of(const record& data) {
  return times_of(data, {0, data.length()});
}

/// The record with only these channels, by name or by number from 1, in the order given.
[[nodiscard]] inline record select_channels(record data, const std::vector<std::string>& names) {
  auto samples = detail::unset_array(names.size(), data.length());
  std::vector<channel> channels;
  for (const auto& name : names) {
    const std::size_t k = data.index_of(name);
    std::copy_n(row_of(data.samples, k).data(), data.length(),
                row_of(samples, channels.size()).data());
    channels.push_back(data.channels[k]);
  }
  data.samples = std::move(samples);
  data.channels = std::move(channels);
  return data;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
