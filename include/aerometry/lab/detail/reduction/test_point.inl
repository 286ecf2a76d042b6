#pragma once
// The bodies of lab/test_point.hpp.

#include <aerometry/lab/test_point.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab {

AEROMETRY_INLINE const measured<double>* test_point::find(std::string_view name) const {
  if (const auto found = std::find(names->begin(), names->end(), name); found != names->end()) {
    return &values[static_cast<std::size_t>(found - names->begin())];
  }
  const auto found = std::ranges::find(comparisons, name, &named_quantity::name);
  return found != comparisons.end() ? &found->quantity : nullptr;
}

AEROMETRY_INLINE measured<double> test_point::at(std::string_view name) const {
  if (const auto* found = find(name)) {
    return *found;
  }
  auto all = comparisons;
  for (const auto& each : *names) {
    all.push_back({each, {}});
  }
  return detail::quantity_named(all, name, detail::text("point ", number));
}

}  // namespace aerometry::lab
