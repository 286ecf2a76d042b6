#pragma once
// The files that a test's settings name: its logs, and tables of places and coefficients.

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/job/channels.hpp>
#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/lab/record_files.hpp>

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// A list's members, or a lone value as a list of one.
[[nodiscard]] inline std::span<const setting> one_or_more(const setting& given) {
  return given.is(setting::kind::list) ? std::span(given.items()) : std::span(&given, 1);
}

/// A table's entries in the order in which they were written.
[[nodiscard]] inline std::vector<const setting*> entries_of(const setting* given) {
  if (given == nullptr) {
    return {};
  }
  std::ignore = given->items(setting::kind::table);
  return given->in_order();
}

/// A whole number from `least` on.
[[nodiscard]] inline std::size_t count_in(const setting& given, double least) {
  const double number = given.number();
  if (number < least || number > 1e15 || number != std::trunc(number)) {
    given.fail(text("expected a whole number from ", least, " on"));
  }
  return static_cast<std::size_t>(number);
}

/// The names in a list, where "p1..p40" stands for those columns and all between them, and "Cp*"
/// for all that start so.
[[nodiscard]] inline std::vector<std::string> column_names(const setting& given,
                                                           const record& log) {
  std::vector<std::string> names;
  for (const auto& each : one_or_more(given)) {
    const auto& word = each.word();
    const std::size_t before = names.size();
    if (const auto dots = word.find(".."); dots != std::string::npos && !log.find(word)) {
      const std::size_t last = log.index_of(trimmed(word.substr(dots + 2)));
      for (std::size_t k = log.index_of(trimmed(word.substr(0, dots))); k != last;
           k < last ? ++k : --k) {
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

/// The cells of the first line of a text file that `wanted` takes, among its first few thousand.
template <std::predicate<const cell_list&, std::size_t> Wanted>
[[nodiscard]] cell_list find_line(const input_file& file, const Wanted& wanted) {
  if (kind_of_file(file) != file_kind::text) {
    return {};
  }
  const auto in = file.open();
  line_reader lines(*in, file.name());
  for (std::string_view line; lines.line_number() < 5000 && lines.next(line);) {
    const auto whole = as_utf8(line);
    const auto mark = std::min(whole.find_first_of("\t;"), whole.size());
    auto cells = split_cells(whole, mark < whole.size()    ? whole[mark]
                                    : contains(whole, ",") ? ','
                                                           : ' ');
    if (!cells.empty() && wanted(cells, lines.line_number())) {
      return cells;
    }
  }
  return {};
}

/// Loads each file once, and keeps it for as long as the job runs.
class test_files {
 public:
  explicit test_files(job_writer& out) : out_(out) {}

  [[nodiscard]] const std::vector<std::filesystem::path>& paths() const { return paths_; }

  [[nodiscard]] record log(const setting& name, const read_options& options) {
    return load_campaign(out_.file_named(paths_.emplace_back(name.path())), options);
  }

  [[nodiscard]] const record& table(const setting& name) {
    auto found = tables_.find(name.path());
    if (found == tables_.end()) {
      found =
          tables_
              .emplace(name.path(), load_table(out_.file_named(paths_.emplace_back(name.path()))))
              .first;
      take_record(found->second, out_);
    }
    return found->second;
  }

  /// Places in SI, for the columns `names` of `log`: a list, `{ values }`, `{ file, column }`, or
  /// `{ header_line }` for numbers under the columns' names. A table may give a `unit`.
  [[nodiscard]] std::vector<double> places(const setting& given, const quantity_kind& kind,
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
      if (form != nullptr && form->key() == "column") {
        const auto& from = table(given["file"]);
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

 private:
  [[nodiscard]] std::vector<double> under_names(const setting& line,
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

  job_writer& out_;
  std::vector<std::filesystem::path> paths_;
  std::map<std::filesystem::path, record> tables_;
};

}  // namespace aerometry::lab::detail
