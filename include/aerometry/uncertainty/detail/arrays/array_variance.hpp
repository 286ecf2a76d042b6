#pragma once
// The variance of every element of an array, in time linear in its length.
//
// A source that all elements share contributes (Σ slope × size)² over the Jacobian's rows that hold
// it. Two cases would make that quadratic. The mean of a log holds a source for each of its rows,
// so the sources of such wide inputs are replaced by a few with the same covariance. And the rows'
// own errors may reach an element along several paths, whose cross terms are found by running sums.

#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/uncertainty/detail/arrays/array_input.hpp>
#include <aerometry/uncertainty/detail/arrays/jacobian_rows.hpp>

#include <array>
#include <deque>
#include <span>
#include <utility>
#include <vector>

namespace aerometry::detail {

class array_variance {
 public:
  /// Of the errors of one kind. The arguments must outlive this object.
  array_variance(const std::vector<array_input>& inputs, const jacobian_rows& jacobian,
                 std::size_t elements, error_kind kind);

  /// The variance of the pack of elements from `first`, and the same without the terms that may
  /// cancel it.
  template <packed lanes>
  [[nodiscard]] std::pair<lanes, lanes> at(std::size_t first) const {
    lanes total(0.0);
    lanes contribution(0.0);
    for (const auto& each : appearances_) {
      lanes sizes(each.size);
      if (each.by_reading != nullptr) {
        std::array<double, lanes::size> by_reading;
        set_sizes_by_reading(each, first, by_reading);
        sizes = lanes::load(by_reading.data());
      }
      contribution = contribution + lanes::load(each.slopes, first) * sizes;
      if (each.last) {
        total = total + square(std::exchange(contribution, lanes(0.0)));
      }
    }
    if (own_.empty()) {
      return {total, total};
    }
    const lanes gross = total + lanes::load(own_, first);
    const lanes net = gross + lanes::load(cross_, first);
    return {select(net < lanes(0.0), lanes(0.0), net), gross};
  }

 private:
  /// One source in one row of the Jacobian.
  struct appearance {
    std::size_t input;
    std::span<const double> slopes;
    double size;
    identity source;
    const error_source* by_reading = nullptr;  ///< if the size varies with the column's reading
    bool last = true;                          ///< of its source
  };

  void set_sizes_by_reading(const appearance& each, std::size_t first,
                            std::span<double> sizes) const;

  void add_column(const std::vector<std::size_t>& paths);

  /// total += factor × the Jacobian's row k × values
  template <class Values>
  void add_scaled(std::vector<double>& total, std::size_t k, double factor,
                  const Values& values) const {
    for (std::size_t i = 0; i < elements_; ++i) {
      total[i] += factor * jacobian_[k][i] * values[i];
    }
  }

  /// Two paths covary through the rows that both reach.
  void add_own_errors(const std::vector<std::size_t>& paths, const array_1d& sizes);

  [[nodiscard]] std::vector<double> overlap(const array_input& a, const array_input& b,
                                            const array_1d& sizes) const;

  void add_covariance_with(const std::vector<std::size_t>& holders,
                           const std::vector<std::size_t>& paths, std::size_t source,
                           const array_1d& sizes);

  void sort_by_source();

  /// A source that only common inputs hold is a row of their sizes. If there are far more such rows
  /// than inputs, their QR factor gives the same sums of squares with fewer.
  void compress_wide_inputs();

  const std::vector<array_input>& inputs_;
  const jacobian_rows& jacobian_;
  std::size_t elements_;
  error_kind kind_;
  std::vector<appearance> appearances_;
  std::deque<std::vector<double>> made_;  ///< slopes that appearances refer to
  std::vector<double> own_;               ///< variance from rows' own errors, path by path
  std::vector<double> cross_;             ///< twice the covariance between paths
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/array_variance.inl>
#endif
