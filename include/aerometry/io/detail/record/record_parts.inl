#pragma once
// The bodies of io/record_parts.hpp.

#include <aerometry/io/record_parts.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE sample_range samples_between(const record& data, double from, double to) {
  detail::require(from <= to && data.length() > 0, "the record has no samples from ", from, " to ",
                  to, " s");
  const auto index = [&](double time) {
    return static_cast<std::size_t>(std::clamp((time - data.start_time) * data.required_rate(), 0.0,
                                               static_cast<double>(data.length() - 1)));
  };
  return {index(from), index(to) - index(from) + 1};
}

AEROMETRY_INLINE array_1d times_of(const record& data, sample_range range) {
  const double rate = data.required_rate();
  return tabulate(range.count, [&](std::size_t i) {
    return data.start_time + static_cast<double>(range.first + i) / rate;
  });
}

AEROMETRY_INLINE array_1d times_of(const record& data) {
  return times_of(data, {0, data.length()});
}

AEROMETRY_INLINE record select_channels(record data, const std::vector<std::string>& names) {
  auto samples = detail::unset_array(data.streamed.empty() ? names.size() : 0, data.length());
  std::vector<sample_source> streamed;
  std::vector<channel> channels;
  for (const auto& name : names) {
    const std::size_t k = data.index_of(name);
    if (data.streamed.empty()) {
      std::copy_n(row_of(data.samples, k).data(), data.length(),
                  row_of(samples, channels.size()).data());
    } else {
      streamed.push_back(data.streamed[k]);
    }
    channels.push_back(data.channels[k]);
  }
  data.samples = std::move(samples);
  data.streamed = std::move(streamed);
  data.channels = std::move(channels);
  return data;
}

}  // namespace aerometry
