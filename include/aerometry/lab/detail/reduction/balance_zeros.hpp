#pragma once
// The wind-off readings of `[balance]`: what is taken off each point's readings.

#include <aerometry/lab/detail/reduction/points_section.hpp>
#include <aerometry/wind_tunnel/tares.hpp>

#include <array>
#include <optional>
#include <span>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline bool same_attitude(const model_attitude<double>& a,
                                        const model_attitude<double>& b) {
  return std::hypot(a.pitch - b.pitch, a.roll - b.roll) < 0.1 * pi / 180;
}

/// The values of those keys of the points that a wind-off file has too, such as a flap's setting.
struct configuration {
  struct part {
    std::size_t index;
    const point_key* key;
    double value;
  };
  std::vector<part> parts;

  [[nodiscard]] bool holds(std::span<const double> keys) const;
};

struct wind_off_sweep {
  configuration of;
  std::vector<wind_off_point> points{};
};

/// Reads zeros with the instruments of the test itself, so that their common errors cancel.
class zero_reader {
 public:
  /// A zero, and its row among those of the logs if it is one of their points.
  struct zero {
    measured_list readings;
    std::optional<model_attitude<double>> held{};  ///< if it was logged
    std::optional<double> row{};
  };

  /// `angles` are the columns of the pitch and the roll; either may be null.
  zero_reader(const slot_list& readings, std::array<const log_column*, 2> angles, test_setup& setup,
              test_points& points);

  /// A list of readings, a file whose rows are averaged, or `{ point = 1 }` or `"last"` of the log.
  [[nodiscard]] zero read(const setting& given) const;

  /// The points of a file in which the model is pitched and rolled, by configuration.
  [[nodiscard]] std::vector<wind_off_sweep> read_sweeps(const setting& given) const;

 private:
  /// The keys in the file that change, but far less often than the pitch, unlike a run's number.
  [[nodiscard]] std::vector<std::pair<std::size_t, log_column>> configuration_keys(
      const record& file, const log_column& pitch) const;

  /// In some rows of the logs, or of another file.
  [[nodiscard]] std::optional<model_attitude<double>> attitude_in(const record* file,
                                                                  row_range range) const;

  [[nodiscard]] std::vector<log_column> columns_in(const record& file) const;

  [[nodiscard]] measured_list mean_of(const std::vector<log_column>& columns,
                                      row_range range) const;

  test_setup& setup_;
  test_points& points_;
  std::array<const log_column*, 2> angles_;
  std::vector<log_column> columns_;
};

/// What is to be taken off the readings at each point.
struct balance_zeros {
  measured_list zero;  ///< beside a table, what it has changed by since
  std::vector<std::pair<configuration, tare_table>> tables{};
  std::vector<zero_drift> drifts{};
  interval rows{};  ///< of the zeros before and after

  [[nodiscard]] measured_list at(std::span<const double> keys, double pitch, double elapsed) const;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/balance_zeros.inl>
#endif
