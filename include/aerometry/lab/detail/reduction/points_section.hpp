#pragma once
// Groups the rows of the logs into test points: the table `[points]`.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

#include <span>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// A quantity that tells test points apart.
struct point_key {
  std::string name;
  si_dimension measures;
  log_column column;
  double tolerance = 0;
  const std::vector<std::string>* labels = nullptr;  ///< of a key that is text, by its values

  /// From b to a. For an angle, that is the shorter way round.
  [[nodiscard]] double change(double a, double b) const {
    return std::abs(a - b) > pi && measures.is_angle() ? std::remainder(a - b, 2 * pi) : a - b;
  }

  /// Also forgives the rounding of a mean, and of a unit.
  [[nodiscard]] bool same(double a, double b) const {
    return std::abs(change(a, b)) <= tolerance + 1e-12 * std::abs(a);
  }
};

struct point_rows {
  row_range range;
  double middle = 0;           ///< its middle row, counted through all logs
  std::vector<double> keys{};  ///< the mean of each
  bool wind_off = false;       ///< whether it serves as a balance's zero, and has no results
};

class test_points {
 public:
  std::vector<point_key> keys;
  std::vector<point_rows> list;
  std::size_t total_rows = 0;

  test_points(const setting* given, const test_setup& setup);

  /// Adds those of the logs that have been read since.
  void take_logs(const test_setup& setup);

  /// Of a point's rows [Hz]: as stated, or from a column of regular times.
  [[nodiscard]] std::optional<double> rate_of(const row_range& range, const record& log) const;

 private:
  void read_keys(const setting& given, const test_setup& setup);

  /// What the settings state for each of several files tells their points apart.
  void take_keys_of_files(std::span<const setting> files, const test_setup& setup);

  [[nodiscard]] static double tolerance_of(const setting& given, const point_key& key);

  /// An input that is a column, or else a column itself.
  [[nodiscard]] static point_key key_named(const std::string& name, const setting& given,
                                           const test_setup& setup);

  /// Rows belong to a point while each key stays within its tolerance of their mean so far.
  [[nodiscard]] std::size_t end_of_point(std::size_t log, std::size_t first,
                                         std::size_t length) const;

  void add(row_range range);

  void warn(job_writer& out) const;

  const setting* given_;
  bool whole_files_ = false;
  std::size_t logs_taken_ = 0;
  std::optional<double> rate_;
  std::size_t skipped_ = 0;
  std::size_t fewest_ = 1;
  std::size_t short_rows_ = 0;
  std::size_t keyless_rows_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/points_section.inl>
#endif
