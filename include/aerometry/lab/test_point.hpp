#pragma once
// One test point of a wind-tunnel test, as run_reduce gives it.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/job.hpp>
#include <aerometry/numeric/interval.hpp>

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab {

/// Its quantities share the errors of the instruments with those of every other point.
struct test_point {
  std::size_t number = 0;    ///< from 1, among all points of the logs
  std::size_t file = 0;      ///< its log, from 1; 0 if there is none
  std::size_t rows = 0;      ///< how many were averaged
  std::vector<double> keys;  ///< those of `by`, in SI; a text as its index, by first appearance
  /// The results, then the inputs, in SI. They carry the point's warnings.
  std::vector<measured<double>> values;
  std::shared_ptr<const std::vector<std::string>> names;  ///< of the values
  std::vector<named_quantity> comparisons{};  ///< the differences and slopes that it is part of
  std::vector<interval> monte_carlo{};        ///< the 95 % interval of each result, if asked for
  diagnostic_list warnings{};

  /// A result, an input, a difference or a slope; null if the point has none of that name.
  [[nodiscard]] const measured<double>* find(std::string_view name) const;

  /// The same, but an error lists the names that there are.
  [[nodiscard]] measured<double> at(std::string_view name) const;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/test_point.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
