#pragma once

#include <aerometry/lab/detail/reduction/row_statistics.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/turbulence.hpp>

#include <cmath>
#include <memory>
#include <vector>

namespace aerometry::lab::detail {

/// A column as the rows see it. Its mean is an input apart, lest its scatter be counted twice.
struct column_in_rows {
  const column_reading* reading;
  measured<double> mean;
  measured<double> gain = 1;

  explicit column_in_rows(const column_reading& whole) : reading(&whole) {
    const auto origin = sole_term(whole.mean).origin;
    const char* const group = origin->group;
    mean = grouped(as_input(origin->label, whole.mean), group);
    std::vector<component> gains;
    for (const auto& part : origin->components()) {
      if (part.gain != 0) {
        gains.push_back({part.traits, part.source, part.gain});
      }
    }
    if (!gains.empty()) {
      gain = quantity_of(make_input("gain of " + origin->label, 1, std::move(gains), true,
                                    new_identities(), group));
    }
  }
};

/// The series of an equation, which is found once for all statistics of a point.
[[nodiscard]] inline std::span<const double> series_of(
    const row_equation& equation, const std::vector<const column_reading*>& columns,
    frame<measured<double>>& at) {
  if (const auto known = at.series.find(equation.name); known != at.series.end()) {
    return known->second.values;
  }
  frame<double> row{values_of(at.values), at.row, at.keys};
  row.is_row = true;
  std::vector<double> values;
  values.reserve(at.rows);
  with_place([&] { return message("row ", values.size() + 1, " of the point"); },
             [&] {
               while (values.size() < at.rows) {
                 for (const auto* each : columns) {
                   row[*each->place] = each->mean.value() + each->departure(values.size());
                 }
                 equation.on_numbers(row);
                 values.push_back(row[equation.result]);
               }
             });
  for (const auto& [name, count] : row.beyond) {
    at.warnings.merge(beyond_calibration(name, text(" in ", count, " of ", at.rows, " rows")));
  }
  return (at.series[equation.name] = {equation.result, std::move(values)}).values;
}

/// Rows that stand for a series in a statistic's sensitivities: each column's departure, and a
/// weight.
struct weighted_rows {
  std::vector<double> departures{};
  std::vector<double> weights{};
};

/// A long record's rows are gathered on a grid over the columns, each cell at its centre of weight.
/// That is exact where the sensitivities are linear in the columns, and of second order elsewhere.
[[nodiscard]] inline weighted_rows rows_for(const std::function<double(std::size_t)>& weight_of,
                                            const std::vector<const column_reading*>& columns,
                                            std::size_t rows) {
  constexpr std::size_t most_separate = 4096;
  constexpr std::array<std::size_t, 4> cells_along{1, 512, 64, 16};  // by the number of columns
  const std::size_t width = columns.size();
  const bool gathers = rows > most_separate && width < cells_along.size();
  const std::size_t along = gathers ? cells_along.at(width) : 1;
  std::vector<std::pair<double, double>> grids;  // the lowest reading, and the cells to a unit
  std::size_t cells = 2;                         // positive and negative weights are kept apart
  for (const auto* each : columns) {
    const auto [low, high] = range_of(each->rows);
    grids.emplace_back(low, (static_cast<double>(along) - 0.5) / (high - low));
    cells *= along;
  }
  weighted_rows found{std::vector<double>((gathers ? cells : rows) * width),
                      std::vector<double>(gathers ? cells : rows)};
  for (std::size_t i = 0; i < rows; ++i) {
    const double weight = weight_of(i);
    std::size_t cell = !gathers ? i : weight < 0 ? 1 : 0;
    for (std::size_t j = 0; j < width && gathers; ++j) {
      cell = cell * along +
             static_cast<std::size_t>((columns[j]->rows[i] - grids[j].first) * grids[j].second);
    }
    found.weights[cell] += weight;
    for (std::size_t j = 0; j < width; ++j) {
      found.departures[cell * width + j] += weight * columns[j]->departure(i);
    }
  }
  for (std::size_t k = 0; k < found.departures.size(); ++k) {
    found.departures[k] /= found.weights[k / width];
  }
  return found;
}

/// The argument of a statistic over the rows of a point.
class point_series {
 public:
  std::span<const double> values;

  point_series(const row_equation& equation, frame<measured<double>>& at)
      : equation_(equation), at_(at) {
    for (const auto& each : at.readings) {
      if (each.place && (!equation.reads || std::ranges::find(*equation.reads, *each.place) !=
                                                equation.reads->end())) {
        columns_.push_back(&each);
      }
    }
    values = series_of(equation, columns_, at);
  }

  /// Σ weight × the error of each row's value.
  [[nodiscard]] measured<double> error_for(
      const std::function<double(std::size_t)>& weight_of) const {
    return error_of(rows_for(weight_of, columns_, at_.rows));
  }

  /// The same for a few rows, by their indices.
  [[nodiscard]] measured<double> error_for(
      const std::vector<std::pair<std::size_t, double>>& weights) const {
    weighted_rows rows;
    for (const auto& [row, weight] : weights) {
      rows.weights.push_back(weight);
      std::ranges::for_each(columns_, [&, i = row](const auto* each) {
        rows.departures.push_back(each->departure(i));
      });
    }
    return error_of(rows);
  }

 private:
  [[nodiscard]] measured<double> error_of(const weighted_rows& rows) const {
    std::vector<column_in_rows> columns;
    std::ranges::for_each(columns_, [&](const auto* each) { columns.emplace_back(*each); });
    frame<measured<double>> row{at_.values, at_.row, at_.keys};
    row.is_row = true;
    std::optional<measured<double>>
        first;  // differences from which keep the digits of a large mean
    measured<double> error;
    double total = 0;
    double magnitude = 0;
    for (std::size_t k = 0; k < rows.weights.size(); ++k) {
      if (rows.weights[k] == 0) {
        continue;
      }
      for (std::size_t j = 0; j < columns.size(); ++j) {
        row[*columns[j].reading->place] =
            columns[j].mean + rows.departures[k * columns.size() + j] * columns[j].gain;
      }
      equation_.on_measured(row);
      row.warnings = {};
      error.add_multiple(
          rows.weights[k],
          row[equation_.result] - (first ? *first : first.emplace(row[equation_.result])));
      total += rows.weights[k];
      magnitude += std::abs(rows.weights[k]);
    }
    constexpr double rounding = 1e-9;  // the weights of a fluctuation sum to 0
    return variation(std::abs(total) > rounding * magnitude ? error.add_multiple(total, *first)
                                                            : error);
  }

  const row_equation& equation_;
  const frame<measured<double>>& at_;
  std::vector<const column_reading*> columns_;
};

[[nodiscard]] inline double rate_of(const frame<measured<double>>& at, std::string_view needs) {
  require(at.rate.has_value(), needs,
          " needs the sample rate: a column of regular times, or [points] rate. If there are both, "
          "they must agree, so no rows may be missing");
  return *at.rate;
}

/// `options` are the probability and the duration, if they are given.
[[nodiscard]] inline measured<double> peak_over_rows(const point_series& series,
                                                     const std::string& name, bool of_minima,
                                                     const measured_list& options,
                                                     const peak_estimator& peaks,
                                                     frame<measured<double>>& at) {
  const auto duration =
      options.size() > 1 ? options[1] * rate_of(at, "a peak's duration") / at.rows : 1.0;
  const auto found = peaks((of_minima ? "trough of " : "peak of ") + name, series.values,
                           {options.empty() ? peak_options().probability : options[0].value(),
                            duration.value(), of_minima});
  const double value = found.peak.value();
  at.lopsided.push_back({sole_term(found.peak).origin->id,
                         found.peak.expanded_uncertainty(),
                         {found.limits.low - value, found.limits.high - value}});
  return found.peak + series.error_for(found.weights) +
         (of_minima ? -1 : 1) * found.dispersion * variation(log(duration));
}

AEROMETRY_INLINE quantity_type type_of_statistic(std::string_view statistic,
                                                 const std::vector<quantity_type>& arguments) {
  auto type = arguments[0];
  type.doubts = {};
  if (is_one_of(statistic, {"peak", "trough"})) {
    require(arguments.size() < 2 || arguments[1].measures.matches({}), "the second argument of ",
            statistic, " is a probability");
    require(arguments.size() < 3 || fits(arguments[2], si("s"), {}), "the third argument of ",
            statistic, " is a duration, such as 60 [s]");
    return type;
  }
  type.zero = statistic == "mean" ? type.zero : zero_use();
  type.measures = statistic == "covariance" ? type.measures * arguments[1].measures : type.measures;
  return statistic == "integral_time"                     ? quantity_type{si("s")}
         : is_one_of(statistic, {"skewness", "flatness"}) ? quantity_type()
                                                          : type;
}

AEROMETRY_INLINE measured<double> statistic_over_rows(std::string_view statistic,
                                                      const std::vector<row_equation>& series,
                                                      const measured_list& options,
                                                      const peak_estimator* peaks,
                                                      frame<measured<double>>& at) {
  using enum moment_kind;
  require(statistic == "mean" || at.rows > 1, statistic,
          " needs several rows to a point; group them with [points]");
  std::vector<point_series> x;
  std::ranges::for_each(series, [&](const auto& each) { x.emplace_back(each, at); });
  if (is_one_of(statistic, {"peak", "trough"})) {
    return peak_over_rows(x[0], series[0].name, statistic == "trough", options, *peaks, at);
  }
  auto found = statistic == "covariance" ? covariance_of(x[0].values, x[1].values)
               : statistic == "integral_time"
                   ? integral_time_of(x[0].values, rate_of(at, statistic))
                   : moment_of(statistic == "mean"       ? mean
                               : statistic == "rms"      ? rms
                               : statistic == "skewness" ? skewness
                                                         : flatness,
                               x[0].values);

  const auto marker = measure(text("rows of ", statistic), 0.0);
  auto result = found.value + marker;
  for (std::size_t k = 0; k < x.size() && found.slope; ++k) {
    result += x[k].error_for([&](std::size_t row) { return found.slope(k, row); });
  }
  const double spread =
      std::sqrt(moments_about(found.influence).squares / static_cast<double>(at.rows));
  const auto influence = std::make_shared<const std::vector<double>>(std::move(found.influence));
  at.readings.push_back({marker, *influence, 1, spread, 0, influence});
  return result;
}

}  // namespace aerometry::lab::detail
