#pragma once
// A matrix W with Wᵀ W = V⁻¹, where V is the covariance of a fit's residuals. W r is then a set of
// independent residuals of unit size.
//
// The points are taken in turn. Each residual is reduced by what the earlier ones tell of the
// errors that it shares with them, and divided by what is left of its uncertainty. That is a Kalman
// filter whose state is the shared errors, in Potter's square-root form (Bierman 1977, ch. II). An
// error is in the state only from its first point to its last, so for k at a time the cost is n k².

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/uncertainty/detail/fit/point_errors.hpp>

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

namespace aerometry::detail {

class whitening {
 public:
  /// The most n k²: some seconds, and enough for 2000 points that all share all their errors.
  static constexpr double max_work = 1e10;

  /// For independent residuals of these sizes.
  explicit whitening(const std::vector<double>& deviations);

  /// For the residuals y - Σ slope × predictor, where `slopes` is [predictor][point]. `more` is a
  /// further independent error of each, or empty.
  whitening(const point_errors& errors, const coordinate_values& slopes,
            const std::vector<double>& more);

  [[nodiscard]] double work() const {
    return static_cast<double>(steps_.size()) * square(static_cast<double>(width_));
  }

  /// How many residuals have no error beyond those of the others, and so count for nothing.
  [[nodiscard]] std::size_t redundant() const {
    return static_cast<std::size_t>(std::count_if(
        steps_.begin(), steps_.end(), [](const step& each) { return each.deviation == 0; }));
  }

  /// Replaces r by W r. Returns false if a redundant residual is not what the others make it, to
  /// within the rounding of numbers of the size `magnitude`: then the stated errors cannot explain
  /// r.
  bool apply(std::vector<double>& r, double magnitude = 0) const;

  /// Replaces e by Wᵀ e: the steps of `apply` backwards.
  void apply_transposed(std::vector<double>& e) const;

 private:
  static constexpr std::size_t unplaced = std::numeric_limits<std::size_t>::max();

  /// A shared error's part in a residual.
  struct link {
    std::size_t place;  ///< in the state
    double size;
    bool opens;
  };

  struct step {
    std::size_t point;
    double scale;      ///< the unit of its sizes, which keeps their squares in range
    double deviation;  ///< of its own errors, and after factorise of all that is new in it
    std::size_t end;   ///< of its links
  };

  std::size_t take_place(std::vector<std::size_t>& vacant);

  [[nodiscard]] std::span<const link> links_of(std::size_t s) const {
    const std::size_t first = s > 0 ? steps_[s - 1].end : 0;
    return std::span(links_).subspan(first, steps_[s].end - first);
  }

  void add_step(std::size_t point, double own);

  /// `root` times its transpose is the covariance of the state. Each error that opens takes a new
  /// column.
  void factorise();

  void open_errors(matrix& root, std::size_t& columns, std::span<const link> links) const;

  /// The same covariance in half the columns.
  void compress(matrix& root) const;

  std::vector<step> steps_;
  std::vector<link> links_;
  std::vector<double> gains_;  ///< steps × width: how each whitened residual moves the state
  std::size_t width_ = 0;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/fit/whitening.inl>
#endif
