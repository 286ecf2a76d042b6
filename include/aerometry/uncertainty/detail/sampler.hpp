#pragma once
// Random draws of a set of quantities, with their distributions and correlations (JCGM 101, 6.4).

#include <aerometry/uncertainty/detail/directions.hpp>
#include <aerometry/uncertainty/detail/random_stream.hpp>

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include <cstdint>
#include <limits>
#include <map>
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

  /// Trials × quantities. Boost's distributions give the same draws with every standard library.
  [[nodiscard]] std::vector<double> draw(std::size_t trials, random_stream stream) const {
    std::vector<double> points(trials * centre_.size());
    for (std::size_t j = 0; j < centre_.size(); ++j) {
      for (std::size_t t = 0; t < trials; ++t) {
        points[t * centre_.size() + j] = centre_[j];
      }
    }
    std::vector<double> errors(trials);
    std::map<identity, std::vector<double>> ensemble_scales;
    for (const auto& direction : directions_) {
      const auto& traits = *direction.traits;
      draw_unit_errors(traits, stream, errors);
      if (traits.shape == distribution::normal && std::isfinite(traits.dof)) {
        // One scale for a whole ensemble makes it a multivariate t.
        auto& scales = ensemble_scales[traits.ensemble];
        if (scales.empty() || traits.ensemble == 0) {
          boost::random::gamma_distribution<double> chi_squared(traits.dof / 2, 2);
          scales.resize(trials);
          std::generate(scales.begin(), scales.end(),
                        [&] { return std::sqrt(traits.dof / chi_squared(stream)); });
        }
        std::transform(errors.begin(), errors.end(), scales.begin(), errors.begin(),
                       std::multiplies<>());
      }
      for (const auto& [index, move] : direction.moves) {
        for (std::size_t t = 0; t < trials; ++t) {
          points[t * centre_.size() + index] += move * errors[t];
        }
      }
    }
    return points;
  }

 private:
  /// Errors of mean 0 and variance 1.
  static void draw_unit_errors(const source_traits& traits, random_stream& stream,
                               std::vector<double>& errors) {
    const auto fill = [&](auto draw) { std::generate(errors.begin(), errors.end(), draw); };
    const auto two = [&] { return std::array{stream.centred(), stream.centred()}; };
    switch (traits.shape) {
      case distribution::normal:
        return fill([&] { return boost::random::normal_distribution<double>()(stream); });
      case distribution::rectangular:
        return fill([&] { return std::sqrt(3.0) * stream.centred(); });
      case distribution::triangular:
        return fill([&] {
          const auto [a, b] = two();
          return std::sqrt(1.5) * (a + b);
        });
      case distribution::arcsine:
        return fill([&] { return std::sqrt(2.0) * std::sin(pi / 2 * stream.centred()); });
      case distribution::curvilinear_trapezoid:
        return fill([&] {
          const auto [width, place] = two();
          return (1 + traits.inexactness * width) * place /
                 std::sqrt(1.0 / 3 + square(traits.inexactness) / 9);
        });
    }
  }

  std::vector<double> centre_;
  std::vector<error_direction> directions_;
};

}  // namespace aerometry::detail
