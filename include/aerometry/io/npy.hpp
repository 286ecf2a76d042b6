#pragma once
// NumPy's .npy format. The reader streams, converts the usual types and refuses a damaged file.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>

#include <filesystem>
#include <istream>
#include <ostream>
#include <string>

namespace aerometry {

/// Reads a vector, or a matrix whose shorter axis is the channels unless the options say otherwise.
[[nodiscard]] record read_npy(std::istream& in, const std::string& source,
                              const read_options& options = {});

/// The same from a file. A large array that holds one channel after another is streamed from that
/// file itself, if the options ask for streaming.
[[nodiscard]] record read_npy(const std::filesystem::path& path, const read_options& options = {});

namespace detail {

/// All that precedes the values, which follow channel by channel.
[[nodiscard]] std::string npy_preamble(std::size_t channels, std::size_t length, bool transposed);

}  // namespace detail

/// Writes channels × samples, or its transpose.
void write_npy(std::ostream& out, const array_2d& samples, bool transposed = false);

/// The same for any other xtensor array or expression. One of a single dimension is one channel.
template <class Array>
  requires(!std::same_as<Array, array_2d> && xt::is_xexpression<Array>::value)
void write_npy(std::ostream& out, const Array& samples, bool transposed = false) {
  write_npy(out, detail::as_rows(samples), transposed);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/npy.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
