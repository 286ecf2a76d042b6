#pragma once

#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/formats/held_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE record read_columns(const input_file& file, const read_options& options) {
  const auto& columns = *file.columns();
  const auto length_of = [](const data_column& each) {
    return std::max(each.numbers.size(), each.words.size());
  };
  raw_record raw{file.name()};
  raw.place = [](std::size_t row) { return text("row ", row + 1); };
  for (const auto& each : columns) {
    if (length_of(each) != length_of(columns[0])) {
      fail<file_error>(file_place(raw.source), ": '", each.heading, "' has ", length_of(each),
                       " rows, and '", columns[0].heading, "' has ", length_of(columns[0]));
    }
    if (columns.size() > max_record_columns ||
        columns.size() * length_of(each) > max_record_values) {
      fail<file_error>(file_place(raw.source), ": it is over the limits of ", max_record_columns,
                       " channels and ", max_record_values, " values");
    }
    if (each.words.empty()) {
      raw_column column{.description = describe_channel(each.heading, ""),
                        .position = static_cast<std::size_t>(&each - columns.data())};
      for (const double number : each.numbers) {
        column.values.push_back(number, raw.pool);
      }
      raw.columns.push_back(std::move(column));
    } else {
      raw.left_out.push_back({each.heading, "text"});
      if (options.keep_text) {
        raw.texts.push_back({each.heading, each.words});
      }
    }
  }
  return build_array_record(std::move(raw), options);
}

}  // namespace aerometry::lab::detail
