#pragma once
// The bodies of signal/response_model.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/interpolation.hpp>
#include <aerometry/signal/response_model.hpp>

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE measured_array interpolate_response(const array_1d& knots,
                                                     const measured_array& table,
                                                     const numbers& places) {
  std::vector<table_segment> steps;
  for (const double place : places) {
    steps.push_back(segment_at(std::min(place, knots(knots.size() - 1)), knots.size(),
                               [&](std::size_t k) { return knots(k); }));
  }
  const auto fill = [&](const double* row, std::span<double> out) {
    std::transform(steps.begin(), steps.end(), out.begin(), [row](const auto& step) {
      return between(row[step.end - 1], row[step.end], step.way);
    });
  };
  auto values = unset_array(places.size());
  jacobian_rows jacobian(table.inputs().size(), places.size());
  fill(table.values().data(), span_of(values));
  for (std::size_t k = 0; k < table.inputs().size(); ++k) {
    fill(table.jacobian()[k].data(), jacobian[k]);
  }
  return {std::move(values), table.inputs(), std::move(jacobian), table.doubted()};
}

AEROMETRY_INLINE void require_table(const frequency_response& table) {
  require_consistent(table);
  require(table.size() >= 2, "a response needs at least 2 points; it has ", table.size());
  for (std::size_t i = 1; i < table.size(); ++i) {
    require(table.frequencies(i) > table.frequencies(i - 1),
            "the response's frequencies must rise, but ", table.frequencies(i), " Hz follows ",
            table.frequencies(i - 1), " Hz");
  }
}

AEROMETRY_INLINE frequency_response from_zero(frequency_response table, double gain,
                                              bool follows_first, double uncertainty) {
  if (table.frequencies(0) == 0) {
    return table;
  }
  auto inputs = table.amplitude.inputs();
  const std::size_t own = inputs.size();
  if (uncertainty > 0) {
    inputs.push_back(
        {sole_term(measure("static gain", std::abs(gain), standard(uncertainty * std::abs(gain))))
             .origin});
  }
  const auto joined = [&](const measured_array& array, double start, double of_first,
                          double of_own) {
    auto jacobian = jacobian_rows::filled(inputs.size(), array.size() + 1, 0);
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      jacobian[k][0] = k < own ? of_first * array.jacobian()[k][0] : of_own;
      if (k < own) {
        std::ranges::copy(array.jacobian()[k], jacobian[k].begin() + 1);
      }
    }
    return measured_array(
        tabulate(array.size() + 1,
                 [&](std::size_t i) { return i > 0 ? array.values()(i - 1) : start; }),
        inputs, std::move(jacobian), array.doubted());
  };
  auto whole = make_response(
      tabulate(table.size() + 1,
               [&](std::size_t i) { return i > 0 ? table.frequencies(i - 1) : 0.0; }),
      joined(table.amplitude, std::abs(gain),
             follows_first ? std::abs(gain) / table.amplitude.values()(0) : 0.0, 1),
      joined(table.phase, gain < 0 ? std::copysign(pi, table.phase.values()(0)) : 0.0, 0, 0));
  whole.warnings.merge(table.warnings);
  return whole;
}

/// Straight pieces have kinks, which make a kernel decay slowly. So a table is followed less
/// closely than a formula: to 1e-4, or in a long one to a tenth of its scatter from point to point.
[[nodiscard]] inline double tolerance_for(const frequency_response& table) {
  if (table.size() <= 512) {
    return 1e-4;
  }
  std::vector<double> bends;
  for (std::size_t i = 1; i + 1 < table.size(); ++i) {
    bends.push_back(std::abs(table.values(i - 1) - 2.0 * table.values(i) + table.values(i + 1)) /
                    std::max(table.amplitude.values()(i), 1e-300));
  }
  const auto upper = bends.begin() + std::ssize(bends) * 3 / 4;
  std::nth_element(bends.begin(), upper, bends.end());
  return std::clamp(*upper / 30, 1e-4, 3e-3);
}

[[nodiscard]] inline response_model interpolating(frequency_response table) {
  const double highest = table.frequencies(table.size() - 1);
  const double tolerance = tolerance_for(table);
  const auto evaluate = [highest, known = std::make_shared<const frequency_response>(
                                      std::move(table))](const numbers& frequencies) {
    const double asked = highest_of(frequencies);
    auto response =
        make_response(to_array(frequencies),
                      interpolate_response(known->frequencies, known->amplitude, frequencies),
                      interpolate_response(known->frequencies, known->phase, frequencies));
    response.warnings.merge(known->warnings);
    // A filter may use a table that ends 6 % short of Nyquist, and 1 / 0.94 is below 1.07.
    if (asked > 1.07 * highest) {
      response.warnings.add(warning("response_held_level",
                                    "The response is held level beyond its last point, at ",
                                    highest, " Hz."));
    }
    attach_warnings(response);
    return response;
  };
  return {evaluate, highest, tolerance};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE response_model response_of(frequency_response table, double steady_gain) {
  detail::require_table(table);
  detail::require_positive(std::abs(steady_gain), "the size of the static gain");
  return detail::interpolating(detail::from_zero(std::move(table), steady_gain, false));
}

AEROMETRY_INLINE response_model response_of(frequency_response table) {
  detail::require_table(table);
  const auto [gain, uncertainty, differs] = estimate_static_gain(table);
  if (!differs && std::abs(std::log(gain)) > std::clamp(2.5 * uncertainty, 0.05, 0.4)) {
    table.warnings.add(detail::warning("static_gain_assumed", "The response starts at ",
                                       table.frequencies(0), " Hz with an amplitude of ",
                                       table.amplitude.values()(0),
                                       ". Its static gain is taken as 1, as for a pressure "
                                       "line; if it is not, add a point at 0 Hz."));
  }
  return detail::interpolating(differs
                                   ? detail::from_zero(std::move(table), gain, true, uncertainty)
                                   : detail::from_zero(std::move(table), 1, false));
}

}  // namespace aerometry
