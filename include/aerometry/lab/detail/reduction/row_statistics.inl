#pragma once

#include <aerometry/lab/detail/reduction/row_statistics.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/memory.hpp>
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

/// Appends an equation's values on the next rows, if they are a whole block and it runs on that.
[[nodiscard]] inline bool append_block(const row_equation& equation,
                                       const std::vector<const column_reading*>& columns,
                                       block_frame& block, std::vector<double>& values) {
  for (const auto* each : columns) {
    auto& rows = block[*each->place];
    std::ranges::transform(each->rows.subspan(values.size(), rows.size()), rows.begin(),
                           [mean = each->mean.value(), scale = each->scale, centre = each->centre](
                               double x) { return mean + scale * (x - centre); });
  }
  bool ran = false;
  if (!stays_in_domain([&] { ran = equation.on_block(block); }) || !ran) {
    return false;
  }
  values.insert(values.end(), block[equation.result].begin(), block[equation.result].end());
  return true;
}

inline constexpr std::size_t most_cells = 4096;

/// The cell of each row on a grid over the columns; none for few rows or many columns.
[[nodiscard]] inline std::vector<std::uint16_t> cells_of(
    const std::vector<const column_reading*>& columns, std::size_t rows) {
  constexpr std::array<int, 4> cells_along{1, 128, 64, 16};  // by the number of columns
  if (rows <= most_cells || columns.size() >= cells_along.size()) {
    return {};
  }
  const int along = cells_along.at(columns.size());
  std::vector<std::uint16_t> cells(rows);
  for (const auto* each : columns) {
    const auto [low, high] = range_of(each->rows);
    std::ranges::transform(
        cells, each->rows, cells.begin(),
        [along, from = low, density = (along - 0.5) / (high - low)](int cell, double x) {
          return static_cast<std::uint16_t>(cell * along + static_cast<int>((x - from) * density));
        });
  }
  return cells;
}

/// One signal, such as a hot wire's, reads a reversed flow as a forward one.
[[nodiscard]] inline diagnostic_list doubt_of_intensity(const std::string& name,
                                                        std::span<const double> speeds) {
  constexpr double highest = 0.3;  // at which a Gaussian flow begins to reverse
  const auto [sum, squares] = moments_about(speeds);
  const double intensity =
      std::sqrt(squares * static_cast<double>(speeds.size()) / square(sum) - 1);
  return sum > 0 && intensity > highest
             ? warning("high_intensity", naming(name), " fluctuates by ",
                       format_number(100 * intensity, 2),
                       " % of its mean. Above 30 % the flow may reverse, which a hot wire cannot "
                       "tell; the uncertainties do not hold that.")
             : diagnostic_list();
}

/// The series of an equation, which is found once for all statistics of a point.
[[nodiscard]] inline const row_series& series_of(const row_equation& equation,
                                                 const std::vector<const column_reading*>& columns,
                                                 frame<measured<double>>& at) {
  if (const auto known = at.series.find(equation.name); known != at.series.end()) {
    return known->second;
  }
  frame<double> row{values_of(at.values), at.row, at.keys};
  row.is_row = true;
  std::vector<double> values;
  values.reserve(at.rows);
  prefer_huge_pages(values.data(), at.rows);
  constexpr std::size_t block_rows = std::tuple_size_v<row_block>;
  block_frame block;
  if (equation.on_block && at.rows >= block_rows) {
    std::ranges::for_each(*equation.reads, [&](slot place) { block[place].fill(row[place]); });
  }
  const auto append_row = [&] {
    for (const auto* each : columns) {
      row[*each->place] = each->mean.value() + each->departure(values.size());
    }
    equation.on_numbers(row);
    values.push_back(row[equation.result]);
  };
  while (values.size() < at.rows) {
    const std::size_t end = std::min(values.size() + block_rows, at.rows);
    if (equation.on_block && end - values.size() == block_rows &&
        append_block(equation, columns, block, values)) {
      continue;
    }
    while (values.size() < end) {
      with_place([&] { return message("row ", values.size() + 1, " of the point"); }, append_row);
    }
  }
  for (const auto& [name, count] : row.beyond) {
    at.warnings.merge(beyond_calibration(name, text(" in ", count, " of ", at.rows, " rows")));
  }
  if (equation.is_probed_speed) {
    at.warnings.merge(doubt_of_intensity(equation.name, values));
  }
  return at.series[equation.name] = {equation.result, std::move(values),
                                     cells_of(columns, at.rows)};
}

/// Rows that stand for a series in a statistic's sensitivities: each column's departure, and a
/// weight.
struct weighted_rows {
  std::vector<double> departures{};
  std::vector<double> weights{};
};

/// The rows of each cell are gathered at their centre of weight. That is exact where the
/// sensitivities are linear in the columns, and of second order elsewhere.
[[nodiscard]] inline weighted_rows rows_for(const row_function& weights_of,
                                            const std::vector<const column_reading*>& columns,
                                            const row_series& series) {
  const std::size_t width = columns.size();
  const std::size_t rows = series.values.size();
  const std::span cells = series.cells;
  const std::size_t count = cells.empty() ? rows : 2 * most_cells;
  weighted_rows found{std::vector<double>(count * width), std::vector<double>(count)};
  row_block block{};
  std::array<std::size_t, block.size()> places{};
  for (std::size_t first = 0; first < rows; first += block.size()) {
    const auto weights = std::span(block).first(std::min(block.size(), rows - first));
    weights_of(first, weights);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      // Positive and negative weights are kept apart.
      places[i] =
          cells.empty() ? first + i : 2U * cells[first + i] + (std::signbit(weights[i]) ? 1U : 0U);
      found.weights[places[i]] += weights[i];
    }
    for (std::size_t j = 0; j < width; ++j) {
      const auto readings = columns[j]->rows.subspan(first);
      const double centre = columns[j]->centre;
      for (std::size_t i = 0; i < weights.size(); ++i) {
        found.departures[places[i] * width + j] += weights[i] * (readings[i] - centre);
      }
    }
  }
  for (std::size_t k = 0; k < found.departures.size(); ++k) {
    found.departures[k] *= columns[k % width]->scale / found.weights[k / width];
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
    series_ = &series_of(equation, columns_, at);
    values = series_->values;
  }

  /// Σ weight × the error of each row's value.
  [[nodiscard]] measured<double> error_for(const row_function& weights_of) const {
    return error_of(rows_for(weights_of, columns_, *series_));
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
  const row_series* series_ = nullptr;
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
  for (std::size_t k = 0; k < found.slopes.size(); ++k) {
    result += x[k].error_for(found.slopes[k]);
  }
  const auto influence =
      std::make_shared<const std::vector<double>>(condensed(at.rows, found.influence));
  const double spread =
      std::sqrt(moments_about(*influence).squares / static_cast<double>(influence->size()));
  at.readings.push_back({marker, *influence, 1, spread, 0, influence});
  return result;
}

}  // namespace aerometry::lab::detail
