#pragma once
// Records to and from files.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/io/npy.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/io/write_table.hpp>

#include <filesystem>

namespace aerometry {

/// Reads an .npy file, or delimited text under any other name.
[[nodiscard]] inline record read_record(const std::filesystem::path& path,
                                        const read_options& options = {}) {
  auto in = detail::open_input(path);
  if (detail::folded(path.extension().string()) == ".npy") {
    return read_npy(in, path.string(), options);
  }
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  return detail::text_record_reader(in, path.string(), options).read(error ? 0 : size);
}

/// Writes a record as CSV that read_record reads back, with a column `time_s` if it has a rate.
inline void write_csv(std::ostream& out, const record& data,
                      std::vector<std::string> comments = {}) {
  table header;
  std::string units;
  if (data.rate) {
    header.columns.emplace_back("time_s");
    units = ",s";
  }
  for (const auto& each : data.channels) {
    header.columns.push_back(each.name);
    units += "," + detail::replaced(each.unit, ",", " ");
  }
  if (std::any_of(data.channels.begin(), data.channels.end(),
                  [](const channel& each) { return !each.unit.empty(); })) {
    comments.push_back("units: " + units.erase(0, 1));
  }
  write_csv(out, header, comments);
  const double rate = data.rate.value_or(0);
  detail::csv_writer writer(out);
  for (std::size_t i = 0; i < data.length(); ++i) {
    if (rate > 0) {
      writer.add((data.start_time * rate + static_cast<double>(i)) / rate);
    }
    for (std::size_t k = 0; k < data.channels.size(); ++k) {
      writer.add(data.samples(k, i));
    }
    writer.end_row();
  }
  writer.flush();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
