#pragma once

#include <aerometry/io/detail/record/npy_header.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <span>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE npy_header::npy_header(std::istream& in, const std::string& source) {
  const auto take = [&](std::size_t count) {
    std::string bytes(count, '\0');
    if (!in.read(bytes.data(), static_cast<std::streamsize>(count))) {
      fail<file_error>(file_place(source), ": the .npy header is cut short");
    }
    return bytes;
  };
  const auto start = take(npy_magic.size() + 2);
  const auto length = take(start[npy_magic.size()] == 1 ? 2 : 4);
  if (!start.starts_with(npy_magic) || length.find_first_not_of('\0', 2) != std::string::npos) {
    fail<file_error>(file_place(source),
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
  array.fortran_order = contains(fields, "'fortran_order':True");
  set_shape(replaced(field("'shape':(", ')'), "L", ""));  // Python 2 wrote 100L
  set_type(field("'descr':'", '\''));
}

AEROMETRY_INLINE byte_source npy_header::values(std::istream& in, const std::string& source) const {
  return [&in, source, total = array.rows * array.columns](std::span<char> bytes) {
    if (!in.read(bytes.data(), static_cast<std::streamsize>(bytes.size()))) {
      fail<file_error>(file_place(source), ": it ends before the ", total,
                       " values that its header promises");
    }
  };
}

AEROMETRY_INLINE void npy_header::set_shape(const std::string& extents) {
  const char* const end = extents.data() + extents.size();
  for (const char* at = extents.data(); at < end; ++dimensions) {
    const auto parsed = std::from_chars(at, end, dimensions == 0 ? array.rows : array.columns);
    if (dimensions == 2 || parsed.ec != std::errc()) {
      problem = text("the array's shape is (", as_utf8(extents.substr(0, 40)),
                     "); it must have 1 or 2 dimensions");
      return;
    }
    at = parsed.ptr == end ? end : parsed.ptr + 1;
  }
}

AEROMETRY_INLINE void npy_header::set_type(const std::string& type) {
  constexpr auto types =
      std::to_array<std::pair<std::string_view, element_type>>({{"f8", element_of<double>},
                                                                {"f4", element_of<float>},
                                                                {"b1", element_of<std::uint8_t>},
                                                                {"i1", element_of<std::int8_t>},
                                                                {"u1", element_of<std::uint8_t>},
                                                                {"i2", element_of<std::int16_t>},
                                                                {"u2", element_of<std::uint16_t>},
                                                                {"i4", element_of<std::int32_t>},
                                                                {"u4", element_of<std::uint32_t>},
                                                                {"i8", element_of<std::int64_t>},
                                                                {"u8", element_of<std::uint64_t>}});
  for (const auto& [code, element] : types) {
    if (type.size() == 3 && type.ends_with(code)) {
      array.element = element;
      array.swapped = type[0] == (std::endian::native == std::endian::little ? '>' : '<');
      return;
    }
  }
  is_text = type.starts_with("<U");
  problem = text("the array's type is '", type.empty() ? "structured" : as_utf8(type.substr(0, 20)),
                 "'; it must hold real numbers of 4 or 8 bytes, or integers");
}

}  // namespace aerometry::detail
