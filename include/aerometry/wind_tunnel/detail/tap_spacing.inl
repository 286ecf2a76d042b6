#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/wind_tunnel/detail/tap_spacing.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE std::vector<contour_tap> distinct_taps(const std::vector<contour_tap>& all) {
  constexpr double same_place = 1e-3;  // of the chord
  std::vector<contour_tap> kept{all.front()};
  for (const auto& tap : all) {
    if (distance(kept.back(), tap) > same_place) {
      kept.push_back(tap);
    }
  }
  if (kept.size() > 1 && distance(kept.back(), kept.front()) <= same_place) {
    kept.pop_back();
  }
  return kept;
}

AEROMETRY_INLINE tap_spacing::tap_spacing(const std::vector<contour_tap>& taps, station centre)
    : first_source_(new_identities(sources)) {
  const std::size_t n = taps.size();
  const auto at = [&](std::size_t i) -> const contour_tap& { return taps[i % n]; };
  const auto panel_of = [&](std::size_t from, std::size_t to) {
    return panel::between(at(from).place, at(to).place, centre, 1.0 / 12);
  };
  // Chosen to cover on Joukowski sections. With no tap at the nose, more of it is unseen.
  const auto along = [](const contour_tap& tap) { return tap.place.x; };
  const double nose_factor = std::ranges::min(taps, {}, along).place.x > 0.002 ? 1.1 : 0.7;
  for (std::size_t i = n; i < 2 * n; ++i) {
    const auto before = panel_of(i - 1, i);
    const auto after = panel_of(i, i + 1);
    const auto across = panel_of(i - 1, i + 1);
    const double ratio = distance(at(i - 1), at(i)) / distance(at(i), at(i + 1));
    const double share = std::min((ratio + 1 / ratio - 1) / 6, 1.0);
    const double turn = nose_factor * std::max(nose_turn(at(i - 1), at(i), at(i + 1)),
                                               nose_turn(at(i), at(i + 1), at(i + 2)));
    parts_.push_back(
        {{at(i - 1).reading, at(i).reading, at(i + 1).reading},
         {share * (before.by_start + -1 * across.by_start),
          share * (before.by_end + after.by_start), share * (after.by_end + -1 * across.by_end)},
         turn * (after.by_start + after.by_end)});
  }
  const auto last =
      static_cast<std::size_t>(std::ranges::max_element(taps, {}, along) - taps.begin());
  const bool is_upper = at(last + n - 1).place.x > at(last + 1).place.x;
  last_upper_ = at(is_upper ? last : last + 1).reading;
  last_lower_ = at(is_upper ? last + n - 1 : last).reading;
  // The load falls to 0 at the trailing edge, over a triangle.
  const double gap = std::max(1 - at(last).place.x, 0.0);
  tail_ = {gap / 2, 0, -gap / 2 * (1 - 2 * gap / 3 - centre.x)};
}

AEROMETRY_INLINE std::array<measured<double>, 3> tap_spacing::errors(
    std::span<const double> cp) const {
  // Neighbours go to different sources, so the few large parts stay independent.
  std::array<panel_load, sources> sizes{};
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    const auto& [taps, weights, nose] = parts_[i];
    const auto part =
        cp[taps[0]] * weights[0] + cp[taps[1]] * weights[1] + cp[taps[2]] * weights[2];
    sizes[i % local] += part;
    sizes[local + i % local] += (cp[taps[2]] - cp[taps[1]]) * nose;
    sizes[2 * local] += part;
  }
  sizes.back() = (cp[last_lower_] - cp[last_upper_]) * tail_;
  const auto error_of = [&](double panel_load::*coefficient) {
    std::vector<component> components;
    components.reserve(sources);
    for (std::size_t k = 0; k < sources; ++k) {
      components.push_back({traits_, first_source_ + k, sizes[k].*coefficient});
    }
    return quantity_of(
        make_input("tap spacing", 0, std::move(components), true, new_identities(), "tap spacing"));
  };
  return {error_of(&panel_load::normal), error_of(&panel_load::axial),
          error_of(&panel_load::moment)};
}

AEROMETRY_INLINE double tap_spacing::nose_turn(const contour_tap& a, const contour_tap& b,
                                               const contour_tap& c) {
  const double cosine = ((b.place.x - a.place.x) * (c.place.x - b.place.x) +
                         (b.place.z - a.place.z) * (c.place.z - b.place.z)) /
                        (distance(a, b) * distance(b, c));
  return b.place.x < 0.5 ? std::max((1 - cosine) / 2, 0.0) : 0.0;
}

}  // namespace aerometry::detail
