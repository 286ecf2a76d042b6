#pragma once

#include <aerometry/lab/detail/reduction/point_lookup.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE cell shown_quantity::cell_for(double value) const {
  if (labels != nullptr) {
    return labels->at(static_cast<std::size_t>(value));
  }
  const double shown = scale() * value;
  const double margin = scale() * tolerance / 4;
  if (margin == 0) {
    return shown;
  }
  const double coarse = std::pow(10.0, std::ceil(std::log10(4 * margin)));
  for (const double step : {coarse, coarse / 10, coarse / 100}) {
    if (const double rounded = std::round(shown / step) * step;
        std::abs(rounded - shown) <= margin) {
      return rounded;
    }
  }
  return shown;
}

AEROMETRY_INLINE void point_lookup::choose_units(const std::vector<test_point>& points) {
  const auto stated = plan_.setup.read.units();
  std::vector<std::string> names;
  std::ranges::transform(plan_.points.keys, std::back_inserter(names), &point_key::name);
  std::ranges::transform(comparisons, std::back_inserter(names), &shown_quantity::name);
  for (const slot place : plan_.setup.inputs) {
    names.push_back(plan_.setup.model.slots()[place].name);
  }
  for (std::size_t k = 0; k < plan_.main_results; ++k) {
    names.push_back(plan_.describe(k).name);
  }
  std::erase_if(names, [&](const auto& name) { return chosen_.contains(name); });
  constexpr std::size_t most_looked_at = 200;
  for (const auto& name : names) {
    const auto measures = find(name).value_or(shown_quantity()).measures;
    double size = 0;
    for (std::size_t i = 0; i < points.size(); i += points.size() / most_looked_at + 1) {
      size = std::fmax(size, std::abs(number(points[i], name)));
    }
    auto unit = unit_for_reading(measures.unit_text(), size, stated);
    if (const auto own = stated.by_label.find(name); own != stated.by_label.end()) {
      const auto meaning = find_compound_unit(own->second.spelling);
      if (meaning && meaning->measures.powers == measures.powers &&
          own->second.meaning.offset == 0 && own->second.meaning.scale != 1) {
        unit = own->second;
      }
    }
    const auto first = value(points[0], name);
    // Points may lie closer together than their common bias.
    const double limit = first ? first->expanded_uncertainty() / 4 : 0;
    chosen_[name] = {unit, key(name) != nullptr ? key(name)->tolerance : limit};
  }
}

AEROMETRY_INLINE shown_quantity point_lookup::for_reading(shown_quantity quantity) const {
  if (const auto found = chosen_.find(quantity.name); found != chosen_.end()) {
    std::tie(quantity.own_unit, quantity.tolerance) = found->second;
  }
  return quantity;
}

AEROMETRY_INLINE std::string point_lookup::for_reading(const std::string& name) const {
  constexpr std::string_view joint = " at ";
  const auto start = std::min(name.find(joint), name.size()) + joint.size();
  const auto found = start < name.size() ? captions_.find(name.substr(start)) : captions_.end();
  return found != captions_.end() ? name.substr(0, start) + found->second : name;
}

AEROMETRY_INLINE void point_lookup::add_comparison(const setting& given,
                                                   const shown_quantity& quantity) {
  require_name(given, quantity.name);
  if (find(quantity.name)) {
    given.fail(text("the name '", quantity.name, "' is taken by an input or another result"));
  }
  comparisons.push_back(quantity);
}

AEROMETRY_INLINE const point_key* point_lookup::key(std::string_view name) const {
  const auto found = std::ranges::find(plan_.points.keys, name, &point_key::name);
  return found != plan_.points.keys.end() ? &*found : nullptr;
}

AEROMETRY_INLINE std::optional<shown_quantity> point_lookup::find(const std::string& name) const {
  const auto compared = std::ranges::find(comparisons, name, &shown_quantity::name);
  if (const auto place = plan_.setup.model.find(name)) {
    return shown_quantity{name, plan_.setup.model.slots()[*place].type.measures};
  }
  if (const auto* found = key(name); found != nullptr || name == "file" || name == "point") {
    return found != nullptr ? shown_quantity{name, found->measures, found->labels}
                            : shown_quantity{name};
  }
  return compared != comparisons.end() ? std::optional(*compared) : std::nullopt;
}

AEROMETRY_INLINE shown_quantity point_lookup::named(const std::string& name,
                                                    const setting& given) const {
  const auto found = find(name);
  if (!found) {
    given.fail(plan_.setup.model.unknown(name));
  }
  return *found;
}

AEROMETRY_INLINE shown_quantity point_lookup::numeric(const std::string& name,
                                                      const setting& given) const {
  auto found = named(name, given);
  if (found.labels != nullptr) {
    given.fail(text("'", name, "' is text, and no number"));
  }
  return found;
}

AEROMETRY_INLINE double point_lookup::value_in(const setting& given) const {
  const auto found = named(given.key(), given);
  if (found.labels == nullptr) {
    return quantity_kind(found.measures).in_si(given);
  }
  const auto label = std::ranges::find(
      *found.labels, given.is(setting::kind::text) ? given.word() : format_exact(given.number()));
  if (label == found.labels->end()) {
    given.fail(text("no row has this value; there are: ", listed(*found.labels, 20)));
  }
  return static_cast<double>(label - found.labels->begin());
}

AEROMETRY_INLINE std::optional<measured<double>> point_lookup::value(
    const test_point& point, const std::string& name) const {
  if (const auto* found = point.find(name)) {
    return *found;
  }
  if (const auto* found = key(name)) {
    return point.keys[static_cast<std::size_t>(found - plan_.points.keys.data())];
  }
  return name == "file" || name == "point"
             ? std::optional(measured<double>(name == "file" ? point.file : point.number))
             : std::nullopt;
}

AEROMETRY_INLINE double point_lookup::number(const test_point& point,
                                             const std::string& name) const {
  const auto* found = point.find(name);
  return found != nullptr ? found->value() : value(point, name).value_or(std::nan("")).value();
}

AEROMETRY_INLINE bool point_lookup::agree(const test_point& a, const test_point& b,
                                          const std::vector<std::string>& names) const {
  return std::ranges::all_of(
      names, [&](const auto& name) { return same(name, number(a, name), number(b, name)); });
}

AEROMETRY_INLINE std::vector<std::string> point_lookup::besides(const std::string& swept) const {
  std::vector<std::string> names;
  for (const auto& each : plan_.points.keys) {
    if (each.name != swept && key(swept) != nullptr) {
      names.push_back(each.name);
    }
  }
  if (const std::size_t files = plan_.setup.logs.size();
      files > 1 && plan_.points.list.size() > files) {
    names.emplace_back("file");
  }
  return names;
}

AEROMETRY_INLINE std::vector<std::string> point_lookup::configuration(
    const std::vector<test_point>& points, const std::vector<std::size_t>& among,
    const std::string& swept) const {
  std::vector<std::string> candidates;
  std::ranges::transform(plan_.points.keys, std::back_inserter(candidates), &point_key::name);
  candidates.emplace_back("file");
  std::erase(candidates, swept);
  std::vector<std::string> names;
  std::size_t curves = 1;
  for (const auto& name : candidates) {
    names.push_back(name);
    const auto count =
        series(points, among, names, std::min(most_configurations, 2 * among.size() / 3)).size();
    if (count <= curves) {
      names.pop_back();
    }
    curves = std::max(curves, count);
  }
  return names;
}

AEROMETRY_INLINE std::string point_lookup::caption(const test_point& point,
                                                   const std::vector<std::string>& names) const {
  std::vector<std::string> parts;
  for (const auto& name : names) {
    const auto shown = for_reading(find(name).value_or(shown_quantity()));
    parts.push_back(text(name, " = ", cell_text(shown.cell_for(number(point, name))),
                         shown.unit().empty() ? "" : " ", shown.unit()));
  }
  return listed(parts);
}

AEROMETRY_INLINE std::vector<std::vector<std::size_t>> point_lookup::series(
    const std::vector<test_point>& points, const std::vector<std::size_t>& among,
    const std::vector<std::string>& names, std::size_t most) const {
  std::vector<std::vector<std::size_t>> found;
  for (const std::size_t k : among) {
    const auto known = std::ranges::find_if(
        found, [&](const auto& each) { return agree(points[each[0]], points[k], names); });
    (known != found.end() ? *known : found.emplace_back()).push_back(k);
    if (found.size() > most) {
      return {};
    }
  }
  return found;
}

AEROMETRY_INLINE std::string point_lookup::label(const test_point& point,
                                                 const std::vector<std::string>& names) const {
  std::string words;
  for (const auto& name : names) {
    words += text(words.empty() ? "" : ", ", find(name)->written(number(point, name)));
  }
  captions_[words] = caption(point, names);
  return words;
}

AEROMETRY_INLINE shown_quantity swept_quantity(const setting* report, const test_plan& plan,
                                               const point_lookup& lookup) {
  if (report != nullptr && report->has("against")) {
    return lookup.numeric((*report)["against"].word(), (*report)["against"]);
  }
  std::string best = "point";
  std::pair<bool, std::size_t> most{false, 1};
  for (std::size_t k = 0; k < plan.points.keys.size(); ++k) {
    const auto& key = plan.points.keys[k];
    std::size_t changes = 1;
    bool counts = plan.points.list.size() > 2 && key.measures.unit_text().empty();
    for (std::size_t i = 1; i < plan.points.list.size(); ++i) {
      const double now = plan.points.list[i].keys[k];
      const double before = plan.points.list[i - 1].keys[k];
      changes += key.same(now, before) ? 0U : 1U;
      counts = counts && now == before + 1;
    }
    if (const std::pair rank(key.measures.is_angle() && changes > 1, changes);
        rank > most && !counts && key.labels == nullptr) {
      most = rank;
      best = key.name;
    }
  }
  for (const slot place : plan.setup.inputs) {
    const auto& input = plan.setup.model.slots()[place];
    if (best == "point" && input.type.measures.is_angle() &&
        plan.setup.column_in(place) != nullptr) {
      best = input.name;
    }
  }
  for (const auto& item : plan.survey) {
    if (best == "point" && item.what != survey_item::kind::slope && item.given->has("against") &&
        lookup.find((*item.given)["against"].word())) {
      best = (*item.given)["against"].word();
    }
  }
  return *lookup.find(best);
}

}  // namespace aerometry::lab::detail
