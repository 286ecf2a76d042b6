#pragma once
// The bodies of uncertainty/readings.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/fit/generalised_fit.hpp>
#include <aerometry/uncertainty/readings.hpp>

#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE sample_statistics statistics(const numbers& readings, const std::string& label) {
  detail::require(readings.size() >= 2, label, " has ", readings.size(),
                  " reading(s); a standard deviation needs at least 2");
  detail::require_all_finite(readings, label);
  const auto n = static_cast<double>(readings.size());
  double offset = 0;  // from the first reading, which keeps the digits of a large mean
  for (const double x : readings) {
    offset += (x - readings[0]) / n;
  }
  detail::root_sum_square spread;
  for (const double x : readings) {
    spread.add(x - readings[0] - offset);
  }
  return {readings.size(), readings[0] + offset, spread.value() / std::sqrt(n - 1)};
}

AEROMETRY_INLINE measured<double> from_statistics(std::string label,
                                                  const sample_statistics& sample,
                                                  readings_options options) {
  detail::require(sample.count >= 2, label, " has ", sample.count,
                  " reading(s); it needs at least 2");
  const auto n = static_cast<double>(sample.count);
  const double s =
      sample.standard_deviation / (options.of == scatter_of::mean ? std::sqrt(n) : 1.0);
  const auto scatter = options.rule == small_sample::student_t
                           ? precision(confidence(0.95).coverage_factor(n - 1) * s)
                           : standard(s, n - 1);
  options.sources.push_back(scatter.named("scatter"));
  return measure(std::move(label), sample.mean, options.sources);
}

}  // namespace aerometry

namespace aerometry::detail {

[[nodiscard]] inline diagnostic_list serial_warning(const std::string& label,
                                                    const numbers& readings, double mean) {
  const double r = serial_correlation(readings.span(), mean);
  if (!is_clear_correlation(r, readings.size())) {
    return {};
  }
  return warning("serial_correlation", "The readings of ", naming(label),
                 " are serially correlated (", format_number(r, 2),
                 " from one to the next), so the uncertainty from their scatter is too small; "
                 "from_record allows for that.");
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> from_readings(const std::string& label, const numbers& readings,
                                                const readings_options& options) {
  const auto sample = statistics(readings, label);
  return with_warnings(from_statistics(label, sample, options),
                       detail::serial_warning(label, readings, sample.mean));
}

AEROMETRY_INLINE measured_list from_simultaneous_readings(const std::vector<std::string>& labels,
                                                          const number_rows& rows, scatter_of of) {
  const auto& readings = rows.array();
  detail::require(labels.size() == readings.shape(0), "there are ", labels.size(), " labels for ",
                  readings.shape(0), " rows of readings");
  const auto n = static_cast<double>(readings.shape(1));
  const double scale = 1 / std::sqrt((n - 1) * (of == scatter_of::mean ? n : 1.0));
  std::vector<double> means;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    means.push_back(statistics(row_of(readings, i), labels[i]).mean);
  }
  // The deviations' QR factor is a factor of their covariance, without squaring them.
  detail::qr_accumulator deviations(labels.size());
  std::vector<double> row(labels.size() + 1);
  for (std::size_t k = 0; k < readings.shape(1); ++k) {
    for (std::size_t i = 0; i < labels.size(); ++i) {
      row[i] = scale * (readings(i, k) - means[i]);
    }
    deviations.add_row(row);
  }
  auto quantities = detail::inputs_from_factor(labels, means, deviations.transposed_factor(),
                                               {.dof = n - 1, .kind = error_kind::random});
  for (std::size_t i = 0; i < labels.size(); ++i) {
    quantities[i] = with_warnings(quantities[i],
                                  detail::serial_warning(labels[i], row_of(readings, i), means[i]));
  }
  return quantities;
}

AEROMETRY_INLINE group_analysis analyse_groups(const std::string& label,
                                               const std::vector<sample_statistics>& groups) {
  std::vector<double> means;
  detail::root_sum_square within;
  double count = 0;
  double offset = 0;  // of the mean of all readings from the first group's, times their count
  for (const auto& group : groups) {
    detail::require(group.count > 0, "group ", means.size() + 1, " of ", label, " has no readings");
    detail::require_non_negative(group.standard_deviation, "the deviation of group ",
                                 means.size() + 1, " of ", label);
    const auto n = static_cast<double>(group.count);
    means.push_back(group.mean);
    within.add(std::sqrt(n - 1) * group.standard_deviation);
    count += n;
    offset += n * (group.mean - means[0]);
  }
  const auto between = statistics(means, label);
  detail::require_positive(within.value(), "the deviation within the groups of ", label);
  const auto k = static_cast<double>(groups.size());
  const double pooled = within.value() / std::sqrt(count - k);
  double f_ratio = 0;
  for (const auto& group : groups) {
    f_ratio += static_cast<double>(group.count) / (k - 1) *
               square((group.mean - means[0] - offset / count) / pooled);
  }
  return {from_statistics(label, between), between.standard_deviation, pooled, f_ratio};
}

AEROMETRY_INLINE measured<double> mean(const measured_list& quantities) {
  detail::require(!quantities.empty(), "an empty list has no mean");
  return sum(quantities) / quantities.size();
}

AEROMETRY_INLINE measured<double> weighted_mean(const measured_list& quantities) {
  detail::require(!quantities.empty(), "an empty list has no mean");
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    detail::require_positive(quantities[i].standard_uncertainty(), "the uncertainty of quantity ",
                             i + 1, " of a weighted mean");
  }
  const measured_numbers y(quantities);
  const auto constant =
      detail::linear_model(y.size(), [](const detail::coordinate_values&, std::size_t,
                                        std::size_t) { return detail::basis_value{1}; });
  const auto fit = detail::generalised_fit({.y = &y,
                                            .model = constant,
                                            .guess = {quantities[0].value()},
                                            .linear = true,
                                            .labels = {"scatter of the quantities"},
                                            .subject = "The weighted mean"})
                       .run();
  return fit.parameters[0];
}

}  // namespace aerometry
