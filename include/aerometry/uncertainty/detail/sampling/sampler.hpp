#pragma once
// Random draws of a set of quantities, with their distributions and correlations (JCGM 101, 6.4).

#include <aerometry/uncertainty/detail/sampling/directions.hpp>
#include <aerometry/uncertainty/detail/sampling/random_stream.hpp>

#include <span>
#include <vector>

namespace aerometry::detail {

class sampler {
 public:
  /// The quantities must outlive the sampler.
  explicit sampler(std::span<const measured<double>> quantities)
      : centre_(values_of(quantities)),
        directions_(error_directions(quantities, joining::plain_normal)) {}

  [[nodiscard]] std::size_t quantities() const { return centre_.size(); }

  [[nodiscard]] bool has_unbounded_variance() const {
    return std::any_of(directions_.begin(), directions_.end(), [](const error_direction& each) {
      return each.traits->shape == distribution::normal && each.traits->dof <= 2;
    });
  }

  /// Sets `points` to a row of draws for each quantity, and one more row that is left over. Their
  /// length must be a multiple of normal_group.
  void draw(std::span<double> points, random_stream stream) const;

 private:
  /// Adds move × errors to the row, or to `start` if the row is still unset.
  static void add_multiple(double* row, double move, std::span<const double> errors,
                           const double* start);

  /// Errors of mean 0 and variance 1.
  static void draw_unit_errors(const source_traits& traits, random_stream& stream,
                               std::span<double> errors);

  std::vector<double> centre_;
  std::vector<error_direction> directions_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/sampler.inl>
#endif
