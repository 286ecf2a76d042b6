#pragma once
// The choices for reading a record.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/numeric/parallel.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// What to do with a cell that is empty or not a number. Interpolation is linear in the row number;
/// it and the dropping of rows are reported in the record's warnings.
enum class missing_cells {
  refuse,
  interpolate,
  drop_row,
  keep  ///< as NaN, for a caller that judges each row itself
};
/// Which axis of a two-dimensional array counts the channels.
enum class channel_layout { shorter_axis, rows, columns };

/// What settles a file that is ambiguous. A message names the member that would help.
struct read_options {
  char delimiter = 0;  ///< 0: detect. A space stands for any run of spaces and tabs.
  char decimal = 0;    ///< '.' or ','; 0: detect
  std::size_t skip_lines = 0;
  std::optional<std::size_t> last_line{};
  missing_cells missing = missing_cells::refuse;
  std::string time_column{};     ///< a name or a number from 1; "none" makes every column a channel
  std::string time_unit{};       ///< for a time column that does not give its own
  std::optional<double> rate{};  ///< Hz, in place of the file's
  channel_layout channels_in = channel_layout::shorter_axis;  ///< of an array
  progress_callback progress{};
  std::string sheet{};  ///< of a workbook: a name, or a number from 1
  std::string range{};  ///< of a workbook: "B3:F40", "B:F" or "Run 2!B3:F40"
  std::vector<std::string>
      variables{};         ///< the arrays or structs to take from a MAT, HDF5 or npz file
  bool keep_text = false;  ///< whether named columns of text go into record::texts
  /// A record of more values stays on disk, as record::streamed: in its own file, or in a scratch
  /// file. Of the jobs, run_inspect and run_correct take such a record.
  std::optional<std::size_t> stream_above{};
};

/// A good read_options::stream_above, at which a correction takes under 100 MB.
inline constexpr std::size_t usual_streaming_size = 4'000'000;

namespace detail {

template <>
inline constexpr auto released_members<read_options> =
    std::tuple{&read_options::delimiter, &read_options::decimal, &read_options::skip_lines,
               &read_options::last_line, &read_options::missing, &read_options::time_column,
               &read_options::time_unit, &read_options::rate,    &read_options::channels_in,
               &read_options::progress};

}  // namespace detail

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
