#pragma once
// mean(x), rms(x) and their like, which evaluate x on every row of a test point.
//
// Each row has the errors of the columns' means, and their gain errors on its distance from those
// means. The statistic's own scatter is that of its influence function, row by row, which joins the
// point's readings as one more column for row_scatter.

#include <aerometry/lab/detail/reduction/slot_model.hpp>

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// How to find a statistic's argument on one row.
struct row_equation {
  slot result;
  std::string name;
  std::function<void(frame<double>&)> on_numbers;
  std::function<void(frame<measured<double>>&)> on_measured;
  std::optional<slot_list> reads;                ///< all that it needs, if that is known
  std::function<bool(block_frame&)> on_block{};  ///< if it can; see test_model::run_on_block
  bool is_probed_speed = false;  ///< whether it is a speed from a calibration of one signal
};

/// How many of a statistic's arguments are series. The others are its options.
[[nodiscard]] inline std::size_t series_in(std::string_view statistic) {
  return statistic == "covariance" ? 2 : 1;
}

/// The type of a statistic from those of its arguments.
[[nodiscard]] quantity_type type_of_statistic(std::string_view statistic,
                                              const std::vector<quantity_type>& arguments);

/// `peaks` is needed for those alone.
[[nodiscard]] measured<double> statistic_over_rows(std::string_view statistic,
                                                   const std::vector<row_equation>& series,
                                                   const measured_list& options,
                                                   const peak_estimator* peaks,
                                                   frame<measured<double>>& at);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/row_statistics.inl>
#endif
