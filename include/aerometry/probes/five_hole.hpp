#pragma once
// A five-hole probe by the method of Treaster and Yocum (1979, ISA Trans. 18; second-hand).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/probes/calibration.hpp>

#include <array>
#include <optional>
#include <vector>

namespace aerometry {

/// The flow at a probe. Angles are in radians.
template <real_scalar T>
struct probe_flow {
  T alpha;
  T beta;
  T total_pressure;
  T static_pressure;
};

/// The pressures at the holes, against any common reference.
template <real_scalar T>
struct hole_pressures {
  T centre;
  std::array<T, 2> alpha_holes;  ///< the opposite pair that senses α
  std::array<T, 2> beta_holes;

  /// p̄, the mean of the outer holes.
  [[nodiscard]] T outer() const {
    return (alpha_holes[0] + alpha_holes[1] + beta_holes[0] + beta_holes[1]) / 4.0;
  }

  /// D = p₁ − p̄, which must be positive.
  [[nodiscard]] T excess() const {
    detail::require(centre > outer(),
                    "the probe's centre hole reads no more than the mean of the others, so the "
                    "flow is outside its range");
    return centre - outer();
  }

  /// The predictors a and b: each pair's difference over D.
  [[nodiscard]] std::array<T, 2> predictors() const {
    return {(alpha_holes[0] - alpha_holes[1]) / excess(),
            (beta_holes[0] - beta_holes[1]) / excess()};
  }

  /// What is fitted to those: α, β, Ct = (p₁ − p_t) / D and Cs = (p̄ − p_s) / D.
  [[nodiscard]] std::array<T, 4> outputs_for(const probe_flow<T>& flow) const {
    return {flow.alpha, flow.beta, (centre - flow.total_pressure) / excess(),
            (outer() - flow.static_pressure) / excess()};
  }

  /// The inverse of that.
  [[nodiscard]] probe_flow<T> flow_for(const std::array<T, 4>& outputs) const {
    return {outputs[0], outputs[1], centre - outputs[2] * excess(),
            outer() - outputs[3] * excess()};
  }
};

/// α and β from a rig's cone angle θ and roll φ: tan α = tan θ sin φ and sin β = sin θ cos φ.
template <real_scalar T>
[[nodiscard]] std::array<T, 2> probe_angles(const T& cone, const T& roll) {
  return {atan(tan(cone) * sin(roll)), asin(sin(cone) * cos(roll))};
}

/// The velocity along the probe, towards β and towards α.
template <real_scalar T>
[[nodiscard]] std::array<T, 3> velocity_components(const T& speed, const T& alpha, const T& beta) {
  return {speed * cos(alpha) * cos(beta), speed * sin(beta), speed * sin(alpha) * cos(beta)};
}

/// One point of a probe's calibration.
struct probe_point {
  hole_pressures<measured<double>> holes;
  probe_flow<measured<double>> flow;
};

/// A calibrated probe.
class five_hole_probe {
 public:
  /// With no order of the polynomials, it takes the one that best predicts each ring of points from
  /// the others.
  explicit five_hole_probe(const std::vector<probe_point>& points,
                           std::optional<std::size_t> order = {});

  /// The flow, with the calibration's curve and scatter. Outside its points it carries a warning.
  [[nodiscard]] probe_flow<measured<double>> operator()(
      const hole_pressures<measured<double>>& holes) const;

  /// Of the polynomials.
  [[nodiscard]] std::size_t order() const { return order_; }

  /// The four outputs of hole_pressures against its predictors.
  [[nodiscard]] const calibration& surfaces() const { return surfaces_; }

 private:
  std::size_t order_;
  calibration surfaces_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/probes/detail/five_hole.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
