#pragma once
// The bodies of lab/job_series.hpp.

#include <aerometry/lab/job_series.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <map>
#include <utility>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::vector<named_series> series_of(const frequency_response& response) {
  return {{"frequency", response.frequencies},
          {"amplitude", response.amplitude},
          {"phase", response.phase}};
}

/// The job's quantities, and the elements of the series that have a unit here.
template <class Result>
[[nodiscard]] std::vector<named_quantity> with_elements(
    const Result& result,
    const std::function<std::optional<std::string>(const std::string&, std::size_t)>& unit_of) {
  auto all = result.quantities;
  for (const auto& [name, values] : lab::series_of(result)) {
    for (std::size_t k = 0; k < values.size() && unit_of(name, k); ++k) {
      all.push_back({values.size() > 1 ? text(name, '[', k + 1, ']') : name, values[k],
                     unit_of(name, k).value_or("")});
    }
  }
  return all;
}

[[nodiscard]] inline std::optional<std::string> unit_in_response(const std::string& name,
                                                                 std::size_t /*element*/) {
  return name == "frequency" ? std::nullopt : std::optional(name == "phase" ? "rad" : "");
}

/// Sorts the quantities of numbered points or shots by their names.
class series_collector {
 public:
  void start(double number) { numbers_.push_back(number); }

  void add(const std::string& name, const measured<double>& value) {
    const auto [place, is_new] = places_.try_emplace(name, found_.size());
    auto& series = is_new ? found_.emplace_back(collected{name}) : found_[place->second];
    series.values.push_back(value);
    series.numbers.push_back(numbers_.back());
  }

  [[nodiscard]] std::vector<named_series> finish(const std::string& counted) const {
    std::vector<named_series> all;
    for (const auto& [name, values, numbers] : found_) {
      all.push_back({name, values});
      if (numbers.size() != numbers_.size()) {
        all.push_back({text(counted, " of ", name), numbers});
      }
    }
    all.push_back({counted, numbers_});
    return all;
  }

 private:
  struct collected {
    std::string name;
    measured_list values{};
    std::vector<double> numbers{};
  };

  std::vector<double> numbers_;
  std::vector<collected> found_;
  std::map<std::string, std::size_t> places_;
};

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE std::vector<named_series> series_of(const tube_result& result) {
  return detail::series_of(result.response);
}

AEROMETRY_INLINE std::vector<named_series> series_of(const response_result& result) {
  return detail::series_of(result.response);
}

AEROMETRY_INLINE std::vector<named_series> series_of(const correct_result& result) {
  measured_list means;
  measured_list fluctuations;
  measured_list highest;
  measured_list lowest;
  for (const auto& channel : result.channels) {
    means.push_back(channel.statistics.mean);
    fluctuations.push_back(channel.statistics.rms);
    highest.push_back(channel.highest);
    lowest.push_back(channel.lowest);
  }
  return {{"mean", means}, {"rms", fluctuations}, {"max", highest}, {"min", lowest}};
}

AEROMETRY_INLINE std::vector<named_series> series_of(const velocity_result& result) {
  return {{"velocity", result.log.velocity}, {"density", result.log.density}};
}

AEROMETRY_INLINE std::vector<named_series> series_of(const compensate_result& result) {
  return {{"trace", result.compensated.trace}};
}

AEROMETRY_INLINE std::vector<named_series> series_of(const arrivals_result& result) {
  return {{"arrival", result.times}};
}

AEROMETRY_INLINE std::vector<named_series> series_of(const reduce_result& result) {
  detail::series_collector all;
  for (const auto& point : result.points) {
    all.start(static_cast<double>(point.number));
    for (std::size_t k = 0; k < point.values.size(); ++k) {
      all.add((*point.names)[k], point.values[k]);
    }
    for (const auto& each : point.comparisons) {
      all.add(each.name, each.quantity);
    }
  }
  return all.finish("point");
}

AEROMETRY_INLINE std::vector<named_series> series_of(const campaign_result& result) {
  detail::series_collector all;
  for (const auto& shot : result.shots) {
    all.start(shot.number);
    for (const auto& each : shot.results) {
      all.add(each.name, each.quantity);
    }
  }
  return all.finish("shot");
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const reduce_result& result) {
  auto all = result.quantities;
  for (const auto& point : result.points) {
    const auto ending = detail::text('[', point.number, ']');
    for (std::size_t k = 0; k < point.values.size(); ++k) {
      all.push_back({(*point.names)[k] + ending, point.values[k], result.units.at(k)});
    }
    for (const auto& [name, value, unit] : point.comparisons) {
      all.push_back({name + ending, value, unit});
    }
  }
  return all;
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const campaign_result& result) {
  auto all = result.quantities;
  for (const auto& shot : result.shots) {
    for (const auto& [name, value, unit] : shot.results) {
      all.push_back({detail::text(name, '[', format_exact(shot.number), ']'), value, unit});
    }
  }
  return all;
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const velocity_result& result) {
  return detail::with_elements(
      result, [](const std::string& name, auto) { return name == "velocity" ? "m/s" : "kg/m3"; });
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const correct_result& result) {
  return detail::with_elements(
      result, [&](const auto&, std::size_t k) { return result.record.channels.at(k).unit; });
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const tube_result& result) {
  return detail::with_elements(result, detail::unit_in_response);
}

AEROMETRY_INLINE std::vector<named_quantity> named_results(const response_result& result) {
  return detail::with_elements(result, detail::unit_in_response);
}

}  // namespace aerometry::lab
