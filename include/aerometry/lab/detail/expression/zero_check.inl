#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/expression/zero_check.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE zero_use zero_of(const unit_meaning& meaning, const std::string& input,
                                  double value) {
  // Below this, kelvins are as likely a rise or a constant such as Sutherland's.
  constexpr double surely_absolute = 150;  // K
  const bool is_absolute = meaning.zero == unit_zero::degrees ||
                           (meaning.zero == unit_zero::absolute &&
                            (meaning.conversion.offset != 0 || value >= surely_absolute));
  return is_absolute || meaning.zero == unit_zero::gauge || meaning.zero == unit_zero::vacuum
             ? zero_use{meaning.zero, input, is_absolute ? 1.0 : 0.0}
             : zero_use();
}

AEROMETRY_INLINE void require_absolute(const zero_use& pressure) {
  require(pressure.kind != unit_zero::gauge, coded("gauge_pressure"), naming(pressure.input),
          " is a gauge pressure, and an absolute one is needed; add the ambient pressure to it");
}

[[nodiscard]] inline bool is_over_one(double weight) { return std::abs(weight) > 1.01; }

inline void doubt_sum(zero_use& zero, diagnostic_list& doubts) {
  if (!zero.added_to.empty()) {
    doubts.merge(warning("temperatures_added", "Two absolute temperatures are added, ",
                         naming(zero.input), " and ", std::exchange(zero.added_to, {}),
                         "; 5 °C counts as 278.15 K. If one is a difference, give it in "
                         "delta_degC, delta_degF or delta_K."));
  }
}

[[nodiscard]] inline zero_use zero_of_sum(const zero_use& a, const zero_use& b, double sign) {
  if (a.kind == unit_zero::gauge || b.kind == unit_zero::gauge) {
    // Only adding another kind of pressure gives it a zero. Less another gauge, it is a difference.
    return a.kind == unit_zero::gauge && (a.kind == b.kind) == (sign > 0) ? a : zero_use();
  }
  if (a.kind == unit_zero::vacuum || b.kind == unit_zero::vacuum) {
    return a.kind == b.kind ? zero_use() : a.kind == unit_zero::vacuum ? a : b;
  }
  auto sum = a.weight != 0 || a.is_factor ? a : b;
  sum.kind =
      a.kind == unit_zero::degrees || b.kind == unit_zero::degrees ? unit_zero::degrees : sum.kind;
  sum.weight = a.weight + sign * b.weight;
  sum.is_factor = a.is_factor || b.is_factor;
  sum.added_to = !a.added_to.empty()                                         ? a.added_to
                 : !b.added_to.empty()                                       ? b.added_to
                 : a.weight * sign * b.weight > 0 && is_over_one(sum.weight) ? b.input
                                                                             : "";
  return sum;
}

[[nodiscard]] inline bool is_temperature_factor(const zero_use& zero) {
  return zero.kind == unit_zero::degrees && (std::abs(zero.weight) > 1e-9 || zero.is_factor);
}

AEROMETRY_INLINE zero_use zero_after(const expression_function& function,
                                     std::span<const zero_operand> x, diagnostic_list& doubts) {
  using enum dimension_rule;
  const bool divides = function.rule == quotient;
  const bool multiplies = function.rule == product || divides;
  if (function.rule == alike && x.size() == 2 && is_one_of(function.name, {"+", "-"})) {
    if (const auto [one, other] = std::minmax(x[0].zero.kind, x[1].zero.kind);
        function.name == "-" && one == unit_zero::gauge && other == unit_zero::vacuum) {
      doubts.merge(warning("unit_ambiguous", "Of ", naming(x[0].zero.input), " and ",
                           x[1].zero.input,
                           ", one is a gauge pressure and the other absolute, so their difference "
                           "is off by the ambient pressure. Add that to the gauge one."));
    }
    return zero_of_sum(x[0].zero, x[1].zero, function.name == "+" ? 1 : -1);
  }
  auto zero = x.front().zero.kind != unit_zero::settled || divides ? x.front().zero : x.back().zero;
  if (function.rule == alike) {
    zero.weight *= function.name == "-" ? -1 : 1;
    return zero;
  }
  // A plain factor keeps the kind of quantity, and a half makes a sum a mean.
  if (const auto& other =
          x.front().zero.kind != unit_zero::settled || divides ? x.back() : x.front();
      multiplies && other.measures.matches({}) && other.zero.kind == unit_zero::settled &&
      (other.constant || zero.kind != unit_zero::gauge)) {
    zero.weight *= std::pow(other.constant.value_or(1), divides ? -1 : 1);
    zero.added_to.resize(other.constant && !is_over_one(zero.weight) ? 0 : zero.added_to.size());
    return zero;
  }
  zero = {};
  for (std::size_t k = 0; k < x.size(); ++k) {
    auto each = x[k].zero;
    doubt_sum(each, doubts);
    if (function.arguments[k] == absolute_pressure) {
      require_absolute(each);
    } else if (each.kind == unit_zero::gauge && function.rule != fixed) {
      doubts.merge(
          warning("unit_ambiguous", naming(each.input),
                  " is a gauge pressure, and is used as a difference. If an absolute one is meant, "
                  "add the ambient pressure to it; if not, give it in psid, bar or Pa."));
    } else if (multiplies && is_temperature_factor(each)) {
      zero = {each.kind, each.input, 0, "", true};
    }
  }
  // As a divisor or in a ratio of temperatures, one is absolute.
  const auto last = x.back().zero.kind;
  const bool has_zero = last != unit_zero::settled && last != unit_zero::vacuum;
  return divides && (has_zero || x[1].measures.powers[3] > 0) ? zero_use() : zero;
}

AEROMETRY_INLINE zero_use zero_at_end(zero_use zero, diagnostic_list& doubts) {
  doubt_sum(zero, doubts);
  if (std::exchange(zero.is_factor, false)) {
    doubts.merge(warning("unit_ambiguous", naming(zero.input),
                         " is a factor, and is taken as an absolute temperature, with 0 °C as "
                         "273.15 K (abs_degC, abs_degF), but may be a difference (delta_degC, "
                         "delta_degF). To settle it, write one of those spellings."));
  }
  return zero;
}

}  // namespace aerometry::lab::detail
