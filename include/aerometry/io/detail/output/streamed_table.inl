#pragma once
// The bodies of io/streamed_table.hpp.

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/streamed_table.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <memory>

namespace aerometry {

AEROMETRY_INLINE streamed_table::streamed_table(table data) : columns_(data.columns) {
  rows_ = [kept = std::make_shared<const table>(std::move(data))](const row_visitor& visit) {
    for (const auto& row : kept->rows) {
      visit(row);
    }
  };
}

AEROMETRY_INLINE streamed_table streamed_table::of_columns(std::vector<named_column> columns) {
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

AEROMETRY_INLINE table to_table(const streamed_table& data) {
  table whole{data.columns()};
  data.for_each_row([&whole](const std::vector<cell>& row) { whole.add_row(row); });
  return whole;
}

AEROMETRY_INLINE void write_csv(std::ostream& out, const streamed_table& data,
                                const std::vector<std::string>& comments) {
  write_csv(out, table{data.columns()}, comments);
  detail::csv_writer writer(out);
  data.for_each_row([&writer](const std::vector<cell>& row) { writer.add_row(row); });
  writer.flush();
}

}  // namespace aerometry
