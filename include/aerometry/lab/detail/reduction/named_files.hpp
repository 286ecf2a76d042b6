#pragma once
// The files that a test's settings name: its logs, and tables of places and coefficients.

#include <aerometry/io/detail/text/dialect.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/file_kind.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/quantity_kind.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/lab/screening.hpp>

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// A list's members, or a lone value as a list of one.
[[nodiscard]] inline std::span<const setting> one_or_more(const setting& given) {
  return given.is(setting::kind::list) ? std::span(given.items()) : std::span(&given, 1);
}

/// A table's entries in the order in which they were written.
[[nodiscard]] std::vector<const setting*> entries_of(const setting* given);

/// A whole number from `least` on.
[[nodiscard]] std::size_t count_in(const setting& given, double least);

/// The first of a table's rows, from 0, and their number: all, or what is left of the section's
/// `rows`, which count as in the file.
[[nodiscard]] std::pair<std::size_t, std::size_t> rows_in(const setting& section,
                                                          const record& table);

/// The names in a list, where "p1..p40" stands for those columns and all between them, and "Cp*"
/// for all that start so.
[[nodiscard]] std::vector<std::string> column_names(const setting& given, const record& log);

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

void add_channel(record& data, const channel& column, std::span<const double> values);

/// Loads each table once, and keeps it for as long as the job runs.
class test_files {
 public:
  /// Of the screening, only the sentinels apply, since a table's rows are separate readings.
  test_files(job_writer& out, const screening_options& screening)
      : out_(out),
        screening_{.sentinel = screening.sentinel, .interpolate = screening.interpolate} {}

  [[nodiscard]] const std::vector<std::filesystem::path>& paths() const { return paths_; }

  [[nodiscard]] input_file named(const setting& name) {
    return out_.file_named(paths_.emplace_back(name.path()));
  }

  [[nodiscard]] const record& table(const setting& name);

  /// By the name of a key that is text: its different values, whose indices stand for them.
  std::map<std::string, std::vector<std::string>> labels;

  /// Gives the record a column of those indices for each such key that it has.
  void number_labels(record& data);

  /// Places in SI, for the columns `names` of `log`: a list, `{ values }`, `{ file, column }`, or
  /// `{ header_line }` for numbers under the columns' names. A table may give a `unit`.
  [[nodiscard]] std::vector<double> places(const setting& given, const quantity_kind& kind,
                                           const std::vector<std::string>& names,
                                           const record& log);

 private:
  [[nodiscard]] std::vector<double> under_names(const setting& line,
                                                const std::vector<std::string>& names,
                                                const record& log) const;

  job_writer& out_;
  screening_options screening_;
  std::vector<std::filesystem::path> paths_;
  std::map<std::filesystem::path, record> tables_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/named_files.inl>
#endif
