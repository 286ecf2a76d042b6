#pragma once
// A frequency response that can be evaluated anywhere: what a filter is designed from.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/frequency_response.hpp>

#include <algorithm>
#include <functional>
#include <limits>
#include <memory>

namespace aerometry {

/// H as a function of frequency. `response_of` makes one from a pressure line, a transducer or a
/// table.
struct response_model {
  /// H at the given frequencies [Hz], with the same inputs at every call.
  std::function<frequency_response(const numbers&)> evaluate;
  double highest_frequency = std::numeric_limits<double>::infinity();  ///< at which H is known
  double tolerance = 1e-6;  ///< the relative error to which a filter should follow H
};

namespace detail {

/// Linear interpolation between knots. Before the first, the line runs from `at_zero` at 0 Hz;
/// after the last, it stays level.
[[nodiscard]] inline measured_array interpolate_response(const array_1d& knots,
                                                         const measured_array& table,
                                                         const numbers& places, double at_zero) {
  auto values = unset_array(places.size());
  jacobian_rows jacobian(table.inputs().size(), places.size());
  const double* const first = knots.data();
  for (std::size_t i = 0; i < places.size(); ++i) {
    const auto above = static_cast<std::size_t>(
        std::upper_bound(first, first + knots.size() - 1, places[i]) - first);
    const double start = above > 0 ? knots(above - 1) : 0.0;
    const double fraction = std::min((places[i] - start) / (knots(above) - start), 1.0);
    const auto between = [&](const double* row, double origin) {
      return std::lerp(above > 0 ? row[above - 1] : origin, row[above], fraction);
    };
    values(i) = between(table.values().data(), at_zero);
    for (std::size_t k = 0; k < table.inputs().size(); ++k) {
      jacobian[k][i] = between(table.jacobian()[k].data(), 0);
    }
  }
  return {std::move(values), table.inputs(), std::move(jacobian), table.doubted()};
}

}  // namespace detail

/// A measured or tabulated response, linear in amplitude and phase between its points. A table
/// that starts above 0 Hz is joined to `steady_gain` there, which is 1 for a pressure line.
[[nodiscard]] inline response_model response_of(frequency_response table, double steady_gain = 1) {
  detail::require_consistent(table);
  detail::require(table.size() >= 2, "a response needs at least 2 points; it has ", table.size());
  for (std::size_t i = 1; i < table.size(); ++i) {
    detail::require(table.frequencies(i) > table.frequencies(i - 1),
                    "the response's frequencies must rise, but ", table.frequencies(i),
                    " Hz follows ", table.frequencies(i - 1), " Hz");
  }
  const double highest = table.frequencies(table.size() - 1);
  const auto evaluate = [steady_gain, known = std::make_shared<const frequency_response>(
                                          std::move(table))](const numbers& frequencies) {
    const double asked = detail::highest_of(frequencies);
    auto response = detail::make_response(
        to_array(frequencies),
        detail::interpolate_response(known->frequencies, known->amplitude, frequencies,
                                     steady_gain),
        detail::interpolate_response(known->frequencies, known->phase, frequencies, 0));
    merge_warnings(response.warnings, known->warnings);
    // A filter may use a table that ends 6 % short of Nyquist, and 1 / 0.94 is below 1.07.
    if (const double end = known->frequencies(known->size() - 1); asked > 1.07 * end) {
      response.warnings.push_back(
          detail::text("The response is held level beyond its last point, at ", end, " Hz."));
    }
    detail::attach_warnings(response);
    return response;
  };
  // Straight pieces have kinks, which make a kernel decay slowly. So the tolerance is looser than
  // for a formula, though still finer than any measurement.
  return {evaluate, highest, 1e-4};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
