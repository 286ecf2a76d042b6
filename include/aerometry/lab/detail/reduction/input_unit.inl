#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/reduction/input_unit.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/detail/settings/saved_quantity.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::string unit_written_in(const setting* given) {
  if (given != nullptr && given->is(setting::kind::list) && !given->items().empty()) {
    return unit_written_in(given->items().data());
  }
  if (given == nullptr || !given->is(setting::kind::text)) {
    return {};
  }
  return given->guard(
      [&] { return split_quantity(given->word().substr(0, given->word().find(" + "))).unit_text; });
}

/// A bare number is SI, so the unit of its error tells what it measures.
[[nodiscard]] inline std::string error_unit(const setting& given) {
  for (const auto key : error_keys()) {
    if (auto found = unit_written_in(given.find(key));
        !found.empty() && !fraction_of(found.substr(0, found.find(" of ")))) {
      return found;
    }
  }
  return {};
}

[[nodiscard]] inline std::string value_unit(const setting& given) {
  if (given.has("results")) {
    return saved_quantity(given).unit;
  }
  const auto* value =
      given.is(setting::kind::table) ? given.one_of({"value", "readings", "expected"}) : &given;
  // In a value, " + " adds the ambient pressure, and is part of the unit.
  return given.has("unit") ? given["unit"].word()
         : value != nullptr && value->is(setting::kind::text)
             ? value->guard([&] { return split_quantity(value->word()).unit_text; })
             : unit_written_in(value);
}

AEROMETRY_INLINE input_unit::input_unit(const setting& given, const channel* column,
                                        const std::optional<si_dimension>& needed)
    : of_error(error_unit(given)) {
  const bool by_header = column != nullptr && !given.has("unit");
  own = by_header ? column->unit : value_unit(given);
  const auto& spelling = own.empty() ? of_error : own;
  subject = by_header && column->source == unit_source::name
                ? text("The end of the name '", column->name, "'")
                : text("The unit '", spelling, "' of ", own_label(given, given.key()));
  open = given.guard([&] {
    return by_header && !own.empty() ? meanings_in(*column) : known_meanings_of(spelling);
  });
  const auto of_errors = own.empty() || of_error.empty() ? meaning_list() : meanings_of(of_error);
  const auto wanted = needed                  ? needed
                      : of_errors.size() == 1 ? std::optional(of_errors[0].measures)
                                              : std::nullopt;
  const auto fitting = wanted ? meaning_for(open, *wanted) : std::nullopt;
  const bool may_be_name = open.back().spelling == no_unit_in_name;
  if (wanted && !fitting && may_be_name) {
    own.clear();
    open = given.guard([&] { return known_meanings_of(of_error); });
    open = {meaning_for(open, *wanted).value_or(open[0])};
  } else if (fitting && (!may_be_name || fitting->spelling == no_unit_in_name || of_error == own)) {
    open = {*fitting};
  } else {
    // With a column that is needed as a pressure, q_bar may still be in Pa.
    std::erase_if(open, [&](const auto& each) {
      return !each.is_likely ||
             (fitting && each.spelling != fitting->spelling && each.spelling != no_unit_in_name);
    });
  }
}

AEROMETRY_INLINE std::vector<std::vector<std::size_t>> fitting_meanings(
    test_model model, const std::vector<undecided_input>& inputs) {
  constexpr std::size_t most_trials = 1024;  // past which the later inputs stay open
  std::vector<std::vector<std::size_t>> fitting(inputs.size());
  std::size_t trials = 1;
  std::size_t varied = 0;
  for (; varied < inputs.size() && trials * inputs[varied].types.size() <= most_trials; ++varied) {
    trials *= inputs[varied].types.size();
  }
  for (std::size_t trial = 0; trial < trials && !inputs.empty(); ++trial) {
    std::vector<std::size_t> choice;
    for (std::size_t k = 0, rest = trial; k < varied; rest /= inputs[k++].types.size()) {
      model.set_type(inputs[k].place,
                     inputs[k].types[choice.emplace_back(rest % inputs[k].types.size())]);
    }
    for (std::size_t k = 0, count = model.dimensions_agree() ? varied : 0; k < count; ++k) {
      if (std::ranges::find(fitting[k], choice[k]) == fitting[k].end()) {
        fitting[k].push_back(choice[k]);
      }
    }
  }
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    if (fitting[k].empty()) {
      fitting[k].resize(inputs[k].types.size());
      std::iota(fitting[k].begin(), fitting[k].end(), 0);
    }
  }
  return fitting;
}

}  // namespace aerometry::lab::detail
