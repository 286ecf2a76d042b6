#pragma once
// Running sums, interpolation and integrals of uncertain arrays. Time and memory are linear in the
// length, and the results stay correlated with each other and with the rows that they come from.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_numbers.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <vector>

namespace aerometry {

/// The elements at these positions, in any order and with repeats.
[[nodiscard]] measured_array take(const measured_array& elements,
                                  const std::vector<std::size_t>& positions);

/// The arrays one after another. Its elements × inputs have the limit of to_measured_array.
[[nodiscard]] measured_array concatenate(const std::vector<measured_array>& parts);

/// Element i is the sum of the elements from 0 to i. Rows of a log that were taken in no order,
/// neither rising nor falling, have the limit of to_measured_array.
[[nodiscard]] measured_array cumulative_sum(const measured_array& rows);

namespace detail {

/// The trapezium that ends at each point; the first has no width.
[[nodiscard]] measured_array trapezia(const measured_numbers& x, const measured_numbers& y,
                                      bool along_path = false);

}  // namespace detail

/// y at other places, on straight lines between the points. Any argument may be uncertain. Beyond
/// the ends of x the last line runs on, with a warning. The error of taking the curve as straight
/// is not included.
[[nodiscard]] measured_array interpolate(const measured_numbers& x, const measured_numbers& y,
                                         const measured_numbers& places);

/// The same at one place.
template <quantity Place>
[[nodiscard]] measured<double> interpolate(const measured_numbers& x, const measured_numbers& y,
                                           const Place& place) {
  return interpolate(x, y, measured_list{measured<double>(place)})[0];
}

/// ∫ y dx by the trapezium rule. Either may be uncertain; the error of the rule is not included.
[[nodiscard]] inline measured<double> trapezoid(const measured_numbers& x,
                                                const measured_numbers& y) {
  return sum(detail::trapezia(x, y));
}

/// The same along a path on which x may turn back, as round an aerofoil.
[[nodiscard]] inline measured<double> path_trapezoid(const measured_numbers& x,
                                                     const measured_numbers& y) {
  return sum(detail::trapezia(x, y, true));
}

/// ∫ y dx from the first point to each point, so it starts at 0.
[[nodiscard]] inline measured_array cumulative_trapezoid(const measured_numbers& x,
                                                         const measured_numbers& y) {
  return cumulative_sum(detail::trapezia(x, y));
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/series.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
