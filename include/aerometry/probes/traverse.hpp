#pragma once
// Integrals across the points of a traverse.
//
//   const auto theta = traverse(places, deficits).integral();

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_numbers.hpp>

namespace aerometry {

/// Values at rising places.
struct traverse {
  /// Sorts the points, and averages those at one place: within `tolerance`, or within 1 % of the
  /// steps on both sides. It needs three places.
  traverse(const measured_numbers& at, const measured_numbers& readings, double tolerance = 0);

  measured_list places;
  measured_list values;

  /// ∫ value d place by trapezoids, with a bias for what their spacing misses. That cannot see a
  /// feature that lies wholly between two points.
  [[nodiscard]] measured<double> integral() const;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/traverse.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
