#pragma once

#include <aerometry/lab/detail/expression/dimension_check.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <tuple>

namespace aerometry::lab::detail {

/// An angular speed times a radius is a speed, with no radians left in it.
[[nodiscard]] inline si_dimension product_of(const si_dimension& a, const si_dimension& b) {
  const auto turns = [](const si_dimension& rate, const si_dimension& arm) {
    return rate.powers.back() > 0 && rate.powers[2] < 0 && arm.powers[1] > 0;
  };
  auto product = a * b;
  product.powers.back() = turns(a, b) || turns(b, a) ? 0 : product.powers.back();
  return product;
}

AEROMETRY_INLINE bool fits(const quantity_type& given, const si_dimension& needed,
                           const assumption_callback& assume) {
  if (!given.unitless.empty() && given.measures.unit_text().empty()) {
    if (assume && !needed.unit_text().empty()) {
      assume(given.unitless, needed);
    }
    return true;
  }
  return given.measures.matches(needed);
}

AEROMETRY_INLINE quantity_type dimension_check::run(
    const std::vector<expression_step>& steps, const std::vector<quantity_type>& of_names) const {
  std::vector<operand> stack;
  diagnostic_list doubts;
  for (const auto& step : steps) {
    if (step.function == nullptr) {
      stack.push_back(step.name ? operand{of_names.at(*step.name)} : number_in(step, doubts));
      continue;
    }
    const auto arguments = std::span(stack).last(step.function->arguments.size());
    operand result{{dimension_of(step, arguments)}};
    std::vector<double> constants;
    std::vector<zero_operand> zeros;
    for (const auto& each : arguments) {
      zeros.push_back({each.zero, each.measures, each.constant});
      result.unitless = result.unitless.empty() ? each.unitless : result.unitless;
      if (each.constant) {
        constants.push_back(*each.constant);
      }
    }
    if (constants.size() == arguments.size() && !step.function->needs_test) {
      std::ignore = stays_in_domain([&] { result.constant = (*step.function)(constants.data()); });
    }
    result.zero = zero_after(*step.function, zeros, doubts);
    stack.resize(stack.size() - arguments.size());
    stack.push_back(std::move(result));
  }
  const auto zero = zero_at_end(stack.back().zero, doubts);
  return {stack.back().measures, stack.back().unitless, zero, doubts};
}

AEROMETRY_INLINE dimension_check::operand dimension_check::number_in(const expression_step& step,
                                                                     diagnostic_list& doubts) {
  const auto meaning = meanings_of(step.unit).at(0);
  doubts.merge(doubts_about_unit(step.unit));
  return {{meaning.measures, "", zero_of(meaning, text("the number in ", step.unit), step.number)},
          step.number};
}

AEROMETRY_INLINE si_dimension dimension_check::dimension_of(const expression_step& step,
                                                            std::span<const operand> x) const {
  using enum dimension_rule;
  switch (step.function->rule) {
    case alike:
      if (x.size() == 3 && !x[0].measures.matches({})) {
        fail_at(whole_, step.place, "the first argument must be a comparison, such as x > 0");
      }
      return common(step, x[x.size() == 3 ? 1 : 0], x.back());
    case comparison:
      std::ignore = common(step, x.front(), x.back());
      return {};
    case alike_angle:
      std::ignore = common(step, x.front(), x.back());
      return powers_of(dimension::angle);
    case product:
      refuse_second_conversion(step, x[0], x[1].constant.value_or(1));
      refuse_second_conversion(step, x[1], x[0].constant.value_or(1));
      return in_degrees_if(product_of(x[0].measures, x[1].measures),
                           x[0].constant.value_or(1) * x[1].constant.value_or(1));
    case quotient:
      refuse_second_conversion(step, x[0], 1 / x[1].constant.value_or(1));
      return in_degrees_if(x[0].measures * x[1].measures.raised_to(-1),
                           1 / x[1].constant.value_or(1));
    case power:
      return power_of(step, x[0], x[1]);
    case square_root:
      return x[0].measures.raised_to(0.5);
    case cube_root:
      return x[0].measures.raised_to(1.0 / 3);
    case fixed:
      break;
  }
  for (std::size_t k = 0; k < x.size(); ++k) {
    const auto needed = parse_compound_unit(step.function->arguments[k]).measures;
    if (!fits(x[k], needed, assume_)) {
      fail_at(whole_, step.place, "argument ", k + 1, " of ", step.function->name, " must be ",
              needed.name(), ", not ", x[k].measures.name());
    }
  }
  return parse_compound_unit(step.function->result).measures;
}

AEROMETRY_INLINE si_dimension dimension_check::common(const expression_step& step, const operand& a,
                                                      const operand& b) const {
  if (a.constant != 0.0 && b.constant != 0.0 && !a.measures.matches(b.measures)) {
    const auto& unitless = a.unitless.empty() ? b.unitless : a.unitless;
    fail_at(whole_, step.place, "the dimensions differ: ", a.measures.name(), " and ",
            b.measures.name(), unitless.empty() ? "" : text(" ('", unitless, "' has no unit)"));
  }
  return a.constant == 0.0 || (a.measures.unit_text().empty() && b.constant != 0.0) ? b.measures
                                                                                    : a.measures;
}

AEROMETRY_INLINE si_dimension dimension_check::power_of(const expression_step& step,
                                                        const operand& base,
                                                        const operand& exponent) const {
  if (!exponent.measures.matches({})) {
    fail_at(whole_, step.place, "an exponent must be a plain number, not ",
            exponent.measures.name());
  }
  const bool constant = exponent.constant && std::isfinite(*exponent.constant);
  if (!constant && !base.measures.matches({})) {
    fail_at(whole_, step.place, "a power of ", base.measures.name(),
            " needs an exponent that is written as a number");
  }
  return base.measures.raised_to(constant ? *exponent.constant : 0);
}

AEROMETRY_INLINE void dimension_check::refuse_second_conversion(const expression_step& step,
                                                                const operand& x,
                                                                double factor) const {
  if (x.measures.is_angle() && (is_about(factor, 1.0 / 180) || is_about(factor, pi / 180))) {
    fail_at(whole_, step.place, "an angle with a unit is in radians already");
  }
}

AEROMETRY_INLINE si_dimension dimension_check::in_degrees_if(const si_dimension& measures,
                                                             double factor) {
  return measures.is_angle() && (is_about(factor, 180) || is_about(factor, 180 / pi))
             ? si_dimension()
             : measures;
}

}  // namespace aerometry::lab::detail
