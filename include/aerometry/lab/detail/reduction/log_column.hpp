#pragma once
// A column of a test's logs with its instrument's errors, and the mean of some of its rows.

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/record.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/detail/reduction/gathered_logs.hpp>
#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// Consecutive rows of one log.
struct row_range {
  std::size_t log = 0;
  std::size_t first = 0;
  std::size_t count = 1;
};

/// A column's readings at a test point.
struct column_reading {
  measured<double> mean;  ///< with the instrument's errors, but without the rows' scatter
  std::span<const double> rows;
  double scale = 1;                                   ///< to SI
  double rms = 0;                                     ///< in the file's unit
  double centre = 0;                                  ///< the mean of the rows
  std::shared_ptr<const std::vector<double>> held{};  ///< the rows, if they are not the log's own
  std::optional<std::size_t> place{};                 ///< the column's slot

  /// Of a row from the mean, in SI.
  [[nodiscard]] double departure(std::size_t row) const { return scale * (rows[row] - centre); }
};

class log_column {
 public:
  /// How a column's numbers become SI.
  struct units {
    std::optional<si_dimension> measures{};  ///< none: they are taken as they stand
    std::string stated{};                    ///< in the settings, which overrule a header
  };

  /// `group` is static text, under which budgets show several columns as one.
  log_column(std::string name, std::string label, units given,
             const std::vector<error_source>& sources, const char* group = "");

  [[nodiscard]] const std::string& label() const { return label_; }
  [[nodiscard]] bool has_errors() const { return !sources_.empty() || varying_; }

  /// Errors that other columns of the same logs give, as they are in the first. It precedes `bind`.
  void add_errors(row_errors varying) {
    varying_ = varying.empty() ? nullptr : std::make_shared<const row_errors>(std::move(varying));
  }

  /// Finds the column in each log that has been read since the last call, and returns what their
  /// headers say that is not followed. They must outlive this.
  diagnostic_list bind(const test_logs& logs);
  /// The same for one more file.
  diagnostic_list bind(const record& log, const record* constants = nullptr);

  void release(std::size_t log) { bound_[log] = {}; }

  [[nodiscard]] bool is_in(const record& other) const { return other.find(name_).has_value(); }

  /// What the screen finds in a log. Rows that are `averaged` are samples, however few.
  [[nodiscard]] diagnostic_list faults(std::size_t log, bool averaged) const;

  /// The same column and errors in another file.
  [[nodiscard]] log_column in(const record& other) const;

  /// One cell in SI; NaN if it is missing.
  [[nodiscard]] double cell(std::size_t log, std::size_t row) const {
    const auto& from = bound_[log];
    return from.conversion.to_si(from.samples[from.samples.size() > 1 ? row : 0]);
  }

  [[nodiscard]] column_reading read(const row_range& range) const;

  /// A value read with this column's instrument. Random errors count as far as the scatter of the
  /// rows neither shows nor dithers them.
  [[nodiscard]] measured<double> reading_of(double value, double rms = 0,
                                            const row_range* range = nullptr) const;

 private:
  struct binding {
    std::span<const double> samples;  ///< one for a constant
    unit conversion;
    const record* log = nullptr;
    std::shared_ptr<const row_errors> varying;
  };

  [[nodiscard]] diagnostic_list doubts_about(const channel& column) const;

  [[nodiscard]] unit conversion_for(const channel& column);

  std::string name_;
  std::string label_;
  units units_;
  const char* group_;
  std::vector<error_source> sources_;
  std::shared_ptr<const row_errors> varying_;
  std::vector<binding> bound_;
  std::optional<std::string>
      first_unit_;  ///< in the header of the first file, which others must suit
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/log_column.inl>
#endif
