#pragma once
// What every job returns.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/report.hpp>
#include <aerometry/io/streamed_table.hpp>
#include <aerometry/lab/detail/job/errors.hpp>

#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab {

namespace detail {

[[nodiscard]] measured<double> quantity_named(const std::vector<named_quantity>& quantities,
                                              std::string_view name, const std::string& owner);

}  // namespace detail

/// A table under a title.
struct named_table {
  std::string name;
  streamed_table data;
};

/// What every job returns. Each job's own result adds its findings to this.
struct job_result {
  std::string summary;  ///< plain text for a terminal, without the warnings
  diagnostic_list warnings;
  aerometry::report report;
  streamed_table table;                      ///< every digit; see write_csv and to_table
  std::vector<std::string> provenance;       ///< the version, command, settings and warnings
  std::vector<named_quantity> quantities{};  ///< of a job whose table lists named quantities
  std::vector<named_table> budgets{};        ///< those of the report, with every digit

  /// The one of `quantities` with this name; an error lists them.
  [[nodiscard]] measured<double> at(std::string_view name) const;
};

/// Writes the job's table, under comment lines that hold its provenance.
void write_csv(std::ostream& out, const job_result& result);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/job_result.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
