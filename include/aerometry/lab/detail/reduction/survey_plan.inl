#pragma once

#include <aerometry/lab/detail/reduction/function_tables.hpp>
#include <aerometry/lab/detail/reduction/survey_plan.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <set>
#include <utility>

namespace aerometry::lab::detail {

/// Statistics and calibrations in a formula are still found at each point, which keeps them.
inline void add_formula(survey_item& item, const std::string& key, const setting& given,
                        test_setup& setup) {
  const auto& formula = item.formulas
                            .emplace(key, is_quantity(given) ? expression(setup.add_stated(given))
                                                             : setup.model.keep_calls(given))
                            .first->second;
  item.needs.insert(item.needs.end(), formula.names().begin(), formula.names().end());
}

[[nodiscard]] inline survey_item read_item(survey_item::kind what, const setting& given,
                                           test_setup& setup) {
  using enum survey_item::kind;
  survey_item item{what, &given, {given.key()}};
  std::vector<std::string_view> keys{"of", "against", "from", "to", "for_each"};
  if (given.has("against")) {
    item.needs.push_back(given["against"].word());
  }
  if (what == slope) {
    given.allow(keys);
    item.needs.push_back(given["of"].word());
    return item;
  }
  keys.emplace_back("where");
  if (what == fit) {
    keys.insert(keys.end(), {"model", "parameters"});
    const auto model = read_curve_model(given);
    item.defines.insert(item.defines.end(), model.parameters.begin(), model.parameters.end());
    item.needs.insert(item.needs.end(), model.predictors.begin(), model.predictors.end());
  } else if (what == layer) {
    keys.insert(keys.end(), {"edge_speed", "viscosity", "kappa", "B"});
    item.defines = {"delta99", "delta_star", "theta", "H", "u_tau", "cf"};
    item.defines.resize(given.has("viscosity") ? 6 : 4);
  }
  given.allow(keys);
  add_formula(item, "of", given["of"], setup);
  for (const char* key : {"where", "edge_speed", "viscosity"}) {
    if (given.has(key)) {
      add_formula(item, key, given[key], setup);
    }
  }
  return item;
}

[[nodiscard]] inline bool has_any(const std::vector<std::string>& names,
                                  const std::set<std::string>& among) {
  return std::ranges::any_of(names, [&](const auto& name) { return among.contains(name); });
}

/// Adds to `later` the results that depend on any name in it, and to the model the others.
inline void part_results(const setting* results, std::set<std::string>& later,
                         std::vector<survey_item>& items, test_setup& setup) {
  std::vector<std::pair<const setting*, std::vector<std::string>>> early;
  for (const auto* each : entries_of(results)) {
    require_name(*each, each->key());
    early.emplace_back(each, setup.model.parse(*each).names());
  }
  const auto take_if_late = [&](const auto& result) {
    const auto& [given, names] = result;
    if (!has_any(names, later)) {
      return false;
    }
    later.insert(given->key());
    add_formula(items.emplace_back(survey_item{survey_item::kind::result, given, {given->key()}}),
                "of", *given, setup);
    return true;
  };
  while (std::erase_if(early, take_if_late) > 0) {
  }
  std::ranges::for_each(early, [&](const auto& each) { setup.model.add_expression(*each.first); });
}

[[nodiscard]] inline std::vector<survey_item> in_order_of_need(std::vector<survey_item> waiting) {
  std::set<std::string> unknown;
  std::ranges::for_each(
      waiting, [&](const auto& each) { unknown.insert(each.defines.begin(), each.defines.end()); });
  std::vector<survey_item> ordered;
  const auto take_if_ready = [&](const survey_item& each) {
    if (has_any(each.needs, unknown)) {
      return false;
    }
    std::ranges::for_each(each.defines, [&](const auto& name) { unknown.erase(name); });
    ordered.push_back(each);
    return true;
  };
  while (std::erase_if(waiting, take_if_ready) > 0) {
  }
  if (!waiting.empty()) {
    waiting[0].given->fail(text("these need each other in a cycle: ",
                                listed(std::vector(unknown.begin(), unknown.end()), 20)));
  }
  return ordered;
}

AEROMETRY_INLINE std::vector<survey_item> read_results_and_survey(const setting& root,
                                                                  test_setup& setup) {
  using enum survey_item::kind;
  std::vector<survey_item> items;
  for (const auto& [key, what] : {std::pair{"slopes", slope},
                                  {"references", reference},
                                  {"integrals", integral},
                                  {"fits", fit}}) {
    for (const auto* each : entries_of(root.find(key))) {
      items.push_back(read_item(what, *each, setup));
    }
  }
  if (const auto* given = root.find("boundary_layer")) {
    items.push_back(read_item(layer, *given, setup));
  }
  auto& later = setup.model.found_later;
  std::ranges::for_each(entries_of(root.find("differences")),
                        [&](const auto* each) { later.insert(each->key()); });
  for (const auto& item : items) {
    for (const auto& name : item.defines) {
      if (setup.model.find(name) || (root.has("results") && root["results"].has(name))) {
        item.given->fail(text("the name '", name, "' is taken by an input or another result"));
      }
      later.insert(name);
    }
  }
  part_results(root.find("results"), later, items, setup);
  return in_order_of_need(std::move(items));
}

}  // namespace aerometry::lab::detail
