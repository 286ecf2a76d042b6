#pragma once

#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/detail/reduction/named_files.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <optional>
#include <tuple>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<const setting*> entries_of(const setting* given) {
  if (given == nullptr) {
    return {};
  }
  std::ignore = given->items(setting::kind::table);
  return given->in_order();
}

AEROMETRY_INLINE std::size_t count_in(const setting& given, double least) {
  const double number = given.number();
  if (number < least || number > 1e15 || number != std::trunc(number)) {
    given.fail(text("expected a whole number from ", least, " on"));
  }
  return static_cast<std::size_t>(number);
}

AEROMETRY_INLINE std::pair<std::size_t, std::size_t> rows_in(const setting& section,
                                                             const record& table) {
  const auto* given = section.find("rows");
  if (given == nullptr) {
    return {0, table.length()};
  }
  const auto& dropped = table.dropped_rows;
  const std::size_t length = table.length() + dropped.size();
  const auto& ends = given->items();
  if (ends.size() != 2 || count_in(ends[0], 1) > count_in(ends[1], 1) ||
      count_in(ends[1], 1) > length) {
    given->fail(text("expected [first, last], among the file's ", length, " rows of numbers"));
  }
  const auto kept_before = [&](std::size_t row) {
    return row - static_cast<std::size_t>(std::ranges::lower_bound(dropped, row) - dropped.begin());
  };
  const std::size_t first = kept_before(count_in(ends[0], 1) - 1);
  const std::size_t end = kept_before(count_in(ends[1], 1));
  if (first == end) {
    given->fail(text("all those rows of ", table.source, " are faulty"));
  }
  return {first, end - first};
}

AEROMETRY_INLINE std::vector<std::string> column_names(const setting& given, const record& log) {
  std::vector<std::string> names;
  for (const auto& each : one_or_more(given)) {
    const auto& word = each.word();
    const std::size_t before = names.size();
    if (const auto dots = word.find(".."); dots != std::string::npos && !log.find(word)) {
      const auto place_of = [&](const std::string& end) {
        return each.guard([&] { return log.index_of(trimmed(end)); });
      };
      const std::size_t last = place_of(word.substr(dots + 2));
      for (std::size_t k = place_of(word.substr(0, dots)); k != last; k < last ? ++k : --k) {
        names.push_back(log.channels[k].name);
      }
      names.push_back(log.channels[last].name);
    } else if (word.ends_with('*') && !log.find(word)) {
      for (const auto& column : log.channels) {
        if (column.name.starts_with(word.substr(0, word.size() - 1))) {
          names.push_back(column.name);
        }
      }
    } else {
      names.push_back(word);
    }
    if (names.size() == before || names.size() > max_record_columns) {
      each.fail(names.size() == before ? text("no column of ", log.source, " starts so")
                                       : "there are too many columns");
    }
  }
  return names;
}

AEROMETRY_INLINE void add_channel(record& data, const channel& column,
                                  std::span<const double> values) {
  auto samples = unset_array(data.channels.size() + 1, data.length());
  std::ranges::copy(values, std::copy_n(data.samples.data(), data.samples.size(), samples.data()));
  data.samples = std::move(samples);
  data.channels.push_back(column);
}

AEROMETRY_INLINE void test_files::number_labels(record& data) {
  for (auto& [name, known] : labels) {
    const auto* words = data.find_text(name);
    if (!data.find(name) && words == nullptr) {
      continue;
    }
    if (!data.find(name)) {
      add_channel(data, {name}, std::vector<double>(data.length()));
    }
    std::map<std::string, std::size_t> indices;
    std::ranges::for_each(known,
                          [&](const auto& label) { indices.emplace(label, indices.size()); });
    // In one of several logs, all the labels may happen to be numbers.
    for (std::size_t row = 0, k = data.index_of(name); row < data.length(); ++row) {
      double& cell = data.samples(k, row);
      const auto label = words != nullptr   ? words->cells[row]
                         : std::isnan(cell) ? ""
                                            : format_exact(cell);
      if (!label.empty() && indices.emplace(label, known.size()).second) {
        known.push_back(label);
      }
      cell = label.empty() ? std::nan("") : static_cast<double>(indices[label]);
    }
    std::erase_if(data.left_out, [&, key = folded(name)](const omission& each) {
      return folded(each.name) == key;
    });
  }
}

AEROMETRY_INLINE const record& test_files::table(const setting& name) {
  auto found = tables_.find(name.path());
  if (found == tables_.end()) {
    auto data = load_with_gaps(named(name), {.time_column = "none", .keep_text = true});
    found = tables_.emplace(name.path(), without_faulty_rows(std::move(data), screening_)).first;
    number_labels(found->second);
    take_record(found->second, out_);
  }
  return found->second;
}

AEROMETRY_INLINE std::vector<double> test_files::places(const setting& given,
                                                        const quantity_kind& kind,
                                                        const std::vector<std::string>& names,
                                                        const record& log) {
  std::vector<double> values;
  if (given.is(setting::kind::list)) {
    for (const auto& each : given.items()) {
      values.push_back(kind.in_si(each));
    }
  } else {
    given.allow({"values", "file", "column", "header_line", "unit"});
    std::string unit_text = given.has("unit") ? given["unit"].word() : "";
    const auto* form = given.one_of({"values", "column", "header_line"});
    if (given.has("file") && form != nullptr && form->key() != "column") {
      out_.warn(warning("key_unused", about(given["file"].full_key()), given["file"].full_key(),
                        " is not used, since the places are given by '", form->key(), "'."));
    }
    if (form != nullptr && form->key() == "column") {
      const auto& from = table(given["file"]);
      require_whole(from, from.index_of(form->word()));
      values.assign(from[form->word()].begin(), from[form->word()].end());
      unit_text = unit_text.empty() ? from.channels[from.index_of(form->word())].unit : unit_text;
    } else {
      values =
          given.has("header_line") ? under_names(*form, names, log) : given["values"].numbers();
    }
    if (unit_text.empty() && !given.has("values") && !kind.compound->matches({})) {
      given.fail("the key 'unit' is missing");
    }
    const auto found =
        given.guard([&] { return unit_text.empty() ? unit() : kind.unit_named(unit_text); });
    std::ranges::for_each(values, [&](double& value) { value = found.to_si(value); });
  }
  if (values.size() != names.size()) {
    given.fail(text("there are ", values.size(), " places for ", names.size(), " columns"));
  }
  return values;
}

AEROMETRY_INLINE std::vector<double> test_files::under_names(const setting& line,
                                                             const std::vector<std::string>& names,
                                                             const record& log) const {
  const auto file = out_.file_named(log.source);
  const std::size_t number = count_in(line, 1);
  const auto cells = find_line(file, [&](const auto&, auto at) { return at == number; });
  const auto heading = [&](const std::string& name) {
    const auto& column = log.channels[log.index_of(name)];
    return column.heading.empty() ? column.name : column.heading;
  };
  const auto headings = find_line(file, [&](const cell_list& each, auto) {
    return std::ranges::find(each, heading(names.at(0))) != each.end();
  });
  std::vector<double> values;
  for (const auto& name : names) {
    const auto k =
        static_cast<std::size_t>(std::ranges::find(headings, heading(name)) - headings.begin());
    const auto value = k < std::min(cells.size(), headings.size())
                           ? parse_number(replaced(cells[k], ",", "."), '.', false)
                           : std::nullopt;
    if (!value) {
      line.fail(text("that line of ", log.source, " has no number in column '", name, "'"));
    }
    values.push_back(*value);
  }
  return values;
}

}  // namespace aerometry::lab::detail
