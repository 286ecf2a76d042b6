#pragma once
// A tabulated response with its source and unit, and the choices in reading one.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/text/heading.hpp>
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

namespace detail {

/// The two sides of a unit such as "mV/Pa".
struct unit_ratio {
  std::string output;
  std::string input;

  explicit unit_ratio(const std::string& spelling) {
    // The slash of "m/s2" belongs to one side: the first, unless that leaves the second unknown.
    auto slash = spelling.find('/');
    if (const auto last = spelling.rfind('/');
        last != slash && find_unit(spelling.substr(0, last))) {
      slash = last;
    }
    const auto side = [](std::string_view part) {
      return unbracketed(trimmed(part)).value_or(std::string(trimmed(part)));
    };
    output = side(spelling.substr(0, slash));
    input = slash != std::string::npos ? side(spelling.substr(slash + 1)) : "";
    require(spelling.empty() || (!output.empty() && !input.empty()), "the response's unit is '",
            spelling, "'; it must be an output over an input, such as V/Pa");
  }
};

/// How many of `to` make one of `from`, if they measure the same.
[[nodiscard]] inline std::optional<double> conversion(const std::string& from,
                                                      const std::string& to) {
  const auto a = find_unit(from);
  const auto b = find_unit(to);
  return from == to                             ? std::optional(1.0)
         : a && b && a->measures == b->measures ? std::optional(a->scale / b->scale)
                                                : std::nullopt;
}

[[nodiscard]] inline frequency_response times(const frequency_response& response, double factor) {
  if (factor == 1) {
    return response;
  }
  return chained(response, make_response(response.frequencies,
                                         measured_array(std::vector(response.size(), factor)),
                                         measured_array(std::vector(response.size(), 0.0))));
}

/// The response as a plain ratio, if its unit is one such as kPa/Pa.
[[nodiscard]] inline named_response with_unit_reduced(const named_response& response) {
  const unit_ratio sides(response.unit);
  const auto factor = conversion(sides.output, sides.input);
  auto reduced = response;
  if (factor) {
    static_cast<frequency_response&>(reduced) = times(response, *factor);
    reduced.unit.clear();
  }
  return reduced;
}

}  // namespace detail

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
