#pragma once
// Slow, laminar, isothermal flow at any pressure. Through a length L, with r = 8 μ L / (π R⁴), the
// throughput p·(volume flow) is (p_a² − p_b²) / (2 r). So a line is a tree of resistances, and each
// of its nodes holds a volume: Vᵢ dpᵢ/dt = Σ (pⱼ² − pᵢ²) / (2 rᵢⱼ).

#include <aerometry/tubing/line.hpp>

#include <numbers>
#include <vector>

namespace aerometry::detail {

template <real_scalar T>
class slow_flow {
 public:
  /// Cuts each tube into so many cells. A node has half of each cell beside it. Node 0 is the tap.
  slow_flow(const pressure_line<T>& line, std::size_t cells) : nodes_(1) {
    line.validate();
    require(!has_matched_end(line),
            "a line with a matched end never settles; give the real length of its last tube");
    const T viscosity = line.ambient.viscosity();
    for_each_tube(line.tubes, [&](const tube<T>& each, const tube_place<tube<T>>& place) {
      const T length = each.length / static_cast<double>(cells);
      const T area = static_cast<double>(each.count) * pi * square(each.radius);
      for (std::size_t k = 0; k < cells; ++k) {
        const std::size_t feeder = k > 0                     ? nodes_.size() - 1
                                   : place.before != nullptr ? (place.feeder + 1) * cells
                                                             : 0;
        nodes_[feeder].volume += area * length / 2.0;
        nodes_.push_back(
            {feeder, 8.0 * viscosity * length / (area * square(each.radius)), area * length / 2.0});
      }
      nodes_.back().volume += each.end_volume.size * (1.0 + each.end_volume.diaphragm_factor);
    });
    transducer = line.tubes.size() * cells;
  }

  [[nodiscard]] std::size_t size() const { return nodes_.size(); }

  /// In a steady change, p_tap² − pᵢ² = 2 Bᵢ dp/dt. This is each node's Bᵢ [Pa s], or with weights
  /// on the volumes, the same sum of those.
  [[nodiscard]] std::vector<T> lags(std::vector<T> weights = {}) const {
    weights.resize(size(), T(1.0));
    std::vector<T> beyond(size(), T(0.0));
    for (std::size_t i = size(); i-- > 1;) {
      beyond[i] += weights[i] * nodes_[i].volume;
      beyond[nodes_[i].feeder] += beyond[i];
    }
    std::vector<T> found(size(), T(0.0));
    for (std::size_t i = 1; i < size(); ++i) {
      found[i] = found[nodes_[i].feeder] + nodes_[i].resistance * beyond[i];
    }
    return found;
  }

  /// Advances the pressures by a time [s], in which the tap's changes at a rate [Pa/s]. The
  /// equations are stiff, so this is the L-stable Rosenbrock step ROS2 of Verwer et al. (SIAM J.
  /// Sci. Comput. 20, 1456, 1999).
  void advance(std::vector<T>& p, double time, double tap_rate) const {
    const double implicit = (1 - 1 / std::numbers::sqrt2) * time;
    const auto first = solve(p, implicit, inflows(p), tap_rate);
    auto ahead = p;
    for (std::size_t i = 0; i < size(); ++i) {
      ahead[i] += time * first[i];
    }
    auto rest = inflows(ahead);
    for (std::size_t i = 1; i < size(); ++i) {
      rest[i] -= 2.0 * nodes_[i].volume * first[i];
    }
    const auto second = solve(p, implicit, rest, -tap_rate);
    for (std::size_t i = 0; i < size(); ++i) {
      p[i] += time * (1.5 * first[i] + 0.5 * second[i]);
    }
  }

  std::size_t transducer = 0;  ///< its node

 private:
  struct node {
    std::size_t feeder = 0;
    T resistance{};  ///< from the feeder
    T volume{};
  };

  [[nodiscard]] std::vector<T> inflows(const std::vector<T>& p) const {
    std::vector<T> found(size(), T(0.0));
    for (std::size_t i = 1; i < size(); ++i) {
      const std::size_t a = nodes_[i].feeder;
      const T flow = (p[a] - p[i]) * (p[a] + p[i]) / (2.0 * nodes_[i].resistance);
      found[i] += flow;
      found[a] -= flow;
    }
    return found;
  }

  /// x in (V − time ∂inflows/∂p) x = right, by eliminating from the far ends inwards.
  [[nodiscard]] std::vector<T> solve(const std::vector<T>& p, double time, std::vector<T> right,
                                     double at_tap) const {
    std::vector<T> diagonal(size(), T(0.0));
    std::vector<T> pull(size());  // of the feeder's x on this one's
    for (std::size_t i = size(); i-- > 1;) {
      const std::size_t a = nodes_[i].feeder;
      const T link = time / nodes_[i].resistance;
      const T inverse = 1.0 / (diagonal[i] + nodes_[i].volume + link * p[i]);
      pull[i] = link * p[a] * inverse;
      right[i] *= inverse;
      diagonal[a] += link * (p[a] - p[i] * pull[i]);
      right[a] += link * p[i] * right[i];
    }
    right[0] = T(at_tap);
    for (std::size_t i = 1; i < size(); ++i) {
      right[i] += pull[i] * right[nodes_[i].feeder];
    }
    return right;
  }

  std::vector<node> nodes_;
};

}  // namespace aerometry::detail
