#pragma once
// The covariance of a fit's points, kept sparse as the independent errors that make it up. Point i
// has several coordinates: number 0 is its y, and the rest are its predictors.

#include <aerometry/uncertainty/measured_numbers.hpp>

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

namespace aerometry::detail {

/// A number for each coordinate of each point, as [coordinate][point].
using coordinate_values = std::vector<std::vector<double>>;

class point_errors {
 public:
  /// The most pairs of a coordinate and an error that moves it: about 4 GB.
  static constexpr std::size_t max_loads = 30'000'000;

  /// One standard deviation of one independent error moves one coordinate by `size`.
  struct load {
    std::size_t error;
    std::size_t point;
    std::size_t coordinate;
    double size;
    double gain = 0;     ///< d size / d coordinate, where the size follows the reading
    double read_at = 0;  ///< the coordinate as read
    double moved = 0;    ///< the part of `size` that comes from taking it at the fitted value
    double unsure =
        0;  ///< 1 / the degrees of freedom of a size that was estimated for this point alone
    double stated_gain = 0;  ///< from a percentage that was stated for the coordinate itself
  };

  explicit point_errors(const std::vector<const measured_numbers*>& coordinates);

  [[nodiscard]] std::size_t errors() const { return holders_.size(); }
  [[nodiscard]] bool is_shared(std::size_t error) const { return holders_[error] > 0; }

  [[nodiscard]] bool has_shared_gain() const {
    return any([this](const load& each) { return each.gain != 0 && is_shared(each.error); });
  }
  [[nodiscard]] bool moves_predictors() const {
    return any([](const load& each) { return each.coordinate > 0; });
  }
  [[nodiscard]] bool has_own_errors_in(std::size_t coordinate) const {
    return any(
        [&](const load& each) { return each.coordinate == coordinate && !is_shared(each.error); });
  }

  /// The mean over the points of 1 / the degrees of freedom of their own errors in y; 0 if those
  /// are all of one size, and so were not estimated apart.
  [[nodiscard]] double unsure_weights() const;

  /// Sorted by error.
  [[nodiscard]] std::span<const load> of_point(std::size_t point) const {
    return loads_.empty()
               ? std::span<const load>()
               : std::span(loads_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

  /// The points in an order that keeps those with a rarely shared error together.
  [[nodiscard]] std::vector<std::pair<std::uint64_t, std::size_t>> order() const;

  /// The standard uncertainty of one coordinate, from the errors that move at most `reach` points.
  [[nodiscard]] double deviation(std::size_t point, std::size_t coordinate,
                                 std::size_t reach = max_loads) const;

  /// The covariance of all coordinates, times a vector over them.
  [[nodiscard]] coordinate_values times(const coordinate_values& vector) const;

  /// Finds the errors of a coordinate whose sizes hold its noise: by the percentages that were
  /// stated, or else as in noise_in_sizes.hpp.
  void find_gains(std::size_t coordinate, const std::vector<double>& readings,
                  const std::vector<double>& fitted);

  /// Sizes those errors from the fitted values, and tells whether that changed them. A point's own
  /// error changes by at most a factor of 2, lest a fitted 0 give it all the weight.
  bool size_gains_at(const coordinate_values& fitted);

 private:
  /// Of a mean's uncertainty. A gain that would bias it by less is left alone, unless it is exact.
  static constexpr double notable_bias = 0.1;
  /// Among fewer points, unequal sizes follow the residuals by chance more often than for a cause.
  static constexpr std::size_t fewest_to_infer = 10;

  template <std::predicate<const load&> Test>
  [[nodiscard]] bool any(const Test& test) const {
    return std::any_of(loads_.begin(), loads_.end(), test);
  }

  void require_room(std::size_t count) const {
    require(count <= max_loads, "the ", points_,
            " points share too many errors to be fitted, as the rows of a centred or summed log "
            "do; fit the log as it was read");
  }

  /// Fills loads_ in order of error. The sources that only one input holds make one error, so that
  /// the mean of a long log counts as one.
  void collect(const std::vector<const measured_numbers*>& coordinates);

  /// An error may reach a coordinate through several inputs, and cancel there.
  void merge_loads(std::size_t coordinates);

  void sort_by_point();

  std::size_t points_;
  std::vector<load> loads_;
  std::vector<std::size_t> starts_;   ///< of each point's loads
  std::vector<std::size_t> holders_;  ///< how many loads each error has; 0 if it is one point's own
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/point_errors.inl>
#endif
