#pragma once
// NumPy's .npy format. xtensor's reader takes one element type and trusts the header's size, so
// this one is used instead: it streams, converts the usual types and refuses a damaged file.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record_builder.hpp>

#include <bit>
#include <cstdint>
#include <cstring>
#include <istream>
#include <ostream>
#include <string>

namespace aerometry {
namespace detail {

inline constexpr std::string_view npy_magic = "\x93NUMPY";

template <class Element>
[[nodiscard]] double decode_element(const char* bytes) {
  Element value{};
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

struct npy_header {
  std::array<std::size_t, 2> shape{1, 1};
  bool fortran_order = false;
  bool swapped = false;
  std::size_t element_size = 0;
  double (*decode)(const char*) = nullptr;

  npy_header(std::istream& in, const std::string& source) {
    const auto take = [&](std::size_t count) {
      std::string bytes(count, '\0');
      if (!in.read(bytes.data(), static_cast<std::streamsize>(count))) {
        fail<file_error>(source, ": the .npy header is cut short");
      }
      return bytes;
    };
    const auto start = take(npy_magic.size() + 2);
    const auto length = take(start[npy_magic.size()] == 1 ? 2 : 4);
    if (!start.starts_with(npy_magic) || length.find_first_not_of('\0', 2) != std::string::npos) {
      fail<file_error>(source,
                       ": it is not an .npy file, or its header is over the limit of 64 KiB");
    }
    const auto fields = replaced(
        take(static_cast<unsigned char>(length[0]) + 256U * static_cast<unsigned char>(length[1])),
        " ", "");
    const auto field = [&](std::string_view key, char end) {
      const auto at = std::min(fields.find(key), fields.size());
      const auto rest = fields.substr(std::min(at + key.size(), fields.size()));
      return rest.substr(0, rest.find(end));
    };
    fortran_order = contains(fields, "'fortran_order':True");
    set_type(field("'descr':'", '\''), source);
    const auto extents = field("'shape':(", ')');
    const char* at = extents.data();
    const char* const end = at + extents.size();
    for (std::size_t axis = 0; axis == 0 || at < end; ++axis) {
      const auto parsed = std::from_chars(at, end, shape[axis % 2]);
      if (axis == 2 || parsed.ec != std::errc()) {
        fail<file_error>(source, ": the array's shape is (", extents.substr(0, 40),
                         "); it must have 1 or 2 dimensions");
      }
      at = parsed.ptr == end ? end : parsed.ptr + 1;
    }
  }

 private:
  void set_type(const std::string& type, const std::string& source) {
    const std::array<std::pair<std::string_view, double (*)(const char*)>, 10> decoders{
        {{"f8", decode_element<double>},
         {"f4", decode_element<float>},
         {"i1", decode_element<std::int8_t>},
         {"u1", decode_element<std::uint8_t>},
         {"i2", decode_element<std::int16_t>},
         {"u2", decode_element<std::uint16_t>},
         {"i4", decode_element<std::int32_t>},
         {"u4", decode_element<std::uint32_t>},
         {"i8", decode_element<std::int64_t>},
         {"u8", decode_element<std::uint64_t>}}};
    for (const auto& [code, decoder] : decoders) {
      if (type.size() == 3 && type.ends_with(code)) {
        decode = decoder;
        element_size = static_cast<std::size_t>(code[1] - '0');
        swapped = type[0] == (std::endian::native == std::endian::little ? '>' : '<');
        return;
      }
    }
    fail<file_error>(source, ": the array's type is '", type.substr(0, 20),
                     "'; it must hold real numbers or integers");
  }
};

}  // namespace detail

/// Reads a vector, or a matrix whose shorter axis is the channels unless the options say otherwise.
[[nodiscard]] inline record read_npy(std::istream& in, const std::string& source,
                                     const read_options& options = {}) {
  const detail::npy_header header(in, source);
  const auto [rows, columns] = header.shape;
  const bool by_rows = detail::rows_are_channels(source, rows, columns, options);
  const std::size_t channels = by_rows ? rows : columns;
  detail::raw_record raw{source};
  for (std::size_t k = 0; k < channels; ++k) {
    raw.columns.push_back({.description = {detail::text("channel ", k + 1)}, .position = k});
  }
  const std::size_t total = rows * columns;
  const bool interleaved = by_rows == header.fortran_order;
  std::string buffer;
  for (std::size_t done = 0; done < total;) {
    buffer.resize(std::min<std::size_t>(total - done, 8192) * header.element_size);
    if (!in.read(buffer.data(), static_cast<std::streamsize>(buffer.size()))) {
      detail::fail<file_error>(source, ": it ends before the ", total,
                               " values that its header promises");
    }
    for (char* at = buffer.data(); at != buffer.data() + buffer.size();
         at += header.element_size, ++done) {
      if (header.swapped) {
        std::reverse(at, at + header.element_size);
      }
      raw.columns[interleaved ? done % channels : done / (total / channels)].values.push_back(
          header.decode(at), raw.pool);
    }
  }
  auto result = detail::build_array_record(std::move(raw), options);
  result.stored_by_sample = !by_rows;
  return result;
}

/// Writes channels × samples, or its transpose.
inline void write_npy(std::ostream& out, const array_2d& samples, bool transposed = false) {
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

/// The same for any other xtensor array or expression. One of a single dimension is one channel.
template <class Array>
  requires(!std::same_as<Array, array_2d> && xt::is_xexpression<Array>::value)
void write_npy(std::ostream& out, const Array& samples, bool transposed = false) {
  write_npy(out, detail::as_rows(samples), transposed);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
