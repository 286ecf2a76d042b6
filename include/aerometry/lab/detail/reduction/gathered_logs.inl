#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/gathered_logs.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <span>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE name_pattern::name_pattern(const setting& given) : given_(given) {
  std::string_view rest = given.word();
  for (auto open = rest.find('{'); open != std::string_view::npos; open = rest.find('{')) {
    const auto close = rest.find('}', open);
    if (close == std::string_view::npos) {
      given.fail("a brace is not closed");
    }
    between_.emplace_back(rest.substr(0, open));
    columns.push_back(describe_channel(std::string(rest.substr(open + 1, close - open - 1)), ""));
    rest.remove_prefix(close + 1);
  }
  between_.emplace_back(rest);
  if (columns.empty()) {
    given.fail(R"(it needs a name in braces for each number, as in "y{y [mm]}")");
  }
}

AEROMETRY_INLINE std::optional<std::vector<double>> name_pattern::numbers_in(
    std::string_view rest) const {
  std::vector<double> numbers;
  for (const auto& words : between_) {
    if (!rest.starts_with(words)) {
      return std::nullopt;
    }
    rest.remove_prefix(words.size());
    if (const auto number = numbers.size() < columns.size() ? take_number(rest) : std::nullopt) {
      numbers.push_back(*number);
    } else if (numbers.size() < columns.size()) {
      return std::nullopt;
    }
  }
  return rest.empty() ? std::optional(numbers) : std::nullopt;
}

AEROMETRY_INLINE void name_pattern::add_to(record& log) const {
  const auto stem = std::filesystem::path(log.source).stem().string();
  for (std::size_t start = 0; start < stem.size(); ++start) {
    if (const auto numbers = numbers_in(std::string_view(stem).substr(start))) {
      for (std::size_t k = 0; k < columns.size(); ++k) {
        if (log.find(columns[k].name)) {
          given_.fail(text(log.source, " has a column '", columns[k].name, "' already"));
        }
        add_channel(log, columns[k], std::vector(log.length(), (*numbers)[k]));
      }
      return;
    }
  }
  given_.fail(text("it does not match the end of '", stem,
                   "', which is that file's name without its extension"));
}

inline void add_constant_column(record& log, const setting& given) {
  if (std::ranges::find(log.channels, given.key(), &channel::name) != log.channels.end() ||
      log.find_text(given.key()) != nullptr) {
    given.fail(text(log.source, " has a column of that name"));
  }
  if (auto rest = given.is(setting::kind::text) ? trimmed(given.word()) : "0"; !take_number(rest)) {
    log.texts.push_back({given.key(), std::vector(log.length(), given.word())});
    return;
  }
  const auto written = given.is(setting::kind::text)
                           ? given.guard([&] { return split_quantity(given.word()); })
                           : written_quantity{given.number(), ""};
  add_channel(log, {given.key(), written.unit_text}, std::vector(log.length(), written.number));
}

/// The names that may group the rows: those of `by`, or else those beside the first file.
[[nodiscard]] inline std::vector<std::string> key_names(const setting* points,
                                                        std::span<const setting> entries) {
  std::vector<std::string> names;
  if (points != nullptr && points->has("by")) {
    std::ranges::transform(one_or_more((*points)["by"]), std::back_inserter(names), &setting::word);
  } else if (!entries.empty() && entries[0].is(setting::kind::table)) {
    std::ranges::transform(entries_of(entries.data()), std::back_inserter(names), &setting::key);
    std::erase(names, "file");
  }
  return names;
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
                                                 const reduce_options& options, test_files& files,
                                                 job_writer& out) {
  const auto* points = root.find("points");
  const auto* listed = points != nullptr ? points->find("files") : nullptr;
  if (listed != nullptr && !logs.empty()) {
    listed->fail("the logs are named here, so none can be given besides");
  }
  const auto entries = listed != nullptr ? one_or_more(*listed) : std::span<const setting>();
  for (const auto& each : entries) {
    logs.push_back(without_faulty_rows(
        files.log(each.is(setting::kind::table) ? each["file"] : each, options.reading),
        options.screening));
  }
  const auto keys = key_names(points, entries);
  for (std::size_t k = 0; k < logs.size(); ++k) {
    std::erase_if(logs[k].left_out, [&](const omission& each) {
      return logs[k].find_text(each.name) != nullptr &&
             std::ranges::find(keys, folded(each.name), folded) != keys.end();
    });
    take_record(logs[k], out);
    if (points != nullptr && points->flag("taps_in_rows")) {
      logs[k] = rows_as_columns(logs[k]);
    }
    if (points != nullptr && points->has("file_names")) {
      name_pattern((*points)["file_names"]).add_to(logs[k]);
    }
    if (k < entries.size() && entries[k].is(setting::kind::table)) {
      for (const auto& each : entries[k].items(setting::kind::table)) {
        if (each.key() != "file") {
          add_constant_column(logs[k], each);
        }
      }
    }
  }
  for (const auto& key : keys) {
    // A word among the numbers of an input is a missing reading, and no label.
    const bool is_input = root.has("inputs") && root["inputs"].has(key);
    if (std::ranges::any_of(logs, [&](const record& log) {
          return log.find_text(key) != nullptr && !(is_input && log.find(key));
        })) {
      files.labels[key];
    }
  }
  std::ranges::for_each(logs, [&](record& log) { files.number_labels(log); });
  return logs;
}

}  // namespace aerometry::lab::detail
