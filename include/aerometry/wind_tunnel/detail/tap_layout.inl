#pragma once
// The bodies of wind_tunnel/tap_layout.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/tap_layout.hpp>

#include <cmath>

namespace aerometry {

AEROMETRY_INLINE tap_layout::tap_layout(const numbers& x, const numbers& z, tap_options options)
    : names_(std::move(options.names)) {
  detail::require(x.size() == z.size() && (names_.empty() || names_.size() == x.size()),
                  "the taps have ", x.size(), " places along the chord and ", z.size(),
                  " across it",
                  names_.empty() ? "" : detail::text(", for ", names_.size(), " names"));
  for (std::size_t i = names_.size(); i < x.size(); ++i) {
    names_.push_back(std::to_string(i + 1));
  }
  auto contour = live_taps(x, z, options.left_out);
  orient(contour);
  const detail::station centre{options.moment_x, options.moment_z};
  detail::require_finite(centre.x + centre.z, "the centre of the moment");
  weigh(contour, centre, options.rule == moment_rule::trapezoid ? 1.0 / 4 : 1.0 / 12);
  const auto distinct = detail::distinct_taps(contour);
  detail::require(distinct.size() >= 3, "the taps lie at fewer than 3 places");
  spacing_ = {distinct, centre};
  suspects_ = detail::suspect_finder(distinct);
}

AEROMETRY_INLINE tap_layout::tap_list tap_layout::live_taps(
    const numbers& x, const numbers& z, const std::vector<std::size_t>& left_out) {
  std::vector<bool> dead(x.size());
  for (const std::size_t tap : left_out) {
    detail::require(tap < x.size(), "there is no tap of index ", tap, " to leave out");
    dead[tap] = true;
  }
  tap_list taps;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (!dead[i]) {
      detail::require(x[i] > -0.6 && x[i] < 1.6 && std::abs(z[i]) < 10, "tap ", names_[i],
                      " is at (", x[i], ", ", z[i], "); give its place over the chord");
      taps.push_back({{x[i], z[i]}, i});
      live_.push_back(i);
    }
  }
  detail::require(taps.size() >= 3, "a section needs at least 3 taps; it has ", taps.size());
  return taps;
}

AEROMETRY_INLINE void tap_layout::orient(tap_list& taps) {
  double area = 0;
  double travel = 0;
  double climb = 0;
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const auto from = taps[i].place;
    const auto to = taps[(i + 1) % taps.size()].place;
    area += (from.x * to.z - to.x * from.z) / 2;
    travel += std::abs(to.x - from.x);
    climb += std::abs(to.z - from.z);
  }
  const auto [front, rear] = std::ranges::minmax(taps, {}, [](auto tap) { return tap.place.x; });
  const double reach = rear.place.x - front.place.x;
  detail::require(travel < 3 * reach,
                  "the taps are not in order round the section: go along one side, and back "
                  "along the other");
  detail::require(std::abs(area) > 1e-9,
                  "the taps enclose no area, so the upper side cannot be told from the lower");
  // A section goes up and down once, and with a flap and its cove perhaps three times.
  const auto [lowest, highest] =
      std::ranges::minmax(taps, {}, [](auto tap) { return tap.place.z; });
  const bool zigzags = climb > 6 * (highest.place.z - lowest.place.z);
  if (travel > 2.002 * reach || zigzags) {
    warnings_.add(
        detail::warning("contour_doubles_back",
                        zigzags ? "The contour zigzags between the two sides, as if sorted by x"
                                : "The contour doubles back along the chord",
                        "; check the order of the taps."));
  }
  if (front.place.x > 0.1 || front.place.x < -0.1 || std::abs(rear.place.x - 1) > 0.25) {
    warnings_.add(detail::warning("taps_out_of_scale", "The taps reach from ", front.place.x,
                                  " to ", rear.place.x,
                                  " of the chord, which runs from 0 to 1; check their scale."));
  }
  if (area < 0) {
    std::reverse(taps.begin(), taps.end());
  }
  // The same start for any order, so that the error of the spacing is the same too.
  std::rotate(taps.begin(),
              std::ranges::max_element(
                  taps, {}, [](auto tap) { return std::pair(tap.place.x, tap.place.z); }),
              taps.end());
}

AEROMETRY_INLINE void tap_layout::weigh(const tap_list& taps, detail::station centre, double k) {
  weights_.fill(std::vector<double>(size()));
  const auto add = [this](std::size_t reading, const detail::panel_load& load) {
    weights_[0][reading] += load.normal;
    weights_[1][reading] += load.axial;
    weights_[2][reading] += load.moment;
  };
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const auto& next = taps[(i + 1) % taps.size()];
    const auto each = detail::panel::between(taps[i].place, next.place, centre, k);
    add(taps[i].reading, each.by_start);
    add(next.reading, each.by_end);
  }
}

}  // namespace aerometry
