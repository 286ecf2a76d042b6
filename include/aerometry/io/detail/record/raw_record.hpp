#pragma once
// The columns of any file, as a reader hands them over to become a record.

#include <aerometry/io/detail/record/growing_column.hpp>
#include <aerometry/io/record.hpp>

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::detail {

inline constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

/// A column whose role stays unknown is a channel. An idle clock is one that is not to give the
/// time.
enum class column_role { unknown, time, repeated_time, clock, idle_clock, counter };

struct raw_column {
  channel description;
  column_role role = column_role::unknown;
  bool named = true;
  std::size_t position = 0;  ///< in the file, from 0
  growing_column values{};   ///< NaN where missing
};

struct raw_record {
  std::string source;
  std::vector<raw_column> columns{};
  std::optional<double> rate{};  ///< from the header
  double start_time = 0;
  bool first_column_may_be_time = false;
  /// "line 12" or "sample 12", for a row from 0.
  std::function<std::string(std::size_t)> place = [](std::size_t row) {
    return text("sample ", row + 1);
  };
  diagnostic_list warnings{};
  block_pool pool{};
  std::string irregularity{};  ///< why the header's rate cannot hold for the whole record
  std::vector<omission> left_out{};
  bool is_series = true;               ///< false if the file says that its rows are not in time
  diagnostic_list doubt_about_rate{};  ///< to be told if the header's rate is used
  std::vector<text_column> texts{};
};

}  // namespace aerometry::detail
