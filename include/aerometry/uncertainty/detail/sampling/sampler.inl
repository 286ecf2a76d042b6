#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/deviates.hpp>
#include <aerometry/uncertainty/detail/sampling/sampler.hpp>

#include <array>
#include <cmath>
#include <map>
#include <tuple>

namespace aerometry::detail {

AEROMETRY_INLINE void sampler::draw(std::span<double> points, random_stream stream) const {
  const std::size_t trials = points.size() / (centre_.size() + 1);
  std::vector<char> moved(centre_.size());
  const auto errors = points.last(trials);
  std::map<identity, std::vector<double>> ensemble_scales;
  for (const auto& direction : directions_) {
    const auto& traits = *direction.traits;
    draw_unit_errors(traits, stream, errors);
    if (traits.shape == distribution::normal && std::isfinite(traits.dof)) {
      // One scale for a whole ensemble makes it a multivariate t.
      auto& scales = ensemble_scales[traits.ensemble];
      if (scales.empty() || traits.ensemble == 0) {
        scales.resize(trials);
        for (double& scale : scales) {
          scale = std::sqrt(traits.dof / draw_chi_squared(traits.dof, stream));
        }
      }
      for (std::size_t t = 0; t < trials; ++t) {
        errors[t] *= scales[t];
      }
    }
    for (const auto& [index, move] : direction.moves) {
      add_multiple(&points[index * trials], move, errors,
                   moved[index] != 0 ? nullptr : &centre_[index]);
      moved[index] = 1;
    }
  }
  for (std::size_t j = 0; j < centre_.size(); ++j) {
    std::fill_n(&points[j * trials], moved[j] != 0 ? 0 : trials, centre_[j]);
  }
}

AEROMETRY_INLINE void sampler::add_multiple(double* row, double move,
                                            std::span<const double> errors, const double* start) {
  with_best_set([=]<class Set>(Set) {
    using lanes = pack_of<Set, normal_group>;
    // Copies, which the stores cannot be thought to change.
    const auto [from, to, fresh] = std::tuple{errors, row, start != nullptr};
    const lanes factor(move);
    const lanes centre(fresh ? *start : 0.0);
    for (std::size_t t = 0; t < from.size(); t += lanes::size) {
      ((fresh ? centre : lanes::load(to + t)) + rounded(factor * lanes::load(&from[t])))
          .store(to + t);
    }
  });
}

AEROMETRY_INLINE void sampler::draw_unit_errors(const source_traits& traits, random_stream& stream,
                                                std::span<double> errors) {
  const auto fill = [&](auto draw) { std::generate(errors.begin(), errors.end(), draw); };
  const auto two = [&] { return std::array{stream.centred(), stream.centred()}; };
  switch (traits.shape) {
    case distribution::normal:
      return fill_normal(errors, stream);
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
    case distribution::log_normal:
      fill_normal(errors, stream);
      for (const double variance = std::log1p(square(traits.relative_deviation));
           double& each : errors) {
        each = std::expm1(std::sqrt(variance) * each - variance / 2) / traits.relative_deviation;
      }
      return;
    case distribution::gamma:
      // It is χ², for twice its shape as the degrees of freedom.
      return fill([&, dof = 2 / square(traits.relative_deviation)] {
        return (draw_chi_squared(dof, stream) / dof - 1) / traits.relative_deviation;
      });
    case distribution::sampled:
      return fill([&] { return traits.unit_samples[stream() % traits.unit_samples.size()]; });
  }
}

}  // namespace aerometry::detail
