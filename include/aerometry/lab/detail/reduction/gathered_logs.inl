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

AEROMETRY_INLINE void name_pattern::add_to(record& constants, const record& log) const {
  const auto stem = std::filesystem::path(log.source).stem().string();
  for (std::size_t start = 0; start < stem.size(); ++start) {
    if (const auto numbers = numbers_in(std::string_view(stem).substr(start))) {
      for (std::size_t k = 0; k < columns.size(); ++k) {
        if (log.find(columns[k].name)) {
          given_.fail(text(log.source, " has a column '", columns[k].name, "' already"));
        }
        add_channel(constants, columns[k], std::span(*numbers).subspan(k, 1));
      }
      return;
    }
  }
  given_.fail(text("it does not match the end of '", stem,
                   "', which is that file's name without its extension"));
}

inline void add_constant_column(record& constants, const record& log, const setting& given) {
  if (std::ranges::find(log.channels, given.key(), &channel::name) != log.channels.end() ||
      std::ranges::find(constants.channels, given.key(), &channel::name) !=
          constants.channels.end() ||
      log.find_text(given.key()) != nullptr) {
    given.fail(text(log.source, " has a column of that name"));
  }
  if (auto rest = given.is(setting::kind::text) ? trimmed(given.word()) : "0"; !take_number(rest)) {
    constants.texts.push_back({given.key(), {given.word()}});
    return;
  }
  const auto written = given.is(setting::kind::text)
                           ? given.guard([&] { return split_quantity(given.word()); })
                           : written_quantity{given.number(), ""};
  add_channel(constants, {given.key(), written.unit_text}, {&written.number, 1});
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

AEROMETRY_INLINE test_logs::test_logs(const setting& root, given_logs given,
                                      const reduce_options& options, test_files& files,
                                      job_writer& out)
    : root_(root),
      points_(root.find("points")),
      given_(std::move(given)),
      options_(options),
      files_(files),
      out_(out),
      total_(given_.records.size() + given_.files.size()) {
  if (const auto* listed = points_ != nullptr ? points_->find("files") : nullptr) {
    if (total_ > 0) {
      listed->fail("the logs are named here, so none can be given besides");
    }
    entries_ = one_or_more(*listed);
    total_ = entries_.size();
  }
  keys_ = key_names(points_, entries_);
  read_batch();
}

AEROMETRY_INLINE void test_logs::read_batch() {
  constexpr std::size_t ample_values = 1'000'000;
  const bool needs_all =
      root_.has("balance") || (points_ != nullptr && points_->flag("taps_in_rows"));
  const std::size_t first = size();
  for (std::size_t values = 0; size() < total_ && (needs_all || values < ample_values);
       values += logs_.back().samples.size()) {
    add(load(size()));
  }
  number_labels(first);
}

AEROMETRY_INLINE void test_logs::release(std::size_t log) {
  logs_[log].samples = array_2d();
  logs_[log].clock_times = array_1d();
  logs_[log].texts.clear();
}

AEROMETRY_INLINE record test_logs::load(std::size_t log) {
  if (!given_.records.empty()) {
    return without_faulty_rows(std::move(given_.records[log]), options_.screening);
  }
  const auto file =
      entries_.empty() ? given_.files[log]
                       : files_.named(entries_[log].is(setting::kind::table) ? entries_[log]["file"]
                                                                             : entries_[log]);
  auto reading = options_.reading;
  // With several logs, progress is that of the points.
  reading.progress = total_ == 1 ? reading.progress : nullptr;
  return without_faulty_rows(load_campaign(file, reading), options_.screening);
}

AEROMETRY_INLINE void test_logs::add(record log) {
  std::erase_if(log.left_out, [&](const omission& each) {
    return log.find_text(each.name) != nullptr &&
           std::ranges::find(keys_, folded(each.name), folded) != keys_.end();
  });
  take_record(log, out_);
  if (points_ != nullptr && points_->flag("taps_in_rows")) {
    log = rows_as_columns(log);
  }
  auto& constants = constants_.emplace_back(record{log.source, {}, unset_array(0, 1)});
  if (points_ != nullptr && points_->has("file_names")) {
    name_pattern((*points_)["file_names"]).add_to(constants, log);
  }
  if (size() < entries_.size() && entries_[size()].is(setting::kind::table)) {
    for (const auto& each : entries_[size()].items(setting::kind::table)) {
      if (each.key() != "file") {
        add_constant_column(constants, log, each);
      }
    }
  }
  logs_.push_back(std::move(log));
}

AEROMETRY_INLINE void test_logs::number_labels(std::size_t first) {
  std::vector<record*> batch;
  for (std::size_t log = first; log < size(); ++log) {
    batch.insert(batch.end(), {&logs_[log], &constants_[log]});
  }
  for (const auto& key : keys_) {
    // A word among the numbers of an input is a missing reading, and no label.
    const bool is_input = root_.has("inputs") && root_["inputs"].has(key);
    for (const auto* each : batch) {
      if (each->find_text(key) == nullptr || (is_input && each->find(key))) {
        continue;
      }
      if (first > 0 && !files_.labels.contains(key)) {
        fail<file_error>(file_place(each->source), ": the key '", key,
                         "' is text here, but numbers in ", logs_[0].source,
                         "; give this log first");
      }
      files_.labels[key];
    }
  }
  std::ranges::for_each(batch, [&](record* each) { files_.number_labels(*each); });
}

}  // namespace aerometry::lab::detail
