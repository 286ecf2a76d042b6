#pragma once

#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_input.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE bool is_mat5(std::string_view head) {
  using namespace std::string_view_literals;
  const auto end =
      head.substr(std::min(head.size(), mat5_header_size - 4), 4);  // the version, and "MI"
  return end == "\0\x01IM"sv || end == "\x01\0MI"sv;
}

AEROMETRY_INLINE std::uint32_t mat5_word(const char* bytes, bool little_endian) {
  std::uint32_t word = 0;
  for (std::size_t k = 0; k < 4; ++k) {
    word = word << 8U | static_cast<unsigned char>(bytes[little_endian ? 3 - k : k]);
  }
  return word;
}

/// Offers one variable, with all that it holds.
class mat5_variable {
 public:
  mat5_variable(mat5_input& in, bool little_endian, array_chooser& chooser)
      : in_(in), little_endian_(little_endian), chooser_(chooser) {}

  /// `has_tag` tells whether the tag of the matrix is still to be read.
  void read(bool has_tag) {
    if (!has_tag || next_tag().size > 0) {
      read_matrix({}, 0);
    }
    if (used_) {
      in_.verify();
    }
  }

 private:
  struct tag {
    std::uint32_t type = 0;
    std::uint32_t size = 0;
    std::uint64_t end = 0;  ///< with the padding
  };

  /// A part of up to 4 bytes shares 8 with its tag.
  [[nodiscard]] tag next_tag() {
    const auto word = [this] {
      std::array<char, 4> bytes{};
      in_.read(bytes);
      return mat5_word(bytes.data(), little_endian_);
    };
    const auto first = word();
    if (first >> 16U != 0) {
      return {first & 0xFFFFU, first >> 16U, in_.position() + 4};
    }
    const auto size = word();
    return {first, size, in_.position() + (std::uint64_t{size} + 7) / 8 * 8};
  }

  [[nodiscard]] std::string next_part(std::size_t least = 0) {
    const auto part = next_tag();
    if (part.size < least || part.size > 1U << 22U) {
      in_.damaged("the header of a variable makes no sense");
    }
    std::string bytes(part.size, '\0');
    in_.read(bytes);
    in_.skip_to(part.end);
    return bytes;
  }

  [[nodiscard]] static std::string as_name(std::string_view bytes) {
    return as_utf8(bytes.substr(0, std::min<std::size_t>(bytes.find('\0'), 256)));
  }

  /// A part of a struct or cell is given its `name`; a variable has its own.
  void read_matrix(std::string name,
                   int depth) {  // NOLINT(misc-no-recursion): to max_array_nesting
    const auto flags = mat5_word(next_part(4).data(), little_endian_);
    const auto kind = static_cast<mat_class>(flags & 0xFFU);
    const auto extents = kind == mat_class::opaque ? "" : next_part(8);
    name += as_name(next_part()).substr(0, depth == 0 ? std::string::npos : 0);
    if (name.empty()) {
      return;  // where MATLAB keeps the insides of all objects
    }
    std::vector<std::size_t> shape;  // without the axes of one element
    double count = 1;
    for (std::size_t at = 0; at + 4 <= extents.size(); at += 4) {
      const std::size_t extent = mat5_word(extents.data() + at, little_endian_);
      count *= static_cast<double>(extent);
      if (extent != 1 || extents.size() == 8) {
        shape.push_back(extent);
      }
    }
    if (kind == mat_class::cell || kind == mat_class::structure) {
      const auto elements = static_cast<std::size_t>(count < 1e9 ? count : 1e9);
      if (chooser_.enter(name, elements, depth)) {
        read_container(name, kind == mat_class::cell, elements, depth);
      }
    } else if (const auto why =
                   why_unusable(kind, (flags & mat5_complex_flag) != 0, shape.size())) {
      chooser_.leave_out(name, *why);
    } else {
      shape.resize(2, 1);
      read_numbers(name, shape[0], shape[1]);
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion)
  void read_container(const std::string& name, bool is_cell, std::size_t elements, int depth) {
    std::vector<std::string> fields(is_cell ? 1 : 0);
    if (!is_cell) {
      const std::size_t width = mat5_word(next_part(4).data(), little_endian_);
      const auto names = next_part();
      for (std::size_t at = 0; width > 0 && at < names.size(); at += width) {
        fields.push_back(text('.', as_name(std::string_view(names).substr(at, width))));
      }
    }
    for (std::size_t i = 0; i < elements; ++i) {
      for (const auto& field : fields) {
        const auto part = next_tag();
        const auto path = element_name(name, is_cell, i, elements) + field;
        if (part.size == 0) {
          chooser_.leave_out(path, "empty");
        } else {
          read_matrix(path, depth + 1);
        }
        in_.skip_to(part.end);
      }
    }
  }

  /// MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
  void read_numbers(const std::string& name, std::size_t rows, std::size_t columns) {
    const auto part =
        rows * columns == 0 ? tag{static_cast<std::uint32_t>(mat5_type::real)} : next_tag();
    const auto element = mat_element(part.type);
    if (element.decode == nullptr || part.size / element.size != rows * columns) {
      in_.damaged(text("'", name, "' does not hold the numbers that it claims"));
    }
    chooser_.offer(name,
                   {rows, columns, element, true,
                    little_endian_ != (std::endian::native == std::endian::little)},
                   [this](std::span<char> bytes) {
                     used_ = true;
                     in_.read(bytes);
                   });
  }

  mat5_input& in_;
  bool little_endian_;
  array_chooser& chooser_;
  bool used_ = false;
};

AEROMETRY_INLINE void read_mat5(std::istream& file, std::string_view head, std::uint64_t size,
                                const std::string& source, array_chooser& chooser) {
  const bool little_endian = head[mat5_header_size - 2] == 'I';
  for (std::uint64_t at = mat5_header_size; at < size;) {
    std::array<char, 8> tag{};
    file.seekg(static_cast<std::streamoff>(at)).read(tag.data(), tag.size());
    const auto type = static_cast<mat5_type>(mat5_word(tag.data(), little_endian));
    const std::uint64_t stored = mat5_word(tag.data() + 4, little_endian);
    at += tag.size() + stored;
    if (at > size) {
      fail<file_error>(file_place(source), ": it is cut short");
    }
    mat5_input in(file, stored, type == mat5_type::compressed, source);
    if (type != mat5_type::matrix && type != mat5_type::compressed) {
      in.damaged("it holds something that is not a variable");
    }
    mat5_variable(in, little_endian, chooser).read(type == mat5_type::compressed);
  }
}

}  // namespace aerometry::lab::detail
