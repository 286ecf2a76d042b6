#pragma once

#include <aerometry/io/detail/record/spacing.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/reduction/gathered_logs.hpp>
#include <aerometry/lab/detail/reduction/points_section.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE test_points::test_points(const setting* given, const test_setup& setup)
    : given_(given) {
  if (given != nullptr) {
    given->allow({"by", "tolerance", "skip_rows", "min_rows", "files", "each", "taps_in_rows",
                  "repeats", "rows", "rate", "epochs", "file_names"});
    if (const auto* rate = given->find("rate")) {
      rate_ = rate->in_si(dimension::frequency);
      rate->guard([&] { require_positive(*rate_, "the sample rate"); });
    }
    read_keys(*given, setup);
    skipped_ = given->has("skip_rows") ? count_in((*given)["skip_rows"], 0) : 0;
    fewest_ = given->has("min_rows") ? count_in((*given)["min_rows"], 1) : 1;
  }
  whole_files_ = given != nullptr && given->one_of({"each", "by"}) != nullptr && given->has("each")
                     ? given->choose<bool>("each", {{"row", false}, {"file", true}})
                     : setup.logs.total() > 1 || !keys.empty();
  take_logs(setup);
}

AEROMETRY_INLINE void test_points::take_logs(const test_setup& setup) {
  std::ranges::for_each(keys, [&](point_key& key) { key.column.bind(setup.logs); });
  const bool by_rows = !keys.empty() && given_->has("by");  // other keys are constant in a file
  for (; logs_taken_ < setup.logs.size(); ++logs_taken_) {
    const std::size_t length = setup.logs[logs_taken_].length();
    const auto [first, count] = given_ != nullptr ? rows_in(*given_, setup.logs[logs_taken_])
                                                  : std::pair(std::size_t{0}, length);
    for (std::size_t row = first, end = 0; row < first + count; row = end) {
      end = by_rows        ? end_of_point(logs_taken_, row, first + count)
            : whole_files_ ? first + count
                           : row + 1;
      add({logs_taken_, row, end - row});
    }
    total_rows += length;
  }
  if (logs_taken_ < setup.logs.total()) {
    return;
  }
  if (setup.logs.empty()) {
    list.emplace_back();
  } else if (list.empty()) {
    given_->fail("no test point has enough rows, and a number for each key");
  }
  warn(setup.out);
}

AEROMETRY_INLINE std::optional<double> test_points::rate_of(const row_range& range,
                                                            const record& log) const {
  const auto column = std::ranges::find_if(log.channels, [](const channel& each) {
    return is_time_heading(each.heading) || is_time_heading(each.name);
  });
  const auto agree = [](double a, double b) {
    return std::abs(a / b - 1) < 0.02;
  };  // as rounded times do
  const auto stated = rate_ ? rate_ : log.rate;
  require(!log.rate || agree(*stated, *log.rate), "[points] gives a rate of ", stated.value_or(0),
          " Hz, and the log has ", log.rate.value_or(0));
  const auto unit = column == log.channels.end()
                        ? std::nullopt
                        : find_unit(column->unit.empty() && !stated ? "s" : column->unit);
  if (!unit || unit->measures != dimension::time || range.count < 2) {
    return stated;
  }
  const auto times = row_of(log.samples, static_cast<std::size_t>(column - log.channels.begin()))
                         .subspan(range.first, range.count);
  const auto [step, jitter, fault] = spacing_of(times);
  const double rate = 1 / (unit->scale * step);
  if (stated) {
    return agree(rate, *stated) ? stated : std::nullopt;
  }
  return fault ? std::nullopt : std::optional(rate);
}

AEROMETRY_INLINE void test_points::read_keys(const setting& given, const test_setup& setup) {
  if (setup.logs.empty() || !given.has("by")) {
    if (given.has("files") && !given.has("each")) {
      take_keys_of_files(one_or_more(given["files"]), setup);
    }
    if (given.has("file_names") && !given.has("each") && !setup.logs.empty()) {
      for (const auto& each : name_pattern(given["file_names"]).columns) {
        keys.push_back(key_named(each.name, given["file_names"], setup));
      }
    }
    if (given.has("tolerance") && !given.has("by")) {
      given["tolerance"].fail("a tolerance needs the key 'by'");
    }
    return;
  }
  std::vector<std::string_view> names;
  for (const auto& each : one_or_more(given["by"])) {
    keys.push_back(key_named(each.word(), each, setup));
    names.push_back(each.word());
  }
  const auto* tolerances = given.find("tolerance");
  if (tolerances != nullptr && (keys.size() != 1 || tolerances->is(setting::kind::table))) {
    tolerances->allow(names);
  }
  for (auto& key : keys) {
    const auto* own = tolerances != nullptr && tolerances->is(setting::kind::table)
                          ? tolerances->find(key.name)
                          : tolerances;
    if (own != nullptr && key.labels != nullptr) {
      own->fail("a key that is text can have no tolerance");
    }
    if (own != nullptr) {
      key.tolerance = own->guard([&] { return tolerance_of(*own, key); });
    }
  }
}

AEROMETRY_INLINE void test_points::take_keys_of_files(std::span<const setting> files,
                                                      const test_setup& setup) {
  for (const auto* each :
       entries_of(files.size() > 1 && files[0].is(setting::kind::table) ? files.data() : nullptr)) {
    if (each->key() != "file") {
      keys.push_back(key_named(each->key(), *each, setup));
    }
  }
}

AEROMETRY_INLINE double test_points::tolerance_of(const setting& given, const point_key& key) {
  const auto [number, unit_text] = given.is(setting::kind::text)
                                       ? split_quantity(given.word())
                                       : written_quantity{given.number(), ""};
  require_non_negative(number, "the tolerance");
  require(!unit_text.empty() || !key.measures.is_angle() || number == 0,
          "give the tolerance of an angle with its unit, such as \"0.1 deg\"");
  return unit_text.empty() ? number
                           : number * quantity_kind(key.measures).unit_named(unit_text).scale;
}

AEROMETRY_INLINE point_key test_points::key_named(const std::string& name, const setting& given,
                                                  const test_setup& setup) {
  if (const auto text_key = setup.files.labels.find(name); text_key != setup.files.labels.end()) {
    if (setup.model.find(name)) {
      given.fail(text("the column '", name, "' holds text, so it can be no input"));
    }
    return {name, {}, {name, name, {}, {}}, 0, &text_key->second};
  }
  if (const auto place = setup.model.find(name)) {
    const auto* column = setup.column_in(*place);
    if (column == nullptr) {
      given.fail(text("the input '", name, "' is no column, so it cannot tell points apart"));
    }
    return {name, setup.model.slots()[*place].type.measures, *column};
  }
  const auto& log = setup.logs.holder_of(name, 0);
  if (!log.find(name) && log.left_out.empty()) {
    given.fail(text(setup.model.unknown(name), ": it is no input, and no column of the log"));
  }
  const auto& header = log.channels[log.index_of(name)];
  const auto unit = find_compound_unit(header.unit);
  if (unit) {
    auto meanings = meanings_in(header);
    std::erase_if(meanings, [](const auto& each) { return !each.is_likely; });
    setup.out.warn(
        meanings.size() > 1
            ? doubt_between(text("The unit '", header.unit, "' of the key ", name), meanings)
            : diagnostic_list());
  }
  const auto measures = unit ? std::optional(unit->measures) : std::nullopt;
  return {name, measures.value_or(si_dimension()), {name, name, {measures}, {}}};
}

AEROMETRY_INLINE std::size_t test_points::end_of_point(std::size_t log, std::size_t first,
                                                       std::size_t length) const {
  std::vector<double> means(keys.size());
  for (std::size_t row = first; row < length; ++row) {
    for (std::size_t k = 0; k < keys.size(); ++k) {
      const double value = keys[k].column.cell(log, row);
      if (row > first && !keys[k].same(value, means[k])) {
        return row;
      }
      means[k] += keys[k].change(value, means[k]) / static_cast<double>(row - first + 1);
    }
  }
  return length;
}

AEROMETRY_INLINE void test_points::add(row_range range) {
  if (range.count < skipped_ + fewest_) {
    short_rows_ += range.count;
    return;
  }
  range.first += skipped_;
  range.count -= skipped_;
  point_rows point{range, static_cast<double>(total_rows + range.first) +
                              static_cast<double>(range.count - 1) / 2};
  for (const auto& key : keys) {
    if (!std::isfinite(key.column.cell(range.log, range.first))) {
      ++keyless_rows_;
      return;
    }
    point.keys.push_back(key.column.read(range).mean.value());
  }
  list.push_back(std::move(point));
}

AEROMETRY_INLINE void test_points::warn(job_writer& out) const {
  if (short_rows_ > 0) {
    out.warn(warning("short_points_left_out", short_rows_,
                     " row(s) are left out, as they form no point of ", skipped_ + fewest_,
                     " rows."));
  }
  if (keyless_rows_ > 0) {
    out.warn(warning("keyless_rows_left_out", keyless_rows_,
                     " row(s) are left out, as they have no number for a key."));
  }
  const auto lone =
      std::ranges::count_if(list, [](const auto& each) { return each.range.count == 1; });
  const auto longest =
      std::ranges::max(list, {}, [](const auto& each) { return each.range.count; });
  if (!keys.empty() && lone > 0 && (longest.range.count >= 10 || lone >= 200)) {
    out.warn(warning("single_row_points", lone, " of ", list.size(),
                     " points have a single row. If a key is noisy, give ",
                     "[points] a tolerance; if the model was moving, give it min_rows."));
  }
}

}  // namespace aerometry::lab::detail
