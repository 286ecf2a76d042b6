#pragma once
// The pressure taps round a section. The geometry is exact, so the loads are weighted sums of the
// taps' Cp, and the weights are worked out once.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/wind_tunnel/detail/suspect_taps.hpp>
#include <aerometry/wind_tunnel/detail/tap_spacing.hpp>
#include <aerometry/wind_tunnel/detail/weighted_sum.hpp>

#include <algorithm>
#include <array>
#include <ranges>
#include <span>
#include <string>
#include <vector>

namespace aerometry {

/// How the pitching moment is integrated over a panel.
enum class moment_rule {
  linear_pressure,  ///< exact for a Cp that is linear along the panel
  trapezoid         ///< trapezoids of Cp × arm, as many facilities have it
};

/// What a tap_layout needs besides the places of the taps.
struct tap_options {
  double moment_x = 0.25;  ///< of the point that cm is about, over the chord
  double moment_z = 0;
  moment_rule rule = moment_rule::linear_pressure;
  std::vector<std::size_t> left_out{};  ///< dead taps, from 0; their readings are not looked at
  std::vector<std::string> names{};     ///< for messages; by default the taps' numbers from 1
};

/// The coefficients of a section in its own axes.
template <real_scalar T>
struct section_loads {
  T cn;  ///< normal force, up
  T ca;  ///< axial force, aft
  T cm;  ///< pitching moment, nose up
};

/// Taps in order round a section, either way and from any of them. The contour is closed from the
/// last to the first.
class tap_layout {
 public:
  /// x runs aft from the nose and z up, both over the chord.
  tap_layout(const numbers& x, const numbers& z, tap_options options = {});

  /// The number of taps, with those left out.
  [[nodiscard]] std::size_t size() const { return names_.size(); }
  /// A tap's name.
  [[nodiscard]] const std::string& name(std::size_t tap) const { return names_.at(tap); }
  /// The taps that are not left out.
  [[nodiscard]] const std::vector<std::size_t>& live() const { return live_; }
  /// Doubts about the layout itself.
  [[nodiscard]] const diagnostic_list& warnings() const { return warnings_; }

  /// cn = ∮ Cp dx, ca = −∮ Cp dz and the moment, over straight panels. For measured values,
  /// reduce_surface adds what the panels miss.
  template <std::ranges::contiguous_range Readings,
            real_scalar T = std::ranges::range_value_t<Readings>>
  [[nodiscard]] section_loads<T> integrate(const Readings& cp) const {
    require_size(cp.size());
    return {detail::weighted_sum<T>(weights_[0], cp), detail::weighted_sum<T>(weights_[1], cp),
            detail::weighted_sum<T>(weights_[2], cp)};
  }

  /// Corrections of 0, whose uncertainty is that from the spacing of the taps. It is systematic,
  /// and common to all test points of this layout and its copies.
  [[nodiscard]] section_loads<measured<double>> spacing_error(const numbers& cp) const {
    require_size(cp.size());
    auto [cn, ca, cm] = spacing_.errors(cp.span());
    return {std::move(cn), std::move(ca), std::move(cm)};
  }

  /// The taps that stand out of a smooth distribution, as a blocked or leaking one does. At the
  /// trailing edge and in the first 2 % of the chord, only a notch in the suction is found.
  [[nodiscard]] std::vector<std::size_t> suspects(const numbers& cp) const {
    require_size(cp.size());
    return suspects_.find(cp.span());
  }

 private:
  using tap_list = std::vector<detail::contour_tap>;

  void require_size(std::size_t readings) const {
    detail::require(readings == size(), "there are ", readings, " readings for ", size(), " taps");
  }

  [[nodiscard]] tap_list live_taps(const numbers& x, const numbers& z,
                                   const std::vector<std::size_t>& left_out);

  /// Makes the contour run from the trailing edge over the upper side, where its area is positive.
  void orient(tap_list& taps);

  void weigh(const tap_list& taps, detail::station centre, double k);

  std::vector<std::string> names_;
  std::vector<std::size_t> live_;
  std::array<std::vector<double>, 3> weights_;  ///< of each reading in cn, ca and cm
  detail::tap_spacing spacing_;
  detail::suspect_finder suspects_;
  diagnostic_list warnings_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/tap_layout.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
