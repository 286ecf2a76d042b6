#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/gathered_logs.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

inline void add_constant_column(record& log, const setting& given) {
  const auto written = given.is(setting::kind::text)
                           ? given.guard([&] { return split_quantity(given.word()); })
                           : written_quantity{given.number(), ""};
  if (std::ranges::find(log.channels, given.key(), &channel::name) != log.channels.end()) {
    given.fail(text(log.source, " has a column of that name"));
  }
  auto samples = unset_array(log.channels.size() + 1, log.length());
  std::fill_n(std::copy_n(log.samples.data(), log.samples.size(), samples.data()), log.length(),
              written.number);
  log.samples = std::move(samples);
  log.channels.push_back({given.key(), written.unit_text});
}

/// Makes a file that has a row for each tap into one row, with the columns NAME_1, NAME_2, ...
[[nodiscard]] inline record rows_as_columns(const record& log) {
  record turned{log.source, {}, unset_array(log.samples.size(), 1)};
  if (log.samples.size() > max_record_columns) {
    fail<file_error>(file_place(log.source), ": it has too many rows for each to be a tap");
  }
  std::copy_n(log.samples.data(), log.samples.size(), turned.samples.data());
  for (const auto& column : log.channels) {
    for (std::size_t row = 1; row <= log.length(); ++row) {
      turned.channels.push_back({text(column.name, '_', row), column.unit});
    }
  }
  return turned;
}

AEROMETRY_INLINE std::vector<record> gather_logs(const setting& root, std::vector<record> logs,
                                                 const read_options& reading, test_files& files,
                                                 job_writer& out) {
  const auto* points = root.find("points");
  const auto* listed = points != nullptr ? points->find("files") : nullptr;
  if (listed != nullptr && !logs.empty()) {
    listed->fail("the logs are named here, so none can be given besides");
  }
  const auto entries = listed != nullptr ? one_or_more(*listed) : std::span<const setting>();
  for (const auto& each : entries) {
    logs.push_back(files.log(each.is(setting::kind::table) ? each["file"] : each, reading));
  }
  for (std::size_t k = 0; k < logs.size(); ++k) {
    take_record(logs[k], out);
    if (points != nullptr && points->flag("taps_in_rows")) {
      logs[k] = rows_as_columns(logs[k]);
    }
    if (k < entries.size() && entries[k].is(setting::kind::table)) {
      for (const auto& each : entries[k].items(setting::kind::table)) {
        if (each.key() != "file") {
          add_constant_column(logs[k], each);
        }
      }
    }
  }
  return logs;
}

}  // namespace aerometry::lab::detail
