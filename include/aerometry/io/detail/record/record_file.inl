#pragma once
// The bodies of io/record_file.hpp.

#include <aerometry/io/detail/output/csv_writer.hpp>
#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/text_reader.hpp>
#include <aerometry/io/record_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/parallel.hpp>

#include <algorithm>

namespace aerometry::detail {

/// Puts so many rows of a record, from `first` on, into `bytes`. Returns their text.
[[nodiscard]] inline std::string_view csv_rows(const record& data, std::size_t first,
                                               std::size_t count, std::vector<char>& bytes) {
  std::vector<std::vector<double>> buffers(data.channels.size());
  std::vector<std::span<const double>> columns;
  for (std::size_t k = 0; k < buffers.size(); ++k) {
    columns.push_back(data.source_of(k).part(first, count, buffers[k]));
  }
  const double rate = data.rate.value_or(0);
  bytes.resize(std::max(bytes.size(), count * (columns.size() + 1) * exact_number_room));
  char* end = bytes.data();
  const auto add = [&end](double x) {
    end = write_exact(end, x);
    *end++ = ',';
  };
  for (std::size_t i = 0; i < count && (rate > 0 || !columns.empty()); ++i) {
    if (rate > 0) {
      add((data.start_time * rate + static_cast<double>(first + i)) / rate);
    }
    for (const auto& column : columns) {
      add(column[i]);
    }
    end[-1] = '\n';
  }
  return {bytes.data(), static_cast<std::size_t>(end - bytes.data())};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE record read_record(const std::filesystem::path& path,
                                    const read_options& options) {
  if (detail::folded(path.extension().string()) == ".npy") {
    return read_npy(path, options);
  }
  auto in = detail::open_input(path);
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  return detail::text_record_reader(in, path.string(), options).read(error ? 0 : size);
}

AEROMETRY_INLINE void write_csv(std::ostream& out, const record& data,
                                std::vector<std::string> comments, std::size_t threads) {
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
  // In each round, one task writes the blocks of the round before while the others make the next.
  constexpr std::size_t blocks = 16;
  const std::size_t rows = (1U << 15U) / (data.channels.size() + 1) + 1;
  std::array<std::vector<char>, 2 * blocks> bytes;
  std::array<std::string_view, blocks> ready;
  for (std::size_t round = 0; out && (round == 0 || !ready[0].empty()); ++round) {
    std::array<std::string_view, blocks> made;
    detail::parallel_for(blocks + 1, data.length() > rows ? threads : 1, [&](std::size_t task) {
      if (task == 0) {
        std::ranges::for_each(ready, [&](std::string_view each) { out << each; });
      } else if (const std::size_t first = (round * blocks + task - 1) * rows;
                 first < data.length()) {
        made.at(task - 1) = detail::csv_rows(data, first, std::min(rows, data.length() - first),
                                             bytes.at(round % 2 * blocks + task - 1));
      }
    });
    ready = made;
  }
}

}  // namespace aerometry
