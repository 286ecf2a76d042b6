#pragma once
// Reads a test's logs, a few at a time, and gives each the shape of one column for each quantity.

#include <aerometry/lab/detail/reduction/named_files.hpp>
#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/lab/reduce.hpp>

#include <deque>
#include <vector>

namespace aerometry::lab::detail {

/// The numbers in the logs' names: "x{x [mm]}_y{y [mm]}" matches the end of run_x20_y-1.5.csv.
class name_pattern {
 public:
  std::vector<channel> columns;

  explicit name_pattern(const setting& given);

  /// Adds each to the log's constants.
  void add_to(record& constants, const record& log) const;

 private:
  /// Nothing, unless it matches all of this text.
  [[nodiscard]] std::optional<std::vector<double>> numbers_in(std::string_view rest) const;

  const setting& given_;
  std::vector<std::string> between_;  ///< the text before each column, and after the last
};

/// Logs that are in memory already, or else their files.
struct given_logs {
  std::vector<record> records{};
  std::vector<input_file> files{};
};

/// The logs that were given, or else those of `[points] files`. Those read so far can be indexed.
class test_logs {
 public:
  /// Reads the first batch.
  test_logs(const setting& root, given_logs given, const reduce_options& options, test_files& files,
            job_writer& out);

  [[nodiscard]] bool empty() const { return total_ == 0; }
  [[nodiscard]] std::size_t total() const { return total_; }
  [[nodiscard]] std::size_t size() const { return logs_.size(); }
  [[nodiscard]] const record& operator[](std::size_t log) const { return logs_[log]; }

  /// One row: the numbers in the log's name, and the keys beside it in `files`.
  [[nodiscard]] const record* constants(std::size_t log) const { return &constants_[log]; }

  /// The log or its constants, whichever has the column.
  [[nodiscard]] const record& holder_of(std::string_view name, std::size_t log) const {
    return detail::holder_of(name, logs_[log], constants(log));
  }

  /// Reads on until the batch is large. A balance's zeros and a table of taps need all logs at
  /// once.
  void read_batch();

  /// Frees the samples, and keeps the names.
  void release(std::size_t log);

 private:
  [[nodiscard]] record load(std::size_t log);
  void add(record log);
  void number_labels(std::size_t first);

  const setting& root_;
  const setting* points_;
  given_logs given_;
  std::span<const setting> entries_;
  const reduce_options& options_;
  test_files& files_;
  job_writer& out_;
  std::size_t total_ = 0;
  std::vector<std::string> keys_;
  std::deque<record> logs_;
  std::deque<record> constants_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/gathered_logs.inl>
#endif
