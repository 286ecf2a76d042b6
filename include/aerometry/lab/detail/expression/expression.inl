#pragma once
// The bodies of lab/expression.hpp.

#include <aerometry/lab/expression.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>

#include <algorithm>
#include <deque>

namespace aerometry::lab {

AEROMETRY_INLINE expression::expression(std::string text,
                                        const std::vector<const detail::expression_function*>& own)
    : text_(std::move(text)) {
  detail::require(text_.size() <= max_expression_length,
                  "the expression is longer than the limit of ", max_expression_length,
                  " characters");
  detail::expression_parser parsed(text_, max_expression_depth, own);
  steps_ = std::move(parsed.steps);
  names_ = std::move(parsed.names);
  has_branches_ = std::ranges::any_of(steps_, [](const auto& each) {
    return each.function != nullptr && each.function->name == "if";
  });
}

AEROMETRY_INLINE si_dimension
expression::dimension_for(const std::vector<si_dimension>& of_names) const {
  require_count(of_names.size());
  std::vector<detail::quantity_type> types;
  types.reserve(of_names.size());
  for (const auto& each : of_names) {
    types.push_back({each});
  }
  return type_for(types, {}).measures;
}

AEROMETRY_INLINE bool expression::evaluate_on(std::span<const detail::row_block* const> of_names,
                                              detail::row_block& result) const {
  detail::small_vector<const detail::row_block*, 8> stack;
  std::deque<detail::row_block> computed;  // one for each place of the stack
  for (const auto& step : steps_) {
    if (step.name) {
      stack.push_back(of_names[*step.name]);
      continue;
    }
    const std::size_t count = step.function != nullptr ? step.function->arguments.size() : 0;
    const std::size_t first = stack.size() - count;
    computed.resize(std::max(computed.size(), first + 1));
    if (step.function == nullptr) {
      computed[first].fill(step.number);
    } else {
      detail::block_arguments arguments{};
      arguments.fill(stack[first]);
      std::copy_n(&stack[first], count, arguments.begin());
      step.function->on_blocks(arguments, computed[first]);
      if (!detail::all_finite(computed[first])) {
        return false;
      }
    }
    stack.resize(first);
    stack.push_back(&computed[first]);
  }
  result = *stack.back();
  return true;
}

AEROMETRY_INLINE detail::quantity_type expression::type_for(
    const std::vector<detail::quantity_type>& of_names,
    const detail::assumption_callback& assume) const {
  return detail::dimension_check(text_, assume).run(steps_, of_names);
}

AEROMETRY_INLINE std::optional<expression::call> expression::take_call() {
  const auto found = std::find_if(steps_.rbegin(), steps_.rend(), [](const auto& each) {
    return each.function != nullptr && each.function->needs_test;
  });
  if (found == steps_.rend()) {
    return std::nullopt;
  }
  const auto last = std::prev(found.base());
  const auto written = [&](std::size_t part) {
    return std::string(detail::trimmed(
        std::string_view(text_).substr(last->parts[part].start, last->parts[part].length)));
  };
  call taken{last->function, written(last->parts.size() - 1), {}};
  auto first = last;
  for (std::size_t k = last->function->arguments.size(); k-- > 0;) {
    const auto end = first;
    for (std::size_t missing = 1; missing > 0; --missing) {
      --first;
      missing += first->function != nullptr ? first->function->arguments.size() : 0;
    }
    auto& argument = taken.arguments.emplace(taken.arguments.begin(), written(k), *this)->second;
    argument.steps_.assign(first, end);
    argument.forget_unused_names();
  }
  *last = {last->place, nullptr, names_.size()};
  names_.push_back(taken.text);
  steps_.erase(first, last);
  forget_unused_names();
  return taken;
}

AEROMETRY_INLINE void expression::forget_unused_names() {
  std::vector<std::string> used;
  for (auto& step : steps_) {
    if (step.name) {
      const auto& name = names_[*step.name];
      step.name = static_cast<std::size_t>(std::ranges::find(used, name) - used.begin());
      used.resize(std::max(used.size(), *step.name + 1), name);
    }
  }
  names_ = std::move(used);
}

AEROMETRY_INLINE void expression::fail_at_name(std::size_t name, const std::string& cause) const {
  detail::fail_at(text_, std::ranges::find(steps_, name, &detail::expression_step::name)->place,
                  cause);
}

AEROMETRY_INLINE void expression::require_count(std::size_t given) const {
  detail::require(given == names_.size(), "the expression has ", names_.size(),
                  " name(s), but is given ", given);
}

}  // namespace aerometry::lab
