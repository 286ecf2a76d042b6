#pragma once
// mean(x) and rms(x), which evaluate x on every row of a test point.
//
// Each row has the errors of the columns' means, and their gain errors on its distance from those
// means. The statistic's own scatter is that of its influence function, row by row, which joins the
// point's readings as one more column for row_scatter.

#include <aerometry/lab/detail/reduction/slot_model.hpp>

#include <functional>
#include <string_view>

namespace aerometry::lab::detail {

/// `run` fills the slot `argument` of a frame from its columns.
[[nodiscard]] measured<double> statistic_over_rows(
    std::string_view function, slot argument, frame<measured<double>>& at,
    const std::function<void(frame<measured<double>>&)>& run);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/row_statistics.inl>
#endif
