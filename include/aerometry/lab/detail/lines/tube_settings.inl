#pragma once

#include <aerometry/lab/detail/lines/tube_settings.hpp>
#include <aerometry/lab/detail/settings/quantity_by_row.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>

namespace aerometry::lab::detail {

/// `branch` is a list of tubes, or a list of such lists.
[[nodiscard]] inline std::vector<const setting*> branches_of(const setting& tube) {
  std::vector<const setting*> found;
  if (const auto* given = tube.find("branch")) {
    if (given->items().empty() || !given->items()[0].is(setting::kind::list)) {
      return {given};
    }
    std::ranges::for_each(given->items(), [&](const setting& each) { found.push_back(&each); });
  }
  return found;
}

AEROMETRY_INLINE std::vector<const setting*> tube_settings(const setting& chain) {
  if (!chain.is(setting::kind::list)) {
    chain.fail("write each tube as [[tube]], with double brackets");
  }
  std::vector<const setting*> found;
  std::ranges::for_each(chain.items(), [&](const setting& each) { found.push_back(&each); });
  for (const auto& each : chain.items()) {
    for (const auto* branch : branches_of(each)) {
      std::ranges::copy(tube_settings(*branch), std::back_inserter(found));
    }
  }
  return found;
}

/// The tubes and their branches, with no sizes yet.
[[nodiscard]] inline std::vector<tube<measured<double>>> shape_of(const setting& chain) {
  std::vector<tube<measured<double>>> tubes;
  for (const auto& each : chain.items()) {
    auto& branches = tubes.emplace_back().branches;
    std::ranges::transform(branches_of(each), std::back_inserter(branches),
                           [](const setting* branch) { return shape_of(*branch); });
  }
  return tubes;
}

AEROMETRY_INLINE measured<double> tube_reader::quantity(const setting& given,
                                                        const std::string& prefix,
                                                        const std::string& label,
                                                        const quantity_kind& kind) const {
  if (taps_ == nullptr) {
    return read_.single(given, prefix + label, kind);
  }
  auto& known = readings_[&given];
  if (!known && given.has("column")) {
    known = quantity_by_row(given, kind, read_, taps_);
  } else if (!known) {
    known = [common = read_.single(given, label, kind)](const std::string& /*label*/,
                                                        std::size_t /*row*/) { return common; };
  }
  read_.note_unit(given, prefix + label, kind, taps_);
  return given.guard([&] { return known(prefix + label, row); });
}

AEROMETRY_INLINE void tube_reader::fill(tube<measured<double>>& each, const setting& given,
                                        const std::string& prefix, const std::string& name) const {
  given.allow({"length", "radius", "inner_diameter", "volume", "polytropic_index",
               "diaphragm_factor", "wall_area", "count", "branch", "end", "inlet_correction",
               "outlet_correction"});
  const auto read = [&](const setting& value, const quantity_kind& kind, bool may_be_zero = false) {
    const auto& key = value.key();
    const auto label = text(name, ' ', key == "inner_diameter" ? "diameter" : key);
    auto found = quantity(value, prefix, label, kind);
    read_.require_sign(value, prefix + label, found, may_be_zero);
    return found;
  };
  const auto optional = [&](const char* key, const quantity_kind& kind, bool may_be_zero,
                            measured<double>& target) {
    target = given.has(key) ? read(given[key], kind, may_be_zero) : target;
  };
  each.length = read(given["length"], dimension::length);
  const auto* bore = given.one_of({"radius", "inner_diameter"});
  each.radius = bore == nullptr || bore->key() == "radius"
                    ? read(given["radius"], dimension::length)
                    : read(*bore, dimension::length) / 2;
  auto& cavity = each.end_volume;
  std::ignore = given.one_of({"polytropic_index", "wall_area"});
  optional("volume", dimension::volume, true, cavity.size);
  optional("diaphragm_factor", dimension::none, true, cavity.diaphragm_factor);
  optional("polytropic_index", dimension::none, false, cavity.polytropic_index);
  optional("wall_area", parse_compound_unit("m2").measures, false, cavity.wall_area);
  optional("inlet_correction", dimension::none, true, each.inlet_correction);
  optional("outlet_correction", dimension::none, true, each.outlet_correction);
  constexpr double sphere = 4.83;  // S / V^(2/3), rounded down
  if (const double least = sphere * std::cbrt(square(cavity.size.value()));
      cavity.wall_area > 0 && cavity.wall_area < least) {
    given["wall_area"].fail(text("no volume of this size has less wall than a sphere's ",
                                 format_number(1e6 * least, 3), " mm²"));
  }
  if (const auto* count = given.find("count")) {
    constexpr double most = 10'000;
    if (count->number() < 1 || count->number() > most ||
        count->number() != std::trunc(count->number())) {
      count->fail(text("it must be a whole number from 1 to ", most));
    }
    each.count = static_cast<std::size_t>(count->number());
  }
  each.end =
      given.choose<tube_end>("end", {{"closed", tube_end::closed}, {"matched", tube_end::matched}});
}

AEROMETRY_INLINE std::vector<tube<measured<double>>> tube_reader::read(
    const setting& chain, const std::string& prefix) const {
  const auto all = tube_settings(chain);
  auto tubes = shape_of(chain);
  chain.guard([&] {
    for_each_tube(tubes, [](const auto& /*tube*/, const auto& /*place*/) {});
  });  // which checks the shape
  for_each_tube(tubes, [&](auto& each, const auto& place) {
    fill(each, *all[place.number], prefix, text("tube ", place.number + 1));
  });
  return tubes;
}

}  // namespace aerometry::lab::detail
