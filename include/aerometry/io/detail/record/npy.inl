#pragma once
// The bodies of io/npy.hpp.

#include <aerometry/io/detail/record/npy_header.hpp>
#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/npy.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>

#include <bit>
#include <utility>

namespace aerometry::detail {

/// One channel of an array whose bytes start at `place`.
[[nodiscard]] inline sample_source stored_channel(std::shared_ptr<const disk_file> file,
                                                  std::uint64_t place, const stored_array& one,
                                                  const std::string& source,
                                                  const channel& column) {
  return sample_source(one.rows, [=, file = std::move(file)](std::size_t first,
                                                             std::span<double> out) {
    std::uint64_t next = place + first * one.element.size;
    if (one.element.decode == element_of<double>.decode && !one.swapped) {
      file->read(next, std::as_writable_bytes(out));
    } else {
      auto part = one;
      part.rows = out.size();
      part.for_each_run(
          [&](std::span<char> bytes) {
            file->read(std::exchange(next, next + bytes.size()), std::as_writable_bytes(bytes));
          },
          [&](std::size_t done, std::span<const double> values) {
            std::ranges::copy(values, &out[done]);
          });
    }
    if (!all_finite(out)) {
      const auto bad = std::ranges::find_if(out, [](double x) { return !std::isfinite(x); });
      refuse_value(source, text("sample ", first + static_cast<std::size_t>(bad - out.begin()) + 1),
                   column, *bad);
    }
  });
}

/// `path` is that of the stream, if it may be read again.
[[nodiscard]] inline record read_npy_from(std::istream& in, const std::string& source,
                                          const read_options& options,
                                          const std::filesystem::path* path) {
  const npy_header header(in, source);
  if (!header.problem.empty() || header.dimensions == 0) {
    fail<file_error>(file_place(source), ": ",
                     header.problem.empty() ? "it holds one number, not an array" : header.problem);
  }
  const auto& array = header.array;
  const bool by_rows = rows_are_channels(source, array.rows, array.columns, options);
  const std::size_t channels = by_rows ? array.rows : array.columns;
  const std::size_t values = array.rows * array.columns;
  const auto start = static_cast<std::uint64_t>(std::max<std::streamoff>(in.tellg(), 0));
  const bool is_whole =
      path != nullptr && std::filesystem::file_size(*path) >= start + values * array.element.size;
  const bool stays = is_whole && values > options.stream_above.value_or(values) &&
                     (channels == 1 || by_rows != array.fortran_order) &&
                     options.missing == missing_cells::refuse && options.time_column.empty();
  if (is_whole && !options.stream_above) {
    require_room(source, values);
  }
  raw_record raw{.source = source, .pool = block_pool(stays ? std::nullopt : options.stream_above)};
  for (std::size_t k = 0; k < channels; ++k) {
    raw.columns.push_back({.description = {text("channel ", k + 1)}, .position = k});
    if (stays) {
      raw.columns.back().values.push_back(0, raw.pool);  // for the record's description alone
    }
  }
  if (!stays) {
    array.read_into(raw.columns, by_rows, header.values(in, source), raw.pool);
  }
  auto result = build_array_record(std::move(raw), options);
  result.stored_by_sample = !by_rows;
  if (stays) {
    const auto file = std::make_shared<const disk_file>(*path, "rb");
    const stored_array one{values / channels, 1, array.element, true, array.swapped};
    for (std::size_t k = 0; k < channels; ++k) {
      result.streamed.push_back(stored_channel(file, start + k * one.rows * one.element.size, one,
                                               source, result.channels[k]));
    }
    result.samples = {};
  }
  return result;
}

AEROMETRY_INLINE std::string npy_preamble(std::size_t channels, std::size_t length,
                                          bool transposed) {
  auto header = text("{'descr': '", std::endian::native == std::endian::little ? '<' : '>',
                     "f8', 'fortran_order': ", transposed ? "True" : "False", ", 'shape': (",
                     transposed ? length : channels, ", ", transposed ? channels : length, "), }");
  constexpr char header_size = 118;  // brings the data to a multiple of 64 bytes
  header.resize(header_size - 1, ' ');
  return std::string(npy_magic) + '\x01' + '\0' + header_size + '\0' + header + '\n';
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE record read_npy(std::istream& in, const std::string& source,
                                 const read_options& options) {
  return detail::read_npy_from(in, source, options, nullptr);
}

AEROMETRY_INLINE record read_npy(const std::filesystem::path& path, const read_options& options) {
  auto in = detail::open_input(path);
  return detail::read_npy_from(in, path.string(), options,
                               std::filesystem::is_regular_file(path) ? &path : nullptr);
}

AEROMETRY_INLINE void write_npy(std::ostream& out, const array_2d& samples, bool transposed) {
  out << detail::npy_preamble(samples.shape(0), samples.shape(1), transposed);
  out.write(reinterpret_cast<const char*>(samples.data()),
            static_cast<std::streamsize>(samples.size() * sizeof(double)));
}

}  // namespace aerometry
