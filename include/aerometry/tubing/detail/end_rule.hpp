#pragma once
// The usual end corrections δ/R of a tube that opens into something wider. α is its radius over the
// wider one. Both fits are second-hand, from the manual of Openwind.

#include <aerometry/tubing/line.hpp>

#include <array>

namespace aerometry::detail {

/// At a step in the bore (Kergomard and Garcia, in Taillard's form). In a wall, at α = 0, it is
/// 0.822.
template <real_scalar T>
[[nodiscard]] T step_correction(const T& a) {
  return a < 1.0
             ? T(pi *
                 (0.26164 +
                  a * (-0.353 + a * a * (0.0809 + a * (0.03816 + a * (-0.12386 + a * 0.09616))))))
             : T(0.0);
}

/// In the side of a wider tube (Dubos et al.).
template <real_scalar T>
[[nodiscard]] T side_correction(const T& ratio) {
  const T a = ratio < 1.0 ? ratio : T(1.0);
  return 0.82 + a * (-0.193 + a * (-1.09 + a * (1.27 - a * 0.71)));
}

/// The radius of what a tube opens into: another tube, or a volume as a sphere if that is wider.
template <real_scalar T>
[[nodiscard]] T opening_radius(const T& radius, const volume<T>& cavity) {
  constexpr double per_volume = 3 / (4 * pi);
  return per_volume * cavity.size > radius * radius * radius
             ? T(pow(per_volume * cavity.size, 1.0 / 3))
             : radius;
}

/// δ/R at the inlet and the outlet: the tube's own, and with `by_rule` the usual ones besides.
template <real_scalar T>
[[nodiscard]] std::array<T, 2> end_corrections_of(const tube<T>& each,
                                                  const tube_place<tube<T>>& place, bool by_rule) {
  std::array<T, 2> found{each.inlet_correction, each.outlet_correction};
  if (by_rule) {
    const T ratio =
        place.before == nullptr
            ? T(0.0)
            : T(each.radius / opening_radius(place.before->radius, place.before->end_volume));
    found[0] += place.starts_branch ? side_correction(ratio) : step_correction(ratio);
    if (each.end == tube_end::closed) {
      found[1] += step_correction(
          T(each.radius / opening_radius(place.after != nullptr ? place.after->radius : each.radius,
                                         each.end_volume)));
    }
  }
  return found;
}

}  // namespace aerometry::detail
