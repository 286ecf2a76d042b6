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
  if (found_later.contains(name)) {
    return text("'", name,
                "' is found across the points, so it can stand in results, but not in a section, a "
                "statistic or a calibration's call");
  }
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

AEROMETRY_INLINE void test_model::define(const setting& given, test_function function) {
  const auto& built_in = expression_functions();
  const auto named = std::make_shared<const named_function>(given.key(), std::move(function));
  if (std::ranges::find(built_in, given.key(), &expression_function::name) != built_in.end() ||
      !functions_.emplace(named->name, named).second) {
    given.fail("the name is taken by another function");
  }
}

AEROMETRY_INLINE void test_model::add_call_step(const setting& given,
                                                std::shared_ptr<const named_function> call,
                                                const slot_list& arguments, slot place) {
  // The error is an argument, so that Monte Carlo draws it.
  steps_.push_back({.given = &given,
                    .reads = arguments,
                    .writes = {place, add_unnamed(1)[0]},
                    .call = std::move(call),
                    .is_part = true});
}

AEROMETRY_INLINE slot test_model::add_call(const setting& given, test_function function,
                                           const slot_list& arguments) {
  const slot place = add_unnamed(1, slot_role::working)[0];
  add_call_step(given, std::make_shared<const named_function>(given.key(), std::move(function)),
                arguments, place);
  return place;
}

AEROMETRY_INLINE expression test_model::parse(const setting& given) const {
  std::vector<const expression_function*> own;
  std::ranges::for_each(functions_,
                        [&](const auto& each) { own.push_back(&each.second->signature); });
  return given.guard([&] { return expression(given.word(), own); });
}

AEROMETRY_INLINE slot test_model::add_part(const std::string& written, expression formula,
                                           const setting& given) {
  const auto name = text('(', written, ')');
  if (const auto known = find(name)) {
    return *known;
  }
  const slot place = add({name, {}, slot_role::working}, given);
  take_calls(formula, given);
  steps_.push_back({.given = &given,
                    .reads = {},
                    .writes = {place},
                    .formula = std::move(formula),
                    .is_part = true});
  return place;
}

AEROMETRY_INLINE void test_model::take_calls(expression& formula, const setting& given) {
  while (auto call = formula.take_call()) {
    if (find(call->text)) {
      continue;
    }
    slot_list arguments;
    for (auto& [written, argument] : call->arguments) {
      arguments.push_back(add_part(written, std::move(argument), given));
    }
    const auto name = call->function->name;
    if (const auto own = functions_.find(name); own != functions_.end()) {
      add_call_step(given, own->second, arguments,
                    add({call->text, {}, slot_role::working}, given));
      continue;
    }
    if (is_one_of(name, {"peak", "trough"}) && !peaks_) {
      peaks_ = given.guard([&] { return std::make_shared<const peak_estimator>(epochs); });
    }
    // A statistic is an argument, since plain numbers have no rows to take it from.
    steps_.push_back({.given = &given,
                      .reads = arguments,
                      .writes = {add({call->text, {}}, given)},
                      .statistic = name});
  }
}

AEROMETRY_INLINE expression test_model::keep_calls(const setting& given) {
  auto formula = parse(given);
  take_calls(formula, given);
  for (const auto& name : formula.names()) {
    if (name.ends_with(')') && std::ranges::find(kept, find(name)) == kept.end()) {
      kept.push_back(*find(name));
    }
  }
  return formula;
}

AEROMETRY_INLINE bool test_model::has_statistics() const {
  return std::ranges::any_of(steps_, [](const step& each) { return !each.statistic.empty(); });
}

AEROMETRY_INLINE slot test_model::add_expression(const setting& given,
                                                 const std::optional<si_dimension>& needed) {
  const slot place =
      add({needed ? "" : given.key(), {}, needed ? slot_role::working : slot_role::result}, given);
  auto formula = parse(given);
  take_calls(formula, given);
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
  find_steps_in_rows();
}

AEROMETRY_INLINE void test_model::find_steps_in_rows() {
  std::vector<bool> wanted(slots_.size());
  std::ranges::for_each(kept, [&](slot place) { wanted[place] = true; });
  std::for_each(steps_.rbegin(), steps_.rend(), [&](step& each) {
    each.in_rows = each.is_part && !wanted[each.writes[0]];
    for (std::size_t k = each.statistic.empty() ? 0 : series_in(each.statistic);
         k < each.reads.size() && !each.in_rows; ++k) {
      wanted[each.reads[k]] = true;
    }
  });
}

AEROMETRY_INLINE void test_model::check_call(const step& each, const assumption_callback& assume) {
  const auto& [name, function, signature] = *each.call;
  auto& type = slots_[each.writes[0]].type = {function.gives};
  for (std::size_t k = 0; k < function.takes.size(); ++k) {
    const auto& given = slots_[each.reads[k]].type;
    if (const auto& needed = function.takes[k]) {
      require(fits(given, *needed, assume), "argument ", k + 1, " of ", name, " must be ",
              needed->name(), ", not ", given.measures.name());
    } else if (!given.measures.unit_text().empty()) {
      type.doubts.merge(warning("unit_assumed", "An x of ", naming(name),
                                " has no unit, and is taken to be in ", given.measures.unit_text(),
                                "."));
    }
  }
}

AEROMETRY_INLINE diagnostic_list test_model::check(const assumption_callback& assume) {
  diagnostic_list doubts;
  for (const auto& each : steps_) {
    if (each.formula || each.call || !each.statistic.empty()) {
      each.given->guard(
          [&] { each.call ? check_call(each, assume) : check_dimensions(each, assume); });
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

AEROMETRY_INLINE bool test_model::depends_on(slot place, slot other) const {
  std::vector<bool> reached(slots_.size());
  reached[other] = true;
  for (const auto& each : steps_) {
    if (std::ranges::any_of(each.reads, [&](slot read) { return reached[read]; })) {
      std::ranges::for_each(each.writes, [&](slot written) { reached[written] = true; });
    }
  }
  return reached[place];
}

AEROMETRY_INLINE std::vector<bool> test_model::taken_over_rows() const {
  std::vector<bool> found(slots_.size());
  for (const auto& each : steps_) {
    for (const slot argument : each.statistic.empty() ? slot_list() : each.reads) {
      for (const auto* needed : steps_for(argument)) {
        std::ranges::for_each(needed->writes, [&](slot place) { found[place] = true; });
      }
    }
  }
  return found;
}

template <expression_scalar T>
void test_model::run_plain_step(const step& each, frame<T>& at) {
  if (each.formula) {
    at[each.writes[0]] = each.formula->evaluate_with<T>(
        [&](std::size_t name) -> const T& { return at[each.reads[name]]; });
    return;
  }
  if (!each.call) {
    return std::get<const std::function<void(frame<T>&)>&>(
        std::tie(each.on_numbers, each.on_measured))(at);
  }
  const auto& [name, function, signature] = *each.call;
  std::array<double, max_predictors> values{};
  const auto x = std::span(values).first(each.reads.size());
  std::ranges::transform(each.reads, x.begin(), [&](slot place) { return value_of(at[place]); });
  if constexpr (frame<T>::estimates) {
    at[each.writes[0]] = function.on_measured(at[each.reads]);
    at[each.writes[0]] += at[each.writes[1]] = function.error(x);
    if (function.covers && !function.covers(x)) {
      at.warnings.merge(beyond_calibration(name));
    }
  } else {
    at[each.writes[0]] = function.on_numbers(x) + at[each.writes[1]];
    if (at.is_row && function.covers && !function.covers(x)) {
      ++at.beyond[name];
    }
  }
}

AEROMETRY_INLINE bool test_model::run_on_block(const step& each, block_frame& at) {
  auto& result = at[each.writes[0]];
  if (each.formula) {
    small_vector<const row_block*, 8> names;
    std::ranges::for_each(each.reads, [&](slot place) { names.push_back(&at[place]); });
    return each.formula->evaluate_on({names.data(), names.size()}, result);
  }
  const auto& function = each.call->function;
  small_vector<std::span<const double>, max_predictors> x;
  std::ranges::for_each(each.reads, [&](slot place) { x.emplace_back(at[place]); });
  std::array<interval, max_predictors> box{};
  std::ranges::transform(x, box.begin(), range_of);
  for (std::size_t corner = 0; function.covers && corner < std::size_t{1} << x.size(); ++corner) {
    std::array<double, max_predictors> place{};
    for (std::size_t k = 0; k < x.size(); ++k) {
      place.at(k) = ((corner >> k) & 1U) != 0 ? box.at(k).high : box.at(k).low;
    }
    if (!function.covers({place.data(), x.size()})) {
      return false;
    }
  }
  function.on_rows({x.data(), x.size()}, result);
  return true;
}

AEROMETRY_INLINE void test_model::run(frame<double>& at) const {
  for (const auto& each : steps_) {
    if (each.statistic.empty() && !each.in_rows) {
      run_plain_step(each, at);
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
    return run_plain_step(each, at);
  }
  at[each.writes[0]] = statistic_of(each, at);
}

AEROMETRY_INLINE measured<double> test_model::statistic_of(const step& each,
                                                           frame<measured<double>>& at) const {
  const auto first_option =
      each.reads.begin() + static_cast<std::ptrdiff_t>(series_in(each.statistic));
  std::vector<row_equation> series;
  std::for_each(each.reads.begin(), first_option, [&](slot argument) {
    const auto needed = steps_for(argument);
    const auto run = [needed](auto& row) {
      for (const step* one : needed) {
        run_plain_step(*one, row);
      }
    };
    std::optional reads = slot_list();
    for (const step* one : needed) {
      // A section's step need not list the columns that it reads.
      reads = one->formula || one->call ? reads : std::nullopt;
      if (reads) {
        reads->insert(reads->end(), one->reads.begin(), one->reads.end());
      }
    }
    const auto& name = slots_[argument].name;
    series.push_back({argument, name.substr(1, name.size() - 2), run, run, reads});
    const auto last = std::find_if(needed.rbegin(), needed.rend(), [](const step* one) {
      return !one->formula || !one->formula->is_name();
    });
    series.back().is_probed_speed = last != needed.rend() && (*last)->call &&
                                    (*last)->reads.size() == 1 &&
                                    slots_[argument].type.measures.matches(si("m/s"));
    if (std::ranges::all_of(needed, [](const step* one) {
          return one->formula || (one->call && one->call->function.on_rows);
        })) {
      series.back().on_block = [needed](block_frame& rows) {
        return std::ranges::all_of(needed,
                                   [&](const step* one) { return run_on_block(*one, rows); });
      };
    }
  });
  return statistic_over_rows(each.statistic, series, at[slot_list(first_option, each.reads.end())],
                             peaks_.get(), at);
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
  const auto& type = slots_[each.writes[0]].type =
      each.formula ? each.formula->type_for(of_names, assume)
                   : type_of_statistic(each.statistic, of_names);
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
