#pragma once

#include <aerometry/lab/detail/reduction/row_statistics.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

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

  [[nodiscard]] measured<double> at(std::size_t row) const {
    return mean + reading->departure(row) * gain;
  }
};

AEROMETRY_INLINE measured<double> statistic_over_rows(
    std::string_view function, slot argument, frame<measured<double>>& at,
    const std::function<void(frame<measured<double>>&)>& run) {
  const bool is_rms = function == "rms";
  require(!is_rms || at.rows > 1, "rms needs several rows to a point; group them with [points]");
  std::vector<column_in_rows> columns;
  for (const auto& each : at.readings) {
    if (each.place) {
      columns.emplace_back(each);
    }
  }
  frame<measured<double>> row{at.values, at.row, at.keys};
  row.is_row = true;
  auto values = std::make_shared<std::vector<double>>(at.rows);
  measured<double> first;
  measured<double> sum;
  measured<double> squares;
  for (std::size_t k = 0; k < at.rows; ++k) {
    for (const auto& each : columns) {
      row[*each.reading->place] = each.at(k);
    }
    with_place([&] { return message("row ", k + 1, " of the point"); }, [&] { run(row); });
    row.warnings = {};
    first = k == 0 ? row[argument] : first;
    const auto change = row[argument] - first;  // which keeps the digits of a large mean
    (*values)[k] = change.value();
    sum += change;
    if (is_rms) {
      squares += change * change;
    }
  }
  const auto shift = sum / at.rows;
  const auto variance = squares / at.rows - shift * shift;
  const auto statistic = !is_rms ? first + shift : variance > 0 ? sqrt(variance) : 0.0;
  double spread = 0;
  for (double& each : *values) {
    each -= shift.value();
    each =
        is_rms && variance > 0 ? (square(each) - variance.value()) / (2 * statistic.value()) : each;
    spread += square(each) / static_cast<double>(at.rows);
  }
  const auto marker = measure(text("rows of ", function), 0.0);
  at.readings.push_back({marker, *values, 1, std::sqrt(spread), 0, values});
  return statistic + marker;
}

}  // namespace aerometry::lab::detail
