#pragma once
// The bodies of signal/measured_response.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/unwrap.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>
#include <utility>

namespace aerometry::detail {

inline constexpr const char* table_group = "response table";

/// Collects the inputs of a table, and how each moves its amplitudes (part 0) and phases (part 1).
class table_errors {
 public:
  explicit table_errors(std::size_t points) : points_(points) {}

  void add_own(std::size_t point, std::size_t part, double frequency, double value, double size) {
    const auto label = text(part == 0 ? "amplitude at " : "phase at ", frequency, " Hz");
    require_non_negative(size, "the uncertainty of the ", label);
    if (size == 0) {
      return;
    }
    if (points_ <= max_uncertain_points) {
      loads_.push_back({inputs.size(), part, point, 1});
      inputs.push_back({in_group(
          sole_term(measure(label, value, standard(size).as_random())).origin, table_group)});
      return;
    }
    const std::size_t period = points_ <= 10'000 ? 256 : 128;
    const auto [place, is_new] = folded_.try_emplace(2 * (point % period) + part, inputs.size());
    if (is_new) {
      inputs.push_back(
          {in_group(sole_term(measure("rows of the table", 0.0, standard(1.0).as_random())).origin,
                    table_group, true)});
    }
    loads_.push_back({place->second, part, point, signs_() % 2 == 0 ? size : -size});
  }

  void add_common(const common_response_error& error) {
    const std::size_t before = loads_.size();
    double largest = 0;
    for (const std::size_t part : {0U, 1U}) {
      const auto& changes = part == 0 ? error.amplitude : error.phase;
      require(changes.empty() || changes.size() == points_, "the error '", error.label, "' has ",
              changes.size(), " values for ", points_, " points");
      require_all_finite(changes, error.label);
      for (std::size_t i = 0; i < changes.size(); ++i) {
        loads_.push_back({inputs.size(), part, i, changes[i]});
        largest = std::max(largest, std::abs(changes[i]));
      }
    }
    loads_.resize(largest > 0 ? loads_.size() : before);
    if (largest > 0) {
      inputs.push_back({sole_term(measure(error.label, 0.0, standard(1.0))).origin});
    }
  }

  [[nodiscard]] jacobian_rows jacobian(std::size_t part) const {
    require(inputs.empty() || points_ <= max_response_points, "the response has ", points_,
            " points with uncertainties; the limit is ", max_response_points);
    auto rows = jacobian_rows::filled(inputs.size(), points_, 0);
    for (const auto& each : loads_) {
      rows[each.input][each.point] += each.part == part ? each.size : 0.0;
    }
    return rows;
  }

  std::vector<array_input> inputs;

 private:
  struct load {
    std::size_t input;
    std::size_t part;
    std::size_t point;
    double size;
  };

  std::size_t points_;
  std::vector<load> loads_;
  std::map<std::size_t, std::size_t> folded_;
  std::mt19937 signs_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same table gives the same result
};

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE frequency_response response_from_points(
    const std::vector<response_point>& points, const std::vector<common_response_error>& common) {
  const std::size_t count = points.size();
  const auto frequencies = tabulate(count, [&](std::size_t i) { return points[i].frequency; });
  auto [phases, warnings] = detail::unwrapped(
      frequencies, tabulate(count, [&](std::size_t i) { return points[i].phase; }));
  detail::table_errors errors(count);
  for (std::size_t i = 0; i < count; ++i) {
    const auto& point = points[i];
    detail::require_frequency(point.frequency);
    detail::require(i == 0 || point.frequency > points[i - 1].frequency,
                    "the response's frequencies must rise, but ", point.frequency, " Hz follows ",
                    points[i > 0 ? i - 1 : 0].frequency, " Hz");
    detail::require_positive(point.amplitude, "the amplitude at ", point.frequency, " Hz");
    detail::require_finite(point.phase, "the phase at ", point.frequency, " Hz");
    errors.add_own(i, 0, point.frequency, point.amplitude, point.amplitude_uncertainty);
    errors.add_own(i, 1, point.frequency, phases(i), point.phase_uncertainty);
  }
  for (const auto& error : common) {
    errors.add_common(error);
  }
  const auto& inputs = errors.inputs;
  auto response =
      detail::make_response(frequencies,
                            {tabulate(count, [&](std::size_t i) { return points[i].amplitude; }),
                             inputs, errors.jacobian(0)},
                            {std::move(phases), inputs, errors.jacobian(1)});
  response.warnings = std::move(warnings);
  if (inputs.empty()) {
    response.warnings.add(detail::warning(
        detail::exact_response_code,
        "A measured response comes without uncertainties, so that one adds none to the results."));
  }
  detail::attach_warnings(response);
  return response;
}

}  // namespace aerometry
