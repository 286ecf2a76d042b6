#pragma once
// Gathers a test's logs, and gives each the shape of one column for each quantity.

#include <aerometry/lab/detail/reduction/named_files.hpp>
#include <aerometry/lab/reduce.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// The numbers in the logs' names: "x{x [mm]}_y{y [mm]}" matches the end of run_x20_y-1.5.csv.
class name_pattern {
 public:
  std::vector<channel> columns;

  explicit name_pattern(const setting& given);

  /// Adds each to the log, as a constant column.
  void add_to(record& log) const;

 private:
  /// Nothing, unless it matches all of this text.
  [[nodiscard]] std::optional<std::vector<double>> numbers_in(std::string_view rest) const;

  const setting& given_;
  std::vector<std::string> between_;  ///< the text before each column, and after the last
};

/// The logs that were given, or else those of `[points] files`, whose other keys become columns.
[[nodiscard]] std::vector<record> gather_logs(const setting& root, std::vector<record> logs,
                                              const reduce_options& options, test_files& files,
                                              job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/gathered_logs.inl>
#endif
