#pragma once
// The precision that a test point's results have from the scatter of its rows.
//
// Columns fluctuate together: a gust raises the lift with the dynamic pressure, and buffet moves
// all taps at once. Taken as independent, their means would give a ratio too much uncertainty and
// an integral far too little. So each result is followed, to first order, through the rows, and
// from_record judges that record.

#include <aerometry/lab/detail/reduction/log_column.hpp>
#include <aerometry/uncertainty/detail/records/scatter_pattern.hpp>

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// How often a sound test may draw a warning of one kind, over all its points and results.
inline constexpr double false_alarms = 0.01;

class row_scatter {
 public:
  /// The readings are of the same rows. `label` is static text, for budgets. The job judges
  /// `records` such records in all.
  row_scatter(const std::vector<column_reading>& readings, const char* label,
              std::size_t records = 1);

  /// Adds the scatter to a result of the readings, and any doubt to `warnings` if it matters.
  /// Returns its standard uncertainty.
  double add_to(measured<double>& result, const std::string& name, diagnostic_list& warnings) const;

 private:
  using column_place = std::pair<identity, std::size_t>;

  struct column {
    identity input;
    std::span<const double> rows;
    double scale;
    std::vector<double> held{};  ///< those of a long point, condensed
  };

  /// The columns among the result's inputs, in their order. A tap's result has only a few.
  [[nodiscard]] std::vector<std::size_t> columns_in(const measured<double>& result) const;

  /// The change of the result from the first row to each; empty if no column moves it.
  [[nodiscard]] std::vector<double> record_of(const measured<double>& result) const;

  const char* label_;
  double chance_;  ///< of a false warning about one record
  std::vector<column> columns_;
  std::vector<column_place> by_input_;
  identity first_source_ = 0;
  traits_ptr traits_ = share(source_traits{.label = "sampling", .kind = error_kind::random});
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/row_scatter.inl>
#endif
