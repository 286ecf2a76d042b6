#pragma once
// The bodies of shock_tube/dynamic_sensitivity.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/dynamic_sensitivity.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>
#include <aerometry/uncertainty/line_fit.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// With the scatter of the shots, which may be the same for all or grow with their size.
[[nodiscard]] inline measured<double> slope_through_origin(const measured_numbers& outputs,
                                                           const measured_numbers& pressures) {
  const auto proportion = linear_model(
      outputs.size(),
      [](const coordinate_values& x, std::size_t i, std::size_t) { return basis_value{x[0][i]}; });
  return generalised_fit({.y = &pressures,
                          .x = {&outputs},
                          .model = proportion,
                          .guess = {0},
                          .linear = true,
                          .levels = outputs.values(),
                          .serial = true,
                          .labels = {"fitted dynamic sensitivity"}})
      .run()
      .parameters[0];
}

/// Grubbs's test, repeated without each outlier found so that one cannot hide another.
[[nodiscard]] inline std::vector<std::size_t> grubbs_outliers(const std::vector<double>& values,
                                                              double chance) {
  std::vector<std::size_t> outliers;
  auto rest = values;
  // Chosen bounds: beyond a quarter of the shots, or 20, they are a second population, not
  // outliers.
  constexpr std::size_t max_outliers = 20;
  while (rest.size() >= 3 && outliers.size() < std::min(max_outliers, (values.size() + 3) / 4)) {
    const auto sample = statistics(rest);
    const auto furthest = std::max_element(rest.begin(), rest.end(), [&](double a, double b) {
      return std::abs(a - sample.mean) < std::abs(b - sample.mean);
    });
    const auto n = static_cast<double>(rest.size());
    // The two-sided critical value, whose chance is shared among the n shots that could be
    // furthest.
    const double t = confidence(1 - chance / n).coverage_factor(n - 2);
    const double limit =
        (n - 1) / std::sqrt(n) * t / std::sqrt(n - 2 + t * t) * sample.standard_deviation;
    // The small slack keeps rounding from making an outlier among equal ratios.
    if (std::abs(*furthest - sample.mean) <= limit + 1e-12 * std::abs(sample.mean)) {
      break;
    }
    std::size_t index = 0;
    while (values[index] != *furthest ||
           std::find(outliers.begin(), outliers.end(), index) != outliers.end()) {
      ++index;
    }
    outliers.push_back(index);
    rest.erase(furthest);
  }
  return outliers;
}

[[nodiscard]] inline diagnostic_list doubt_of_offset(const measured_list& pressures,
                                                     const measured_list& outputs) {
  // Shots of nearly one size cannot tell an offset from their scatter.
  const auto spans_widely = [](const measured_list& values) {
    const auto [least, most] =
        std::ranges::minmax(values_of(values), {}, [](double x) { return std::abs(x); });
    return std::abs(most) > 1.5 * std::abs(least);
  };
  measured<double> offset;
  const auto is_clear = [&](const measured<double>& found) {
    constexpr double chance = 0.015;
    constexpr double rounding = 1e-9;
    offset = found;
    return std::abs(found.value()) > rounding * std::abs(outputs[0].value()) &&
           is_beyond_chance(found.value() / found.standard_uncertainty(), found.dof(), chance);
  };
  // The scatter may be the same for all shots, or a share of each: output / p = gain + offset / p.
  const auto over_pressure = [&](const measured_list& values) {
    return tabulate(values.size(),
                    [&](std::size_t i) { return values[i].value() / pressures[i].value(); });
  };
  bool has_offset = false;
  std::ignore = pressures.size() >= 3 && spans_widely(pressures) && spans_widely(outputs) &&
                stays_in_domain([&] {
                  has_offset =
                      is_clear(output_offset(pressures, outputs)) ||
                      is_clear(fit_line(over_pressure(measured_list(pressures.size(), 1.0)),
                                        over_pressure(outputs))
                                   .slope());
                });
  if (!has_offset) {
    return {};
  }
  return warning("output_offset", "The output has an offset of ", to_string(offset),
                 " at no pressure, so the ratios of the shots are biased; see ",
                 option_named("calibrate_options::fit_offset"), ".");
}

/// What the shots' own errors add to their mean ratio, and to the slope through the origin.
[[nodiscard]] inline std::pair<measured<double>, measured<double>> inherited_errors(
    const measured_list& pressures, const measured_list& outputs) {
  measured<double> ratios;
  measured<double> products;
  measured<double> squares;
  for (std::size_t i = 0; i < pressures.size(); ++i) {
    ratios += pressures[i] / outputs[i];
    products += pressures[i] * outputs[i];
    squares += outputs[i] * outputs[i];
  }
  return {variation(ratios / pressures.size()), variation(products / squares)};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> output_offset(const measured_list& pressures,
                                                const measured_list& outputs) {
  return as_input("offset", fit_line(values_of(pressures), values_of(outputs)).intercept());
}

AEROMETRY_INLINE dynamic_sensitivity calibrate_from_shots(const measured_list& pressures,
                                                          const measured_list& outputs) {
  auto result = calibrate_sensitivity(pressures, outputs);
  const auto count = static_cast<double>(pressures.size());
  double own =
      0;  // the variance of a ratio, from neighbours' differences, in which shared errors cancel
  for (std::size_t i = 1; i < pressures.size(); ++i) {
    own += square((pressures[i] / outputs[i] - pressures[i - 1] / outputs[i - 1])
                      .standard_uncertainty()) /
           (2 * (count - 1));
  }
  // With exact readings the results have the scatter alone, and without it the readings' errors
  // alone.
  const auto scatter =
      calibrate_sensitivity(exact(values_of(pressures)), exact(values_of(outputs)));
  const auto [ratio, slope] = detail::inherited_errors(pressures, outputs);
  const auto counted_once = [&](const measured<double>& of_scatter,
                                const measured<double>& inherited, double known) {
    const double variance = square(result.standard_deviation);
    return of_scatter.value() + inherited +
           (variance > known ? std::sqrt(1 - known / variance) : 0) * detail::variation(of_scatter);
  };
  result.mean = counted_once(scatter.mean, ratio, own);
  result.fitted = counted_once(scatter.fitted, slope, own);
  result.single_use = counted_once(scatter.single_use, ratio, own / count);
  return result;
}

AEROMETRY_INLINE dynamic_sensitivity calibrate_sensitivity(const measured_list& pressures,
                                                           const measured_list& outputs) {
  detail::require(pressures.size() == outputs.size(), "there are ", pressures.size(),
                  " pressures for ", outputs.size(), " outputs");
  detail::require(pressures.size() >= 2,
                  "a calibration needs at least 2 shots to show their scatter; there is ",
                  pressures.empty() ? "none" : "a single shot");
  dynamic_sensitivity result;
  for (std::size_t i = 0; i < pressures.size(); ++i) {
    detail::require_positive(pressures[i], "the pressure of shot ", i + 1);
    detail::require(outputs[i] != 0, "the output of shot ", i + 1, " is 0");
    result.ratios.push_back(pressures[i].value() / outputs[i].value());
  }
  const auto [inherited, of_slope] = detail::inherited_errors(pressures, outputs);
  const auto sample = statistics(result.ratios);
  result.single_use =
      from_statistics("dynamic sensitivity", sample, {.of = scatter_of::one_reading}) + inherited;
  result.mean = from_statistics("mean dynamic sensitivity", sample) + inherited;
  result.fitted = detail::slope_through_origin(values_of(outputs), values_of(pressures)) + of_slope;
  result.standard_deviation = sample.standard_deviation;
  result.outliers = detail::grubbs_outliers(result.ratios, 0.05);
  // An offset makes outliers of the weakest shots, so it is told in their place.
  result.warnings = detail::doubt_of_offset(pressures, outputs);
  for (const std::size_t i : result.warnings.empty() ? detail::grubbs_outliers(result.ratios, 0.01)
                                                     : std::vector<std::size_t>()) {
    result.warnings.add(detail::warning(
        "outlier", detail::about(detail::text("shot ", i + 1)), "Shot ", i + 1,
        " is an outlier by Grubbs's test: its ratio is ", result.ratios[i], " against a mean of ",
        sample.mean, ". It is kept; remove it only for a known cause."));
  }
  detail::attach_warnings(result.warnings, result.single_use, result.mean, result.fitted);
  return result;
}

}  // namespace aerometry
