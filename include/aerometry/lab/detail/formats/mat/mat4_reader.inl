#pragma once

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat4_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <bit>
#include <span>
#include <string>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void read_mat4(std::istream& file, std::uint64_t size, array_chooser& chooser) {
  constexpr std::array elements{element_of<double>,        element_of<float>,
                                element_of<std::int32_t>,  element_of<std::int16_t>,
                                element_of<std::uint16_t>, element_of<std::uint8_t>};
  for (std::uint64_t at = 0; at < size;) {
    std::array<char, 20> header{};
    file.seekg(static_cast<std::streamoff>(at)).read(header.data(), header.size());
    // The digits of the first word give the byte order, a 0, the type of the elements, and the
    // class.
    const bool little_endian = mat5_word(header.data(), true) < 100;
    const auto word = [&](std::size_t k) {
      return std::size_t{mat5_word(header.data() + 4 * k, little_endian)};
    };
    const std::size_t code = word(0) - (little_endian ? 0 : 1000);
    const bool known = file && code / 10 < elements.size() && word(3) < 2 && word(4) <= 256;
    const stored_array array{word(1), word(2), elements[known ? code / 10 : 0], true,
                             little_endian != (std::endian::native == std::endian::little)};
    at += header.size() + word(4);
    const std::size_t width = array.element.size * (1 + word(3));
    if (!known || at > size || array.rows * array.columns > (size - at) / width) {
      fail<file_error>(file_place(chooser.source()), ": it is not a MAT file, or is cut short");
    }
    at += array.rows * array.columns * width;
    std::string name(word(4), '\0');
    file.read(name.data(), std::ssize(name));
    const auto kind = code % 10 == 0   ? mat_class::real
                      : code % 10 == 1 ? mat_class::text
                                       : mat_class::sparse;
    if (const auto why = why_unusable(kind, word(3) == 1, 2)) {
      chooser.leave_out(as_utf8(name), *why);
    } else {
      chooser.offer(as_utf8(name), array, [&](std::span<char> bytes) {
        if (!file.read(bytes.data(), std::ssize(bytes))) {
          fail<file_error>(file_place(chooser.source()), ": cannot be read");
        }
      });
    }
  }
}

}  // namespace aerometry::lab::detail
