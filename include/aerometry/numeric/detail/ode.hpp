#pragma once
// Stiff ordinary differential equations, by the L-stable, fourth-order SDIRK method of Hairer and
// Wanner (Solving Ordinary Differential Equations II, Table IV.6.5). A step converges on plain
// numbers; duals are then carried through its stages by the implicit-function theorem, which gives
// the exact derivatives of the step. Boost's stiff solver does not compile as C++20.

#include <aerometry/numeric/detail/matrix.hpp>
#include <aerometry/numeric/detail/newton.hpp>
#include <aerometry/numeric/dual.hpp>

#include <array>
#include <limits>

namespace aerometry::detail {

/// One step of y' = f(t, y), where f is generic and y is a std::array of N.
template <std::size_t N>
class stiff_step {
 public:
  using state = std::array<double, N>;

  /// `tolerance` is the error allowed in each component.
  template <class Slope>
  stiff_step(const Slope& f, double t, const state& y, double h, const state& tolerance) {
    std::array<state, stages> increments{};  // h f at each stage
    for (std::size_t i = 0; i < stages; ++i) {
      const state base = stage_base(y, increments, i);
      for (std::size_t k = 0; k < N; ++k) {
        values_[i][k] = base[k] + (i > 0 ? diagonal * increments[i - 1][k] : 0.0);
      }
      if (!solve_stage(f, t + nodes[i] * h, h, base, tolerance, i)) {
        return;
      }
      for (std::size_t k = 0; k < N; ++k) {
        increments[i][k] = (values_[i][k] - base[k]) / diagonal;
      }
    }
    state estimate{};
    for (std::size_t i = 0; i < stages; ++i) {
      for (std::size_t k = 0; k < N; ++k) {
        estimate[k] += error_weights[i] * increments[i][k];
      }
    }
    factors_.back().solve(estimate);  // damps the estimate of the stiff components
    error_ = scaled_size(estimate, tolerance);
  }

  /// The estimated error over the tolerance; infinite if a stage did not converge.
  [[nodiscard]] double error() const { return error_; }
  /// The error estimate grows as h⁴. The margin of 0.85 and the bounds are choices that keep
  /// rejected steps rare.
  [[nodiscard]] double next_step_factor() const {
    return std::clamp(0.85 / std::sqrt(std::sqrt(error_ + 1e-10)), 0.2, 4.0);
  }
  [[nodiscard]] const state& end() const { return values_.back(); }

  /// The same step with first derivatives in any of its arguments, or inside f.
  template <real_scalar T, class Slope>
  [[nodiscard]] std::array<T, N> carry(const Slope& f, const T& t, const std::array<T, N>& y,
                                       const T& h) const {
    static_assert(derivative_order<T> <= 1);
    std::array<std::array<T, N>, stages> increments{};
    std::array<T, N> stage{};
    for (std::size_t i = differentiable<T> ? 0 : stages - 1; i < stages; ++i) {
      std::copy(values_[i].begin(), values_[i].end(), stage.begin());
      if constexpr (differentiable<T>) {
        const auto base = stage_base(y, increments, i);
        auto change = f(T(t + nodes[i] * h), stage);
        for (std::size_t k = 0; k < N; ++k) {
          change[k] = variation(T(base[k] + diagonal * h * change[k]));
        }
        factors_[i].solve(change);
        for (std::size_t k = 0; k < N; ++k) {
          stage[k] += change[k];
          increments[i][k] = (stage[k] - base[k]) / diagonal;
        }
      }
    }
    return stage;
  }

 private:
  static constexpr std::size_t stages = 5;
  static constexpr double diagonal = 0.25;
  static constexpr std::array<double, stages> nodes{0.25, 0.75, 0.55, 0.5, 1};
  static constexpr std::array<std::array<double, stages - 1>, stages> weights{
      {{},
       {0.5},
       {17.0 / 50, -1.0 / 25},
       {371.0 / 1360, -137.0 / 2720, 15.0 / 544},
       {25.0 / 24, -49.0 / 48, 125.0 / 16, -85.0 / 12}}};
  static constexpr std::array<double, stages> error_weights{-3.0 / 16, -27.0 / 32, 25.0 / 32, 0,
                                                            0.25};

  template <class T>
  [[nodiscard]] static std::array<T, N> stage_base(
      std::array<T, N> y, const std::array<std::array<T, N>, stages>& increments,
      std::size_t stage) {
    for (std::size_t j = 0; j < stage; ++j) {
      for (std::size_t k = 0; k < N; ++k) {
        y[k] += weights[stage][j] * increments[j][k];
      }
    }
    return y;
  }

  [[nodiscard]] static double scaled_size(const state& x, const state& tolerance) {
    double size = 0;
    for (std::size_t k = 0; k < N; ++k) {
      size = std::isfinite(x[k]) ? std::max(size, std::abs(x[k]) / tolerance[k])
                                 : std::numeric_limits<double>::infinity();
    }
    return size;
  }

  /// Solves Y = base + diagonal h f(t, Y). A stage that does not converge at once is better served
  /// by a shorter step than by damping.
  template <class Slope>
  [[nodiscard]] bool solve_stage(const Slope& f, double t, double h, const state& base,
                                 const state& tolerance, std::size_t i) {
    using probe = dual<double, N>;
    const auto equations = [&](const state& y) {
      std::array<probe, N> seeded;
      for (std::size_t k = 0; k < N; ++k) {
        seeded[k] = probe::variable(y[k], k);
      }
      auto misses = f(probe(t), seeded);
      for (std::size_t k = 0; k < N; ++k) {
        misses[k] = seeded[k] - (base[k] + diagonal * h * misses[k]);
      }
      return linearised_from(misses);
    };
    const auto judge = [&](const auto& /*current*/, const state& step, int /*iteration*/) {
      constexpr double negligible = 0.03;  // of the tolerance on the whole step
      constexpr double diverging = 1e7;
      const double size = scaled_size(step, tolerance);
      return step_verdict{size<negligible, size> diverging ? 0.0 : 1.0};
    };
    auto result = newton_iterate(values_[i], 8, equations, judge);
    factors_[i] = std::move(result.factors);
    return result.converged();
  }

  std::array<state, stages> values_{};
  std::array<lu_factors, stages> factors_;
  double error_ = std::numeric_limits<double>::infinity();
};

}  // namespace aerometry::detail
