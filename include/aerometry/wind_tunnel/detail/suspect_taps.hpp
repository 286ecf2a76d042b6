#pragma once
// Finds the taps that stand out of an otherwise smooth pressure distribution.

#include <aerometry/wind_tunnel/detail/tap_spacing.hpp>

#include <array>
#include <span>
#include <vector>

namespace aerometry::detail {

class suspect_finder {
 public:
  suspect_finder() = default;

  /// The taps are distinct, and in order round the section.
  explicit suspect_finder(const std::vector<contour_tap>& taps);

  /// The readings that lie well above or below both neighbours, and far from the line between them
  /// while those neighbours lie close to their own lines. At an edge, only a notch in the suction
  /// counts.
  [[nodiscard]] std::vector<std::size_t> find(std::span<const double> cp) const;

 private:
  /// A tap in the middle of four others.
  struct stencil {
    std::array<std::size_t, 5> readings{};
    std::array<double, 5> arc{};
    bool at_edge = false;
  };

  std::vector<stencil> stencils_;
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/suspect_taps.inl>
#endif
