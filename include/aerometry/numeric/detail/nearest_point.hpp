#pragma once
// The point nearest to the origin that lies in several half-spaces, to which any strictly convex
// quadratic programme reduces. It is found by the dual method of Goldfarb and Idnani (1983), for a
// handful of dimensions.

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
  [[nodiscard]] bool find_nearest();

 private:
  [[nodiscard]] std::span<double> row(std::vector<double>& rows, std::size_t k) const {
    return std::span(rows).subspan(k * dimension_, dimension_);
  }

  /// Gram-Schmidt: row `place` of the basis becomes what the rows before it leave of a normal, and
  /// that of the triangle holds the parts taken out.
  void orthogonalise(std::size_t place, std::size_t condition);

  /// Moves onto the boundary of a condition, and lets go of those that no longer hold the point.
  [[nodiscard]] bool enforce(std::size_t condition);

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

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/nearest_point.inl>
#endif
