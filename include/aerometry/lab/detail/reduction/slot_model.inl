#pragma once

#include <aerometry/lab/detail/reduction/row_statistics.hpp>
#include <aerometry/lab/detail/reduction/slot_model.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <algorithm>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE slot_list test_model::with_role(slot_role role) const {
  slot_list found;
  for (slot place = 0; place < slots_.size(); ++place) {
    if (slots_[place].role == role) {
      found.push_back(place);
    }
  }
  return found;
}

AEROMETRY_INLINE std::optional<slot> test_model::find(const std::string& name) const {
  const auto found = named_.find(name);
  return found != named_.end() ? std::optional(found->second) : std::nullopt;
}

AEROMETRY_INLINE std::string test_model::unknown(const std::string& name) const {
  std::vector<std::string_view> known;
  known.reserve(named_.size());
  for (const auto& each : named_) {
    known.push_back(each.first);
  }
  return text("unknown name '", name.substr(0, 60), "'", suggestion(name, known));
}

AEROMETRY_INLINE slot test_model::add(slot_description description, const setting& given) {
  if (!description.name.empty() && !named_.emplace(description.name, slots_.size()).second) {
    given.fail(text("the name '", description.name, "' is taken by an input or another result; ",
                    "rename one of them"));
  }
  slots_.push_back(std::move(description));
  return slots_.size() - 1;
}

AEROMETRY_INLINE slot_list test_model::add_unnamed(std::size_t count, slot_role role) {
  slot_list places(count);
  std::iota(places.begin(), places.end(), slots_.size());
  slots_.resize(slots_.size() + count, {"", {}, role});
  return places;
}

AEROMETRY_INLINE slot test_model::add_expression(const setting& given,
                                                 const std::optional<si_dimension>& needed) {
  const slot place =
      add({needed ? "" : given.key(), {}, needed ? slot_role::working : slot_role::result}, given);
  auto formula = given.guard([&] { return expression(given.word()); });
  // A statistic is an argument, since plain numbers have no rows to take it from.
  while (auto call = formula.take_statistic(text("statistic ", slots_.size()))) {
    const slot statistic = add({text("statistic ", slots_.size()), {}}, given);
    const auto argument = add_unnamed(1, slot_role::working);
    steps_.push_back({.given = &given,
                      .reads = {},
                      .writes = argument,
                      .formula = std::move(call->second),
                      .in_rows = true});
    steps_.push_back(
        {.given = &given, .reads = argument, .writes = {statistic}, .statistic = call->first});
  }
  steps_.push_back({&given, {}, {place}});
  steps_.back().formula = std::move(formula);
  steps_.back().needed = needed;
  return place;
}

AEROMETRY_INLINE void test_model::link() {
  for (auto& each : steps_) {
    each.given->guard([&] { resolve(each); });
  }
  put_in_order();
}

AEROMETRY_INLINE diagnostic_list test_model::check(const assumption_callback& assume) {
  diagnostic_list doubts;
  for (const auto& each : steps_) {
    if (!each.statistic.empty()) {
      auto& type = slots_[each.writes[0]].type = slots_[each.reads[0]].type;
      type.zero = each.statistic == "mean" ? type.zero : zero_use();
    }
    if (each.formula) {
      each.given->guard([&] { check_dimensions(each, assume); });
      for (const auto& doubt : slots_[each.writes[0]].type.doubts.diagnostics()) {
        doubts.add(headed(message(key_place(each.given->key())), doubt));
      }
    }
  }
  return doubts;
}

AEROMETRY_INLINE bool test_model::dimensions_agree() {
  try {
    check({});
    return true;
  } catch (const file_error&) {
    return false;
  }
}

AEROMETRY_INLINE std::vector<bool> test_model::used() const {
  std::vector<bool> found(slots_.size());
  for (const auto& each : steps_) {
    std::ranges::for_each(each.reads, [&](slot place) { found[place] = true; });
  }
  return found;
}

AEROMETRY_INLINE std::vector<bool> test_model::taken_over_rows() const {
  std::vector<bool> found(slots_.size());
  for (const auto& each : steps_) {
    for (const auto* needed :
         each.statistic.empty() ? std::vector<const step*>() : steps_for(each.reads[0])) {
      std::ranges::for_each(needed->writes, [&](slot place) { found[place] = true; });
    }
  }
  return found;
}

AEROMETRY_INLINE void test_model::run(frame<double>& at) const {
  for (const auto& each : steps_) {
    if (each.statistic.empty() && !each.in_rows) {
      each.formula ? evaluate(each, at) : each.on_numbers(at);
    }
  }
}

AEROMETRY_INLINE void test_model::run(frame<measured<double>>& at) const {
  for (const auto& each : steps_) {
    if (!each.in_rows) {
      with_place([&] { return message(key_place(each.given->key())); },
                 [&] { run_step(each, at); });
    }
  }
}

AEROMETRY_INLINE void test_model::run_step(const step& each, frame<measured<double>>& at) const {
  if (each.statistic.empty()) {
    return each.formula ? evaluate(each, at) : each.on_measured(at);
  }
  const auto needed = steps_for(each.reads[0]);
  at[each.writes[0]] = statistic_over_rows(each.statistic, each.reads[0], at, [&](auto& row) {
    std::ranges::for_each(needed, [&](const step* one) { run_step(*one, row); });
  });
}

AEROMETRY_INLINE std::vector<const test_model::step*> test_model::steps_for(slot argument) const {
  std::vector<bool> wanted(slots_.size());
  wanted[argument] = true;
  std::vector<const step*> needed;
  std::for_each(steps_.rbegin(), steps_.rend(), [&](const step& each) {
    if (each.statistic.empty() &&
        std::ranges::any_of(each.writes, [&](slot place) { return wanted[place]; })) {
      needed.push_back(&each);
      std::ranges::for_each(each.reads, [&](slot place) { wanted[place] = true; });
    }
  });
  std::ranges::reverse(needed);
  return needed;
}

AEROMETRY_INLINE void test_model::resolve(step& each) const {
  for (std::size_t k = 0; each.formula && k < each.formula->names().size(); ++k) {
    const auto& name = each.formula->names()[k];
    const auto found = find(name);
    if (!found) {
      each.formula->fail_at_name(k, unknown(name));
    }
    each.reads.push_back(*found);
  }
}

AEROMETRY_INLINE void test_model::check_dimensions(const step& each,
                                                   const assumption_callback& assume) {
  std::vector<quantity_type> of_names;
  of_names.reserve(each.reads.size());
  for (const slot place : each.reads) {
    of_names.push_back(slots_[place].type);
  }
  const auto& type = slots_[each.writes[0]].type = each.formula->type_for(of_names, assume);
  if (each.needed && !fits(type, *each.needed, assume)) {
    fail("this must be ", each.needed->name(), ", not ", type.measures.name());
  }
}

AEROMETRY_INLINE void test_model::put_in_order() {
  std::vector<std::optional<std::size_t>> writer(slots_.size());
  for (std::size_t k = 0; k < steps_.size(); ++k) {
    std::ranges::for_each(steps_[k].writes, [&](slot place) { writer[place] = k; });
  }
  enum class state { waiting, open, placed };
  std::vector<state> states(steps_.size(), state::waiting);
  std::vector<step> ordered;
  for (std::size_t start = 0; start < steps_.size(); ++start) {
    std::vector<visit> path(states[start] == state::waiting ? 1 : 0, {start});
    while (!path.empty()) {
      auto& [k, done] = path.back();
      states[k] = state::open;
      if (done == steps_[k].reads.size()) {
        states[k] = state::placed;
        ordered.push_back(steps_[k]);
        path.pop_back();
      } else if (const auto next = writer[steps_[k].reads[done++]]) {
        if (states[*next] == state::open) {
          refuse_cycle(path, *next);
        }
        if (states[*next] == state::waiting) {
          path.push_back({*next});
        }
      }
    }
  }
  steps_ = std::move(ordered);
}

AEROMETRY_INLINE void test_model::refuse_cycle(const std::vector<visit>& path,
                                               std::size_t again) const {
  std::string names;
  for (auto each = std::ranges::find(path, again, &visit::step); each != path.end(); ++each) {
    names += names.size() < 200 ? text(steps_[each->step].given->key(), " needs ") : "";
  }
  const auto cause = text("the results form a cycle: ", names, steps_[again].given->key());
  const auto& last = steps_[path.back().step];
  if (last.formula) {
    last.given->guard([&] { last.formula->fail_at_name(path.back().reads_done - 1, cause); });
  }
  last.given->fail(cause);
}

}  // namespace aerometry::lab::detail
