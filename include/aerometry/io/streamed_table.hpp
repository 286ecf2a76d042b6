#pragma once
// A table that may be too long to hold as cells.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/write_table.hpp>
#include <aerometry/numeric/array.hpp>

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

/// A column of numbers under its heading.
struct named_column {
  std::string name;
  array_1d values;
};

/// A table whose rows are made one at a time, when it is written. It is cheap to copy.
class streamed_table {
 public:
  /// Is given one row, which lasts only for the call.
  using row_visitor = std::function<void(const std::vector<cell>&)>;

  streamed_table() : streamed_table(table()) {}
  /// `rows` calls its argument for each row, and must own what it reads.
  streamed_table(std::vector<std::string> columns, std::function<void(const row_visitor&)> rows)
      : columns_(std::move(columns)), rows_(std::move(rows)) {}
  explicit streamed_table(table data) : columns_(data.columns) {
    rows_ = [kept = std::make_shared<const table>(std::move(data))](const row_visitor& visit) {
      for (const auto& row : kept->rows) {
        visit(row);
      }
    };
  }

  /// The table of equally long columns.
  [[nodiscard]] static streamed_table of_columns(std::vector<named_column> columns) {
    std::vector<std::string> names;
    for (const auto& [name, values] : columns) {
      detail::require(values.size() == columns[0].values.size(), "the column '", name, "' has ",
                      values.size(), " rows and the first ", columns[0].values.size());
      names.push_back(name);
    }
    const auto kept = std::make_shared<const std::vector<named_column>>(std::move(columns));
    return {std::move(names), [kept](const row_visitor& visit) {
              std::vector<cell> row(kept->size());
              for (std::size_t i = 0; !kept->empty() && i < kept->front().values.size(); ++i) {
                for (std::size_t j = 0; j < row.size(); ++j) {
                  row[j] = (*kept)[j].values(i);
                }
                visit(row);
              }
            }};
  }

  /// The headings.
  [[nodiscard]] const std::vector<std::string>& columns() const { return columns_; }
  /// Makes the rows in order, and gives each to `visit`.
  void for_each_row(const row_visitor& visit) const { rows_(visit); }

 private:
  std::vector<std::string> columns_;
  std::function<void(const row_visitor&)> rows_;
};

/// All the rows at once, to read cells or to write another format.
[[nodiscard]] inline table to_table(const streamed_table& data) {
  table whole{data.columns()};
  data.for_each_row([&whole](const std::vector<cell>& row) { whole.add_row(row); });
  return whole;
}

/// Writes CSV with every digit, in memory that does not grow with the rows.
inline void write_csv(std::ostream& out, const streamed_table& data,
                      const std::vector<std::string>& comments = {}) {
  write_csv(out, table{data.columns()}, comments);
  detail::csv_writer writer(out);
  data.for_each_row([&writer](const std::vector<cell>& row) { writer.add_row(row); });
  writer.flush();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
