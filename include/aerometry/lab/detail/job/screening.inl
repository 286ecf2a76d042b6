#pragma once
// The bodies of lab/screening.hpp.

#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/screening.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/screen.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

/// Whether each sample is faulty. `clips` is set if some are clipped.
[[nodiscard]] inline std::vector<bool> faulty_samples(std::span<const double> samples,
                                                      const std::vector<double>& sentinels,
                                                      bool screened, bool& clips) {
  std::vector<bool> faulty(samples.size());
  std::vector<double> marked = sentinels;
  for (const auto& each : screened ? find_faults(samples) : std::vector<record_fault>()) {
    std::fill_n(faulty.begin() + static_cast<std::ptrdiff_t>(each.first), each.count, true);
    clips = clips || each.kind == fault_kind::clipped;
    // A mark means the same beside another, where it makes no jump.
    if (each.kind == fault_kind::sentinel &&
        std::ranges::find(marked, each.value) == marked.end()) {
      marked.push_back(each.value);
    }
  }
  for (const double mark : marked) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      faulty[i] = faulty[i] || samples[i] == mark || samples[i] == static_cast<float>(mark);
    }
  }
  return faulty;
}

inline void keep_rows(record& data, const std::vector<std::size_t>& rows) {
  auto kept = unset_array(data.channels.size(), rows.size());
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    std::ranges::transform(rows, row_of(kept, k).begin(),
                           [&](auto i) { return data.samples(k, i); });
  }
  data.samples = std::move(kept);
  for (auto* times : {&data.irregular_times, &data.clock_times}) {
    *times = tabulate(times->size() > 0 ? rows.size() : 0,
                      [&](std::size_t i) { return (*times)(rows[i]); });
  }
  for (auto& [name, cells] : data.texts) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::swap(cells[i], cells[rows[i]]);
    }
    cells.resize(rows.size());
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE record without_faulty_rows(record data, const screening_options& options) {
  using namespace detail;
  if (options.sentinel.empty() && options.drop_faulty.empty()) {
    return data;
  }
  std::vector<bool> screened(data.channels.size(),
                             options.drop_faulty == std::vector<std::string>{"all"});
  for (const auto& name : screened[0] ? std::vector<std::string>() : options.drop_faulty) {
    screened[data.index_of(name)] = true;
  }
  std::vector<bool> faulty(data.length());
  bool clips = false;
  std::vector<std::string> culprits;
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    auto samples = row_of(data.samples, k);
    const auto own = faulty_samples(samples, options.sentinel, screened[k], clips);
    for (std::size_t i = 0; i < own.size(); ++i) {
      faulty[i] = faulty[i] || own[i];
      samples[i] = own[i] ? no_value : samples[i];
    }
    if (std::find(own.begin(), own.end(), true) != own.end()) {
      culprits.push_back(data.channels[k].name);
    }
    if (options.interpolate) {
      std::ignore = fill_gaps(samples);
    }
  }
  std::vector<std::size_t> sound;
  std::vector<std::size_t> dropped;
  for (std::size_t i = 0; i < faulty.size(); ++i) {
    (faulty[i] ? dropped : sound).push_back(i);
  }
  constexpr std::size_t most_named = 8;
  if (sound.empty()) {
    fail<file_error>(file_place(data.source), ": every row is faulty, in ",
                     listed(culprits, most_named));
  }
  const std::size_t count = dropped.size();
  if (count > 0) {
    data.warnings.add(warning("faulty_rows", file_place(data.source), ": ", count, " of ",
                              faulty.size(), " rows are faulty, in ", listed(culprits, most_named),
                              ", and are ",
                              options.interpolate ? "interpolated."
                              : data.rate ? "left out, which brings the later samples forward."
                                          : "left out.",
                              clips ? " Some were clipped, so the rest lack the extremes, and "
                                      "their mean and RMS are still wrong."
                                    : ""));
  }
  if (count > 0 && !options.interpolate) {
    keep_rows(data, sound);
    // The record may have lost rows before.
    for (const std::size_t earlier : data.dropped_rows) {
      const auto later = std::ranges::lower_bound(dropped, earlier);
      std::for_each(later, dropped.end(), [](std::size_t& row) { ++row; });
      dropped.insert(later, earlier);
    }
    data.dropped_rows = std::move(dropped);
  }
  return data;
}

}  // namespace aerometry::lab
