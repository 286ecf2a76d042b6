#pragma once
// Turns the columns of a table into a response.

#include <aerometry/lab/detail/lines/phase_checks.hpp>
#include <aerometry/lab/detail/lines/response_columns.hpp>
#include <aerometry/lab/named_response.hpp>

#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

inline constexpr std::string_view theory_table_code = "theory_errors_not_read";

class response_reader {
 public:
  response_reader(const record& data, const response_table_options& options);

  [[nodiscard]] named_response read();

 private:
  /// A table may run from the highest frequency down.
  [[nodiscard]] double cell(std::size_t column, std::size_t point) const;

  [[nodiscard]] double scale_of(std::size_t column, dimension expected,
                                const std::string& usual) const;

  /// The heading's unit may be "%", "mV/Pa", "dB" or "dB re 1 V/µPa".
  void read_amplitudes(std::size_t frequency, std::size_t amplitude);

  void read_phases(std::size_t phase, const demanded_lag& demanded);

  /// The standard uncertainties in a column, as amplitudes or in radians.
  [[nodiscard]] std::vector<double> sizes_in(std::size_t column, bool of_phase);

  void read_errors(const part_columns& columns, bool of_phase);

  const record& data_;
  const response_table_options& options_;
  response_layout layout_;
  diagnostic_list warnings_;
  std::vector<response_point> points_;
  std::vector<common_response_error> common_;
  std::string unit_;
  diagnostic_list by_theory_;
  bool decibels_ = false;
  bool mislabelled_ = false;  ///< whether the phase's heading says degrees for radians
  double to_amplitude_ = 1;
  double to_radians_ = 1;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/response_reader.inl>
#endif
