#pragma once

#include <aerometry/lab/detail/reduction/balance_zeros.hpp>
#include <aerometry/lab/detail/reduction/row_scatter.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab::detail {

AEROMETRY_INLINE bool configuration::holds(std::span<const double> keys) const {
  return std::ranges::all_of(
      parts, [&](const part& each) { return each.key->same(each.value, keys[each.index]); });
}

AEROMETRY_INLINE zero_reader::zero_reader(const slot_list& readings,
                                          std::array<const log_column*, 2> angles,
                                          test_setup& setup, test_points& points)
    : setup_(setup), points_(points), angles_(angles) {
  for (const slot place : readings) {
    columns_.push_back(*setup.column_in(place));
  }
}

AEROMETRY_INLINE zero_reader::zero zero_reader::read(const setting& given) const {
  if (given.is(setting::kind::text)) {
    const auto& file = setup_.files.table(given);
    const row_range all{0, 0, file.length()};
    return given.guard([&] {
      return zero{mean_of(columns_in(file), all), attitude_in(&file, all)};
    });
  }
  if (given.is(setting::kind::table)) {
    given.allow({"point"});
    const auto& which = given["point"];
    const std::size_t count = points_.list.size();
    const std::size_t number =
        which.is(setting::kind::text)
            ? given.choose<std::size_t>("point", {{"first", 1}, {"last", count}})
            : count_in(which, 1);
    if (number > count) {
      which.fail(text("there are only ", count, " points"));
    }
    auto& point = points_.list[number - 1];
    point.wind_off = true;
    return given.guard([&] {
      return zero{mean_of(columns_, point.range), attitude_in(nullptr, point.range), point.middle};
    });
  }
  const auto values = given.numbers();
  if (values.size() != columns_.size()) {
    given.fail(text("there are ", values.size(), " zeros for ", columns_.size(), " readings"));
  }
  zero found;
  for (std::size_t i = 0; i < values.size(); ++i) {
    found.readings.push_back(given.guard([&] { return columns_[i].reading_of(values[i]); }));
  }
  return found;
}

AEROMETRY_INLINE std::vector<wind_off_sweep> zero_reader::read_sweeps(const setting& given) const {
  const auto& file = setup_.files.table(given);
  const auto columns = columns_in(file);
  const auto pitch = angles_[0]->in(file);
  const auto roll = angles_[1] != nullptr ? std::optional(angles_[1]->in(file)) : std::nullopt;
  const auto held_at = [&](std::size_t row) -> model_attitude<double> {
    return {pitch.cell(0, row), roll ? roll->cell(0, row) : 0.0};
  };
  const auto keys = configuration_keys(file, pitch);
  const auto keys_at = [&](std::size_t row) {
    std::vector<double> values(points_.keys.size());
    std::ranges::for_each(keys,
                          [&](const auto& each) { values[each.first] = each.second.cell(0, row); });
    return values;
  };
  std::vector<wind_off_sweep> sweeps;
  for (std::size_t row = 0, end = 1; row < file.length(); row = end++) {
    if (std::ranges::none_of(sweeps,
                             [&](const auto& each) { return each.of.holds(keys_at(row)); })) {
      auto& parts = sweeps.emplace_back().of.parts;
      for (const auto& [index, column] : keys) {
        parts.push_back({index, &points_.keys[index], column.cell(0, row)});
      }
    }
    auto& sweep = *std::ranges::find_if(
        sweeps, [&](const auto& each) { return each.of.holds(keys_at(row)); });
    while (end < file.length() && same_attitude(held_at(end), held_at(row)) &&
           sweep.of.holds(keys_at(end))) {
      ++end;
    }
    const row_range range{0, row, end - row};
    sweep.points.push_back(
        {{pitch.read(range).mean.value(), held_at(row).roll}, mean_of(columns, range)});
  }
  return sweeps;
}

AEROMETRY_INLINE std::vector<std::pair<std::size_t, log_column>> zero_reader::configuration_keys(
    const record& file, const log_column& pitch) const {
  std::vector<std::pair<std::size_t, log_column>> found;
  for (std::size_t k = 0; k < points_.keys.size(); ++k) {
    const auto& key = points_.keys[k];
    if (!key.column.is_in(file) ||
        (angles_[1] != nullptr && key.column.label() == angles_[1]->label())) {
      continue;
    }
    const auto column = key.column.in(file);
    std::size_t changes = 0;
    std::size_t moves = 0;
    for (std::size_t row = 1; row < file.length(); ++row) {
      changes += key.same(column.cell(0, row), column.cell(0, row - 1)) ? 0U : 1U;
      moves += same_attitude({pitch.cell(0, row)}, {pitch.cell(0, row - 1)}) ? 0U : 1U;
    }
    if (changes > 0 && 2 * changes < moves) {
      found.emplace_back(k, column);
    }
  }
  return found;
}

AEROMETRY_INLINE std::optional<model_attitude<double>> zero_reader::attitude_in(
    const record* file, row_range range) const {
  const auto logged = [&](const log_column* angle) {
    return angle != nullptr && (file == nullptr || angle->is_in(*file));
  };
  const auto mean = [&](const log_column* angle) {
    return logged(angle) ? (file != nullptr ? angle->in(*file) : *angle).read(range).mean.value()
                         : 0.0;
  };
  return logged(angles_[0])
             ? std::optional(model_attitude<double>{mean(angles_[0]), mean(angles_[1])})
             : std::nullopt;
}

AEROMETRY_INLINE std::vector<log_column> zero_reader::columns_in(const record& file) const {
  std::vector<log_column> found;
  found.reserve(columns_.size());
  for (const auto& each : columns_) {
    found.push_back(each.in(file));
    setup_.out.warn(found.back().faults(0, false));
  }
  return found;
}

AEROMETRY_INLINE measured_list zero_reader::mean_of(const std::vector<log_column>& columns,
                                                    row_range range) const {
  std::vector<column_reading> readings;
  readings.reserve(columns.size());
  for (const auto& each : columns) {
    readings.push_back(each.read(range));
  }
  const row_scatter scatter(readings, "scatter of the wind-off rows");
  measured_list means;
  diagnostic_list warnings;
  for (std::size_t i = 0; i < readings.size(); ++i) {
    scatter.add_to(means.emplace_back(readings[i].mean), columns[i].label(), warnings);
  }
  setup_.out.warn(warnings, "Wind off: ");
  return means;
}

AEROMETRY_INLINE measured_list balance_zeros::at(std::span<const double> keys, double pitch,
                                                 double elapsed) const {
  const auto table =
      std::ranges::find_if(tables, [&](const auto& each) { return each.first.holds(keys); });
  require(tables.empty() || table != tables.end(), "no wind-off points are of this configuration");
  auto offsets = tables.empty() ? measured_list(zero.size()) : table->second.at(pitch);
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    offsets[i] += drifts.empty() ? zero[i] : zero[i] + drifts[i].at(elapsed);
  }
  return offsets;
}

}  // namespace aerometry::lab::detail
