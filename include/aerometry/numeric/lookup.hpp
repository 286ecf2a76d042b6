#pragma once
// Look-up tables for use inside an equation. Their results carry the slope of the table.
//
//   const lookup_table factor({0, 10, 20}, {1.00, 1.02, 1.07});
//   propagate([&](auto speed) { return speed * factor(speed); }, reading);

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/numeric/error.hpp>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace aerometry {

namespace detail {

/// The places of a table's entries along one direction.
class lookup_axis {
 public:
  explicit lookup_axis(const numbers& places) : places_(places.begin(), places.end()) {
    require(places_.size() >= 2, "a table needs at least 2 places; it has ", places_.size());
    for (std::size_t i = 1; i < places_.size(); ++i) {
      require(std::isfinite(places_[i] - places_[i - 1]) &&
                  (places_[i] - places_[i - 1]) * (places_.back() - places_[0]) > 0,
              "the places of a table must all rise, or all fall; entries ", i, " and ", i + 1,
              " are ", places_[i - 1], " and ", places_[i]);
    }
  }

  [[nodiscard]] std::size_t size() const { return places_.size(); }

  /// The entry that starts the interval of x, and the fraction of that interval.
  template <real_scalar T>
  [[nodiscard]] std::pair<std::size_t, T> locate(const T& x) const {
    const auto value = static_cast<double>(value_of(x));
    const double sign = places_.back() > places_[0] ? 1 : -1;
    if (!(sign * value >= sign * places_[0] && sign * value <= sign * places_.back())) {
      fail<domain_error>(coded("outside_table"), value, " is outside the table, which runs from ",
                         places_[0], " to ", places_.back());
    }
    const auto next =
        std::partition_point(places_.begin() + 1, places_.end() - 1,
                             [&](double place) { return sign * place <= sign * value; });
    return {static_cast<std::size_t>(next - places_.begin()) - 1,
            (x - next[-1]) / (next[0] - next[-1])};
  }

 private:
  std::vector<double> places_;
};

}  // namespace detail

/// y(x), on straight lines between exact points. For uncertain points, see interpolate.
class lookup_table {
 public:
  /// x must rise, or fall.
  lookup_table(const numbers& x, const numbers& y) : x_(x), y_(y.begin(), y.end()) {
    detail::require(x.size() == y.size(), "a table has ", x.size(), " values of x and ", y.size(),
                    " of y");
    detail::require_all_finite(y, "the table");
  }

  /// Throws domain_error outside the table. At an entry, the slope is that towards the next.
  template <real_scalar T>
  [[nodiscard]] T operator()(const T& x) const {
    const auto [i, along] = x_.locate(x);
    return lerp(y_[i], y_[i + 1], along);
  }

 private:
  detail::lookup_axis x_;
  std::vector<double> y_;
};

/// z(x, y), bilinear between exact points on a grid.
class lookup_grid {
 public:
  /// `z` has a row for each x, and a column for each y.
  lookup_grid(const numbers& x, const numbers& y, const number_rows& z)
      : x_(x), y_(y), z_(z.array()) {
    detail::require(z_.shape(0) == x.size() && z_.shape(1) == y.size(), "a grid of ", x.size(),
                    " × ", y.size(), " places has ", z_.shape(0), " × ", z_.shape(1), " values");
    detail::require_all_finite(z_, "the grid");
  }

  /// Either argument may be a plain number. Throws domain_error outside the grid.
  template <real_scalar X, real_scalar Y>
  [[nodiscard]] auto operator()(const X& x, const Y& y) const {
    const auto [i, down] = x_.locate(x);
    const auto [j, across] = y_.locate(y);
    return lerp(lerp(z_(i, j), z_(i, j + 1), across), lerp(z_(i + 1, j), z_(i + 1, j + 1), across),
                down);
  }

 private:
  detail::lookup_axis x_;
  detail::lookup_axis y_;
  array_2d z_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
