#pragma once
// The point nearest to the origin that lies in several half-spaces, to which any strictly convex
// quadratic programme reduces. It is found by the dual method of Goldfarb and Idnani (1983), for a
// handful of dimensions.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

namespace aerometry::detail {

[[nodiscard]] inline double dot_product(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// target += factor × step
inline void add_scaled(std::span<double> target, double factor, std::span<const double> step) {
  for (std::size_t i = 0; i < target.size(); ++i) {
    target[i] += factor * step[i];
  }
}

/// The conditions normal(k) · z ≥ least(k).
class half_spaces {
 public:
  /// A condition on whose boundary the point lies.
  struct binding {
    std::size_t index;
    double multiplier;
  };

  void reset(std::size_t dimension) {
    dimension_ = dimension;
    normals_.clear();
    least_.clear();
  }

  /// Returns the new condition's normal, as zeros to be filled in.
  std::span<double> add(double least) {
    least_.push_back(least);
    normals_.resize(normals_.size() + dimension_);
    return std::span(normals_).last(dimension_);
  }

  [[nodiscard]] double& least(std::size_t k) { return least_[k]; }
  [[nodiscard]] std::span<const double> normal(std::size_t k) const {
    return std::span(normals_).subspan(k * dimension_, dimension_);
  }
  [[nodiscard]] const std::vector<double>& point() const { return point_; }
  [[nodiscard]] const std::vector<binding>& bindings() const { return bindings_; }

  /// Sets point() and bindings(). Returns false if no point meets all conditions.
  [[nodiscard]] bool find_nearest() {
    point_.assign(dimension_, 0);
    bindings_.clear();
    basis_.resize((dimension_ + 1) * dimension_);
    triangle_.resize((dimension_ + 1) * dimension_);
    for (std::size_t round = 0; round < 4 * (least_.size() + dimension_); ++round) {
      std::size_t worst = least_.size();
      double shortfall = 1e-11;
      for (std::size_t k = 0; k < least_.size(); ++k) {
        if (const double gap = least_[k] - dot_product(normal(k), point_);
            gap > shortfall && gap > 1e-13 * std::abs(least_[k])) {
          shortfall = gap;
          worst = k;
        }
      }
      if (worst == least_.size() || !enforce(worst)) {
        return worst == least_.size();
      }
    }
    return false;
  }

 private:
  [[nodiscard]] std::span<double> row(std::vector<double>& rows, std::size_t k) const {
    return std::span(rows).subspan(k * dimension_, dimension_);
  }

  /// Gram-Schmidt: row `place` of the basis becomes what the rows before it leave of a normal, and
  /// that of the triangle holds the parts taken out.
  void orthogonalise(std::size_t place, std::size_t condition) {
    const auto rest = row(basis_, place);
    std::ranges::copy(normal(condition), rest.begin());
    for (std::size_t j = 0; j < place; ++j) {
      const auto before = row(basis_, j);
      const double part = row(triangle_, place)[j] =
          dot_product(rest, before) / dot_product(before, before);
      add_scaled(rest, -part, before);
    }
  }

  /// Moves onto the boundary of a condition, and lets go of those that no longer hold the point.
  [[nodiscard]] bool enforce(std::size_t condition) {
    for (double multiplier = 0;;) {
      const std::size_t count = bindings_.size();
      orthogonalise(count, condition);
      const auto direction = row(basis_, count);
      const double squared = dot_product(direction, direction);
      const bool is_new =
          count < dimension_ && squared > 1e-20 * dot_product(normal(condition), normal(condition));
      double step = is_new ? (least_[condition] - dot_product(normal(condition), point_)) / squared
                           : HUGE_VAL;
      std::size_t released = count;
      shares_.resize(count);
      for (std::size_t j = count; j-- > 0;) {
        shares_[j] = row(triangle_, count)[j];
        for (std::size_t k = j + 1; k < count; ++k) {
          shares_[j] -= row(triangle_, k)[j] * shares_[k];
        }
        if (shares_[j] > 0 && bindings_[j].multiplier < step * shares_[j]) {
          step = bindings_[j].multiplier / shares_[j];
          released = j;
        }
      }
      if (!std::isfinite(step)) {
        return false;
      }
      add_scaled(point_, is_new ? step : 0, direction);
      multiplier += step;
      for (std::size_t j = 0; j < count; ++j) {
        bindings_[j].multiplier -= step * shares_[j];
      }
      if (released == count) {
        bindings_.push_back({condition, multiplier});
        return true;
      }
      bindings_.erase(bindings_.begin() + static_cast<std::ptrdiff_t>(released));
      for (std::size_t j = released; j < bindings_.size(); ++j) {
        orthogonalise(j, bindings_[j].index);
      }
    }
  }

  std::size_t dimension_ = 0;
  std::vector<double> normals_;
  std::vector<double> least_;
  std::vector<double> point_;
  std::vector<binding> bindings_;
  std::vector<double> basis_;
  std::vector<double> triangle_;
  std::vector<double> shares_;  ///< of a normal, in the binding ones
};

}  // namespace aerometry::detail
