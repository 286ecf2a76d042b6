#pragma once
// The bodies of io/npy.hpp.

#include <aerometry/io/detail/record/npy_header.hpp>
#include <aerometry/io/detail/record/record_builder.hpp>
#include <aerometry/io/npy.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <bit>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE record read_npy(std::istream& in, const std::string& source,
                                 const read_options& options) {
  const detail::npy_header header(in, source);
  if (!header.problem.empty() || header.dimensions == 0) {
    detail::fail<file_error>(
        detail::file_place(source), ": ",
        header.problem.empty() ? "it holds one number, not an array" : header.problem);
  }
  const auto& array = header.array;
  const bool by_rows = detail::rows_are_channels(source, array.rows, array.columns, options);
  detail::raw_record raw{source};
  for (std::size_t k = 0; k < (by_rows ? array.rows : array.columns); ++k) {
    raw.columns.push_back({.description = {detail::text("channel ", k + 1)}, .position = k});
  }
  array.read_into(raw.columns, by_rows, header.values(in, source), raw.pool);
  auto result = detail::build_array_record(std::move(raw), options);
  result.stored_by_sample = !by_rows;
  return result;
}

AEROMETRY_INLINE void write_npy(std::ostream& out, const array_2d& samples, bool transposed) {
  auto header = detail::text("{'descr': '", std::endian::native == std::endian::little ? '<' : '>',
                             "f8', 'fortran_order': ", transposed ? "True" : "False",
                             ", 'shape': (", samples.shape(transposed ? 1 : 0), ", ",
                             samples.shape(transposed ? 0 : 1), "), }");
  constexpr char header_size = 118;  // brings the data to a multiple of 64 bytes
  header.resize(header_size - 1, ' ');
  out << detail::npy_magic << '\x01' << '\0' << header_size << '\0' << header << '\n';
  out.write(reinterpret_cast<const char*>(samples.data()),
            static_cast<std::streamsize>(samples.size() * sizeof(double)));
}

}  // namespace aerometry
