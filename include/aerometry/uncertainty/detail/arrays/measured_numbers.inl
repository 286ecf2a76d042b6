#pragma once
// The bodies of uncertainty/measured_numbers.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/measured_numbers.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE measured_array to_measured_array(const measured_list& quantities) {
  const auto behind = detail::joint_gradient(quantities).terms();
  detail::require(behind.size() * quantities.size() <= max_array_slopes, "a list of ",
                  quantities.size(), " quantities with ", behind.size(),
                  " inputs is too large to become an array; make it with measure_rows, and keep "
                  "its rows in order");
  auto jacobian = detail::jacobian_rows::filled(behind.size(), quantities.size(), 0);
  detail::doubts doubted;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    doubted.add(quantities[i].gradient().doubted());
    for (const auto& term : quantities[i].gradient().terms()) {
      const auto* const place =
          std::partition_point(behind.begin(), behind.end(),
                               [&](const auto& each) { return each.origin->id < term.origin->id; });
      jacobian[static_cast<std::size_t>(place - behind.begin())][i] = term.sensitivity;
    }
  }
  std::vector<detail::array_input> inputs;
  inputs.reserve(behind.size());
  for (const auto& each : behind) {
    inputs.push_back({each.origin});
  }
  return {to_array(values_of(quantities)), std::move(inputs), std::move(jacobian), doubted};
}

AEROMETRY_INLINE measured_list to_measured_list(const measured_array& elements) {
  measured_list quantities;
  quantities.reserve(elements.size());
  for (const auto& each : elements) {
    quantities.push_back(each);
  }
  return quantities;
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE diagnostic_list extrapolation_warning(const std::string& what, interval range,
                                                       double x) {
  const double slack = 1e-9 * (range.high - range.low);
  if (x >= range.low - slack && x <= range.high + slack) {
    return {};
  }
  return warning("extrapolated", naming(what),
                 " is extrapolated beyond its points, which run from ",
                 format_number(range.low, 10), " to ", format_number(range.high, 10),
                 "; the uncertainty assumes that its form still holds there.");
}

}  // namespace aerometry::detail
