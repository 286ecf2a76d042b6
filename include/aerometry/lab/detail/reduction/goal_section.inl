#pragma once

#include <aerometry/lab/detail/reduction/goal_section.hpp>
#include <aerometry/lab/detail/reduction/point_lookup.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/planning.hpp>

#include <cmath>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void show_goal(const setting& given, const test_point& point,
                                const test_plan& plan, job_writer& out) {
  const auto result = point.at(given.key());
  const auto& slots = plan.setup.model.slots();
  const shown_quantity shown{given.key(), slots[*plan.setup.model.find(given.key())].type.measures};
  const auto limit = size_reader{shown.measures, {}}.sum(given, 1);
  const double goal = limit.offset() + limit.fraction() * std::abs(result.value());
  given.guard([&] { require_positive(goal, "the goal, at this point,"); });
  const double reached = result.expanded_uncertainty();
  out.say(text("The goal for ", shown.heading(), " is ±", format_number(shown.scale() * goal, 3),
               ". It is ", reached <= goal ? "met" : "missed", ", at ±",
               format_number(shown.scale() * reached, 3), "."),
          report_part::budgets);

  std::vector<std::pair<shown_quantity, term>> inputs;
  const auto list = [&](const term& each) {
    const auto& label = each.origin->label;
    const auto place = plan.setup.model.find(label);
    // A group, or an error that was estimated, is a part of the result.
    const bool is_part = each.origin->value == 0 && each.sensitivity == 1;
    if (each.sensitivity != 0 && (place || each.origin->uncertainty.combined() > 0)) {
      inputs.emplace_back(place ? shown_quantity{label, slots[*place].type.measures}
                          : is_part
                              ? shown_quantity{text(label, ", in ", shown.name), shown.measures}
                              : shown_quantity{label},
                          each);
    }
  };
  for_each_budget_part(result.gradient(), list,
                       [&](std::string_view group, const gradient& members) {
                         list({make_input(std::string(group), 0, members.components(), true), 1});
                       });
  const double share = goal / std::sqrt(static_cast<double>(inputs.size()));
  table needs{{"input", "U95 now", "U95 if it alone changes", "U95 at equal shares"}};
  for (const auto& [described, each] : inputs) {
    const auto figure = [scale = described.scale()](double x) {
      return cell(round_to_digits(scale * x, 3));
    };
    const auto input = quantity_of(each.origin);
    const auto part = each.sensitivity * input;
    const auto rest =
        quantity_of(make_input("the rest", 0, (result - part).gradient().components(), true));
    const auto alone = required_uncertainty(rest + part, input, goal).allowed;
    needs.add_row({described.heading(), figure(input.expanded_uncertainty()),
                   alone ? figure(*alone) : "not enough",
                   figure(share / std::abs(each.sensitivity))});
  }
  out.show(needs, report_part::budgets);
}

}  // namespace aerometry::lab::detail
