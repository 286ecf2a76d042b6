#pragma once
// The bodies of io/record_file.hpp.

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/io/record_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE record read_record(const std::filesystem::path& path,
                                    const read_options& options) {
  auto in = detail::open_input(path);
  if (detail::folded(path.extension().string()) == ".npy") {
    return read_npy(in, path.string(), options);
  }
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  return detail::text_record_reader(in, path.string(), options).read(error ? 0 : size);
}

AEROMETRY_INLINE void write_csv(std::ostream& out, const record& data,
                                std::vector<std::string> comments) {
  table header;
  std::string units;
  if (data.rate) {
    header.columns.emplace_back("time_s");
    units = ",s";
  }
  for (const auto& each : data.channels) {
    header.columns.push_back(each.name);
    units += "," + detail::replaced(detail::unit_to_write(each.name, each.unit), ",", " ");
  }
  if (units.find_first_not_of(',', data.rate ? 2 : 0) != std::string::npos) {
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
