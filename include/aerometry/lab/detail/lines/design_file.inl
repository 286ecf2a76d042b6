#pragma once

#include <aerometry/lab/detail/lines/design_file.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <optional>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::pair<std::string, design_goal>> goal_names() {
  return {{"flattest", design_goal::flattest},
          {"robust", design_goal::robust},
          {"least_uncertainty", design_goal::least_uncertainty}};
}

AEROMETRY_INLINE design_file::design_file(const setting& root) : root_(root) {
  if (!root.has("design")) {
    root.fail("a design needs a table [design], with at least flat_to = \"200 Hz\"");
  }
  read_options(root["design"]);
  const auto tubes = tube_settings(root["tube"]);
  for (std::size_t j = 0; j < tubes.size(); ++j) {
    using enum tube_dimension;
    for (const auto& [key, which] : {std::pair{"length", length},
                                     {"radius", radius},
                                     {"inner_diameter", radius},
                                     {"volume", volume}}) {
      if (const auto* given = tubes[j]->find(key)) {
        read_choice(*given, {.dimension = which, .tube = j});
      }
    }
  }
  const auto start =
      settled([](std::size_t, const setting& sizes) { return sizes.items().back(); });
  const quantity_reader read(start);
  line = read_rig(start, read).only_line();
  for (std::size_t k = 0; k < choices.size(); ++k) {
    const auto& quantity = (*tube_settings(start["tube"])[choices[k].tube])[given_[k]->key()];
    choices[k].tolerances = read.sources(quantity, kind_of(choices[k]));
  }
}

AEROMETRY_INLINE setting design_file::with_sizes(const std::vector<double>& sizes) const {
  return settled([&](std::size_t k, const setting& allowed) {
    const auto& items = allowed.items();
    const auto same =
        std::ranges::find(items, sizes[k], [&](const setting& each) { return in_si(k, each); });
    const double in_unit = sizes[k] / unit_of(k, items.back()).meaning.scale;
    return same != items.end()
               ? *same
               : setting_editor::with_number(items.back(), round_to_digits(in_unit, 13));
  });
}

AEROMETRY_INLINE std::string design_file::written(std::size_t k, double size) const {
  const auto [spelling, meaning] = unit_of(k, sizes_of(k).items().back());
  return text(format_number(size / meaning.scale, 9), ' ', spelling);
}

AEROMETRY_INLINE written_unit design_file::unit_of(std::size_t k, const setting& size) const {
  const auto kind = kind_of(choices[k]);
  return size.guard([&] {
    const auto spelling = size.is(setting::kind::text) ? split_quantity(size.word()).unit_text
                          : given_[k]->has("unit")     ? (*given_[k])["unit"].word()
                                                       : "";
    return kind.written(spelling);
  });
}

AEROMETRY_INLINE double design_file::in_si(std::size_t k, const setting& size) const {
  return size.is(setting::kind::text) ? kind_of(choices[k]).in_si(size)
                                      : unit_of(k, size).meaning.to_si(size.number());
}

AEROMETRY_INLINE void design_file::read_options(const setting& given) {
  given.allow({"flat_to", "total_length", "goal", "phase_limit", "least_amplitude"});
  const auto positive = [&](const char* key, dimension measures) -> std::optional<double> {
    const auto* value = given.find(key);
    if (value != nullptr && !(value->in_si(measures) > 0)) {
      value->fail("it must be positive");
    }
    return value != nullptr ? std::optional(value->in_si(measures)) : std::nullopt;
  };
  options.flat_to = positive(given["flat_to"].key().c_str(), dimension::frequency).value_or(0);
  options.goal = given.choose("goal", goal_names());
  options.total_length = positive("total_length", dimension::length);
  options.phase_limit = positive("phase_limit", dimension::angle);
  options.least_amplitude = positive("least_amplitude", dimension::none);
  if (const auto* limit = given.find("phase_limit");
      limit != nullptr &&
      (!limit->is(setting::kind::text) || split_quantity(limit->word()).unit_text.empty())) {
    limit->fail("give an angle with its unit, such as \"2 deg\"");
  }
}

AEROMETRY_INLINE void design_file::read_choice(const setting& given, design_choice choice) {
  const auto* allowed = given.one_of({"between", "one_of"});
  if (allowed == nullptr) {
    return;
  }
  given.allow(error_keys({allowed->key(), "unit", "label", "shared", "dof"}));
  choice.as_diameter = given.key() == "inner_diameter";
  choices.push_back(choice);
  given_.push_back(&given);
  std::vector<double> sizes;
  for (const auto& each : allowed->items()) {
    if (each.is(setting::kind::text) && given.has("unit")) {
      each.fail("with the key 'unit', give a plain number");
    }
    sizes.push_back(in_si(choices.size() - 1, each));
    if (sizes.back() < 0 || (sizes.back() == 0 && choice.dimension != tube_dimension::volume)) {
      each.fail("it must be positive");
    }
  }
  if (allowed->key() == "one_of") {
    if (sizes.empty()) {
      allowed->fail("it lists no size");
    }
    choices.back().one_of = sizes;
  } else if (sizes.size() == 2 && sizes[0] <= sizes[1]) {
    choices.back().between = {sizes[0], sizes[1]};
  } else {
    allowed->fail("a range is two sizes, the smaller first");
  }
}

}  // namespace aerometry::lab::detail
