#pragma once
// The equations of a test: numbered slots for its quantities, and steps that fill some from others.
// The steps are generic, so a point runs on measured values for its uncertainties, and on plain
// numbers for the linearity check and for Monte Carlo.

#include <aerometry/lab/expression.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

using slot = std::size_t;
using slot_list = std::vector<slot>;

/// The dimension of an SI unit.
[[nodiscard]] inline si_dimension si(std::string_view unit_text) {
  return parse_compound_unit(unit_text).measures;
}

/// The value in each slot at one test point.
template <expression_scalar T>
struct frame {
  /// Whether steps are to estimate errors from the data, and to warn. They put those errors in
  /// argument slots, where a run on plain numbers finds its draws of them.
  static constexpr bool estimates = std::same_as<T, measured<double>>;

  std::vector<T> values;
  double row = 0;  ///< the middle one of the point, counted through all logs
  std::span<const double> keys{};
  warning_list warnings{};

  [[nodiscard]] T& operator[](slot place) { return values[place]; }
  [[nodiscard]] std::vector<T> operator[](const slot_list& places) const {
    std::vector<T> found;
    found.reserve(places.size());
    for (const slot place : places) {
      found.push_back(values[place]);
    }
    return found;
  }
  /// Slots that were added together, without a copy.
  [[nodiscard]] std::span<const T> view(const slot_list& consecutive) const {
    return std::span(values).subspan(consecutive.front(), consecutive.size());
  }
  void set(const slot_list& places, std::vector<T> found) {
    for (std::size_t k = 0; k < places.size(); ++k) {
      values[places[k]] = std::move(found[k]);
    }
  }
};

enum class slot_role {
  argument,  ///< an input, or an error that a step estimates
  working,   ///< computed, and not shown
  result,
  tap  ///< a result of which there are too many for a summary
};

struct slot_description {
  std::string name;  ///< empty if the user cannot refer to it
  quantity_type type;
  slot_role role = slot_role::argument;
};

class test_model {
 public:
  [[nodiscard]] const std::vector<slot_description>& slots() const { return slots_; }

  [[nodiscard]] slot_list with_role(slot_role role) const {
    slot_list found;
    for (slot place = 0; place < slots_.size(); ++place) {
      if (slots_[place].role == role) {
        found.push_back(place);
      }
    }
    return found;
  }

  [[nodiscard]] std::optional<slot> find(const std::string& name) const {
    const auto found = named_.find(name);
    return found != named_.end() ? std::optional(found->second) : std::nullopt;
  }

  [[nodiscard]] std::string unknown(const std::string& name) const {
    std::vector<std::string_view> known;
    known.reserve(named_.size());
    for (const auto& each : named_) {
      known.push_back(each.first);
    }
    return text("unknown name '", name.substr(0, 60), "'", suggestion(name, known));
  }

  /// The slot of the input or result that a setting names.
  [[nodiscard]] slot named_by(const setting& given) const {
    const auto found = find(given.word());
    if (!found) {
      given.fail(unknown(given.word()));
    }
    return *found;
  }

  /// `given` is the setting that asks for it.
  slot add(slot_description description, const setting& given) {
    if (!description.name.empty() && !named_.emplace(description.name, slots_.size()).second) {
      given.fail(text("the name '", description.name, "' is taken by an input or another result; ",
                      "rename one of them"));
    }
    slots_.push_back(std::move(description));
    return slots_.size() - 1;
  }
  slot add_result(const std::string& name, std::string_view unit_text, const setting& given) {
    return add({name, {si(unit_text)}, slot_role::result}, given);
  }
  slot_list add_unnamed(std::size_t count, slot_role role = slot_role::argument) {
    slot_list places(count);
    std::iota(places.begin(), places.end(), slots_.size());
    slots_.resize(slots_.size() + count, {"", {}, role});
    return places;
  }

  /// `run` takes a frame of either scalar. `reads` need not list arguments.
  template <class Run>
  void add_step(const setting& given, slot_list reads, slot_list writes, Run run) {
    const auto shared = std::make_shared<const Run>(std::move(run));
    const auto call = [shared](auto& at) { (*shared)(at); };
    steps_.push_back({&given, std::move(reads), std::move(writes), call, call});
  }

  /// A slot for the expression that a setting holds. With `needed` it is a section's operand, and
  /// without it a result under the setting's key.
  slot add_expression(const setting& given, const std::optional<si_dimension>& needed = {}) {
    const slot place = add(
        {needed ? "" : given.key(), {}, needed ? slot_role::working : slot_role::result}, given);
    steps_.push_back({&given, {}, {place}});
    steps_.back().formula = given.guard([&] { return expression(given.word()); });
    steps_.back().needed = needed;
    return place;
  }

  /// Resolves the names, puts the steps in order, and checks the dimensions.
  void link(const assumption_callback& assume) {
    for (auto& each : steps_) {
      each.given->guard([&] { resolve(each); });
    }
    put_in_order();
    for (const auto& each : steps_) {
      each.given->guard([&] { check_dimensions(each, assume); });
    }
  }

  /// Which slots some result depends on, as far as expressions and `reads` tell.
  [[nodiscard]] std::vector<bool> used() const {
    std::vector<bool> found(slots_.size());
    for (const auto& each : steps_) {
      std::ranges::for_each(each.reads, [&](slot place) { found[place] = true; });
    }
    return found;
  }

  void run(frame<double>& at) const {
    for (const auto& each : steps_) {
      each.formula ? evaluate(each, at) : each.on_numbers(at);
    }
  }
  /// An error is a file_error that names the step.
  void run(frame<measured<double>>& at) const {
    for (const auto& each : steps_) {
      with_place([&] { return message(key_place(each.given->key())); },
                 [&] { each.formula ? evaluate(each, at) : each.on_measured(at); });
    }
  }

 private:
  struct step {
    const setting* given;
    slot_list reads;
    slot_list writes;
    std::function<void(frame<double>&)> on_numbers{};
    std::function<void(frame<measured<double>>&)> on_measured{};
    std::optional<expression> formula{};
    std::optional<si_dimension> needed{};
  };

  template <expression_scalar T>
  static void evaluate(const step& each, frame<T>& at) {
    at[each.writes[0]] = each.formula->evaluate_with<T>(
        [&](std::size_t name) -> const T& { return at[each.reads[name]]; });
  }

  void resolve(step& each) const {
    for (std::size_t k = 0; each.formula && k < each.formula->names().size(); ++k) {
      const auto& name = each.formula->names()[k];
      const auto found = find(name);
      if (!found) {
        each.formula->fail_at_name(k, unknown(name));
      }
      each.reads.push_back(*found);
    }
  }

  void check_dimensions(const step& each, const assumption_callback& assume) {
    if (!each.formula) {
      return;
    }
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

  /// Depth first, on a stack of its own, since a chain of results may be long.
  void put_in_order() {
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

  struct visit {
    std::size_t step = 0;
    std::size_t reads_done = 0;
  };

  [[noreturn]] void refuse_cycle(const std::vector<visit>& path, std::size_t again) const {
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

  std::vector<slot_description> slots_;
  std::map<std::string, slot> named_;
  std::vector<step> steps_;
};

}  // namespace aerometry::lab::detail
