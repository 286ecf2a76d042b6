#pragma once
// The table of a test: a row for each point, with every digit.

#include <aerometry/lab/detail/reduction/point_lookup.hpp>
#include <aerometry/lab/detail/reduction/point_reducer.hpp>

#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

inline constexpr std::string_view test_table_version_note = "reduction table version: 1";

/// Holds numbers alone, so that it is small and needs no point to outlive it.
class test_table {
 public:
  /// `swept` gets a column of its own if it has none.
  test_table(const test_plan& plan, const point_lookup& lookup, const std::string& swept,
             const std::vector<test_point>& points, const std::vector<result_figures>& figures,
             bool always_student);

  [[nodiscard]] streamed_table of(const std::vector<test_point>& points,
                                  const std::vector<result_figures>& figures) const;

  /// The comment that gives the columns' units, so that no reader takes them from the names.
  [[nodiscard]] std::string units_note() const;

 private:
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();  ///< an empty cell

  const point_lookup& lookup_;
  std::vector<std::string> columns_;
  std::vector<std::string>
      with_student_;  ///< the results for which K = 2 falls short at some point
  bool always_student_;
  std::vector<std::size_t> lopsided_;  ///< the results of peaks
  std::vector<std::string> units_;
  std::vector<std::vector<std::string>> labels_;  ///< of each key; empty unless it is text
  std::vector<std::string> further_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_table.inl>
#endif
