#pragma once
// A tabulated response with its source and unit, and the choices in reading one.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/signal/measured_response.hpp>
#include <aerometry/signal/minimum_phase.hpp>

#include <optional>
#include <string>

namespace aerometry::lab {

/// A frequency response, and where it came from.
struct named_response : frequency_response {
  std::string source;  ///< for titles and messages
  std::string unit;    ///< of the amplitude, as output over input: "V/Pa". Empty for a plain ratio.
  bool from_two_sensors = false;  ///< whether run_response measured it
  /// What the line's sensor reads for a true 1, if the gains were stated. The response is free of
  /// it, so run_correct divides a record by it.
  std::optional<double> channel_gain{};
  std::string assumptions{};  ///< about its file, if it had one: see assumptions_about

  std::optional<interval> band{};  ///< Hz; if it is held outside one, which holds its measured rows

  /// A plain response serves wherever a named one is asked for.
  named_response(frequency_response response = {}, std::string name = "the response",
                 std::string amplitude_unit = "")
      : frequency_response(std::move(response)),
        source(std::move(name)),
        unit(std::move(amplitude_unit)) {}
};

/// What a response table does not say itself.
struct response_table_options {
  std::string unit{};              ///< of the amplitude, such as "mV/Pa", in place of the heading's
  std::string phase_unit{};        ///< "deg" or "rad", in place of the heading's
  bool common_errors = false;      ///< whether the uncertainties move all rows together
  std::optional<interval> band{};  ///< Hz; see held_outside
  std::optional<beyond_table> minimum_phase{};  ///< replaces any phase; see with_minimum_phase
  std::optional<double> static_gain{};  ///< the amplitude at 0 Hz, if the table starts above it
  bool needs_phase = true;  ///< if not, a missing phase is 0, for a fit of the amplitudes alone

  /// Whether all are the same.
  bool operator==(const response_table_options&) const = default;
};

/// How the second of two responses enters their chain.
enum class chain_link {
  times,  ///< the signal goes through both
  over    ///< the first was measured through the second, which is taken out
};

/// Two measured responses as one, as in a calibration in two steps. It has the rows of the finer
/// one within the range of both, and keeps the errors of each. Its units and channel gain follow
/// the signal.
[[nodiscard]] named_response chain_responses(const named_response& first,
                                             const named_response& second,
                                             chain_link link = chain_link::times);

namespace detail {

/// The two sides of a unit such as "mV/Pa".
struct unit_ratio {
  std::string output;
  std::string input;

  explicit unit_ratio(const std::string& spelling);
};

/// How many of `to` make one of `from`, if they measure the same.
[[nodiscard]] std::optional<double> conversion(const std::string& from, const std::string& to);

[[nodiscard]] frequency_response times(const frequency_response& response, double factor);

/// Without the rows that only hold it outside its band, for a fit.
[[nodiscard]] named_response measured_rows(named_response response);

/// The response as a plain ratio, if its unit is one such as kPa/Pa.
[[nodiscard]] named_response with_unit_reduced(const named_response& response);

}  // namespace detail

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/named_response.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
