#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_format.hpp>
#include <aerometry/lab/detail/formats/mat/mat5_writer.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/version.hpp>

#include <array>
#include <cstdint>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::string variable_name(std::string name, std::set<std::string>& taken) {
  const auto is_letter = [](char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); };
  std::replace_if(
      name.begin(), name.end(), [&](char c) { return !is_letter(c) && !is_digit(c); }, '_');
  if (is_one_of(name,
                {"break",      "case",   "catch",    "classdef", "continue", "else",      "elseif",
                 "end",        "for",    "function", "global",   "if",       "otherwise", "parfor",
                 "persistent", "return", "spmd",     "switch",   "try",      "while"})) {
    name = text('x', static_cast<char>(name[0] - 'a' + 'A'), name.substr(1));  // end becomes xEnd
  }
  constexpr std::size_t longest = 56;  // MATLAB's 63, less room for a number
  name = ((name.empty() || !is_letter(name[0]) ? "x" : "") + name).substr(0, longest);
  std::string unique = name;
  for (int copy = 2; !taken.insert(unique).second; ++copy) {
    unique = text(name, '_', copy);
  }
  return unique;
}

template <class Element>
void write_bytes(std::ostream& out, std::span<const Element> values) {
  out.write(reinterpret_cast<const char*>(values.data()),
            static_cast<std::streamsize>(values.size_bytes()));
}

AEROMETRY_INLINE void write_mat5_header(std::ostream& out) {
  auto title = text("MATLAB 5.0 MAT-file, aerometry ", version);
  title.resize(mat5_header_size - 4, ' ');
  constexpr std::array<std::uint16_t, 2> version_and_byte_order{0x0100, 'M' << 8U | 'I'};
  write_bytes<std::uint16_t>(out << title, version_and_byte_order);
}

AEROMETRY_INLINE void write_mat5_column(std::ostream& out, std::string name,
                                        std::span<const double> real,
                                        std::span<const double> imag) {
  const auto tag = [&out](mat5_type type, std::size_t size) {
    write_bytes<std::uint32_t>(
        out, std::array{static_cast<std::uint32_t>(type), static_cast<std::uint32_t>(size)});
  };
  const std::size_t letters = name.size();
  name.resize((letters + 7) / 8 * 8, '\0');
  tag(mat5_type::matrix, 40 + name.size() + (imag.empty() ? 1 : 2) * (8 + real.size_bytes()));
  tag(mat5_type::uint32, 8);
  write_bytes<std::uint32_t>(out, std::array{static_cast<std::uint32_t>(mat_class::real) |
                                                 (imag.empty() ? 0 : mat5_complex_flag),
                                             0U});
  tag(mat5_type::int32, 8);
  write_bytes<std::uint32_t>(out, std::array{static_cast<std::uint32_t>(real.size()), 1U});
  tag(mat5_type::int8, letters);
  out << name;
  tag(mat5_type::real, real.size_bytes());
  write_bytes(out, real);
  if (!imag.empty()) {
    tag(mat5_type::real, imag.size_bytes());
    write_bytes(out, imag);
  }
}

}  // namespace aerometry::lab::detail
