#pragma once
// Where a result's uncertainty comes from. Limits and contributions are at 95 %, K = 2.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/uncertainty/student_limit.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <bit>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace aerometry {

/// One labelled input's part in the uncertainty of a result.
struct budget_row {
  std::string label;
  double value = 0;
  double expanded_uncertainty = 0;             ///< the input's own U
  double sensitivity = 0;                      ///< c = ∂result/∂input
  std::optional<double> relative_sensitivity;  ///< ∂ln(result)/∂ln(input); none for a result of 0
  double bias = 0;                             ///< |c| B
  double precision = 0;                        ///< |c| P
  double contribution = 0;                     ///< |c| U
  double share = 0;                            ///< of the result's variance
};

/// A result's uncertainty, input by input. Print it with `<<`, or pass it to to_table.
struct uncertainty_budget {
  measured<double> result;
  std::vector<budget_row> rows;  ///< one for each input, the largest contribution first
  /// The terms 2 cᵢ cⱼ Bᵢ' Bⱼ' of sources that inputs share (McCarthy and Jones 2019, Eq. 15), as
  /// signed square roots: B² = Σ bias² + correlated_bias |correlated_bias|, and likewise for P².
  double correlated_bias = 0;
  double correlated_precision = 0;
  double correlation_share = 0;  ///< of the variance; negative when correlation reduces it
};

namespace detail {

/// The signed root of total² - independent², or 0 if they differ only by rounding.
[[nodiscard]] inline double correlated_part(double total, double independent) {
  const double difference = total - independent;
  if (std::abs(difference) <= 1e-13 * independent) {
    return 0;
  }
  return std::copysign(std::sqrt(std::abs(difference)) * std::sqrt(total + independent),
                       difference);
}

/// The terms, with those of each group as one: a correction of 0 to the result.
[[nodiscard]] inline std::vector<term> grouped_terms(const gradient& slopes) {
  std::vector<term> terms;
  std::vector<std::pair<std::string_view, gradient>> groups;
  for (const auto& each : slopes.terms()) {
    const auto name = each.origin->group;
    if (name.empty()) {
      terms.push_back(each);
      continue;
    }
    const auto known = std::find_if(groups.begin(), groups.end(),
                                    [name](const auto& group) { return group.first == name; });
    (known != groups.end() ? *known : groups.emplace_back(name, gradient()))
        .second.add(each.origin, each.sensitivity);
  }
  for (const auto& [name, members] : groups) {
    terms.push_back({make_input(std::string(name), 0, members.components(), true), 1});
  }
  return terms;
}

}  // namespace detail

/// The budget over every labelled input behind the result, however many stages lie between. Use
/// as_input to make a stage one row. The rows of a response table are one, and so is a model's
/// error.
[[nodiscard]] inline uncertainty_budget budget(const measured<double>& result) {
  constexpr double k = default_coverage_factor;
  uncertainty_budget account{result, {}};
  const double total = result.expanded_uncertainty();
  const auto share = [total](double part) { return total > 0 ? square(part / total) : 0.0; };
  detail::root_sum_square bias_alone;
  detail::root_sum_square precision_alone;
  const auto terms = detail::grouped_terms(result.gradient());
  // The bits of a positive double are in the order of its value.
  const auto largest_first = [](const detail::term& each) {
    return ~std::bit_cast<std::uint64_t>(std::abs(each.sensitivity) *
                                         each.origin->uncertainty.combined());
  };
  for (const auto& place : detail::order_by(terms, largest_first)) {
    const auto& [origin, c] = terms[place.second];
    const auto& u = origin->uncertainty;
    const double weight = k * std::abs(c);
    account.rows.push_back(
        {origin->label, origin->value, k * u.combined(), c,
         result.value() != 0 ? std::optional(c * origin->value / result.value()) : std::nullopt,
         weight * u.systematic, weight * u.random, weight * u.combined(),
         share(weight * u.combined())});
    bias_alone.add(weight * u.systematic);
    precision_alone.add(weight * u.random);
  }

  account.correlated_bias = detail::correlated_part(result.bias_limit(), bias_alone.value());
  account.correlated_precision =
      detail::correlated_part(result.precision_limit(), precision_alone.value());
  for (const double part : {account.correlated_bias, account.correlated_precision}) {
    account.correlation_share += std::copysign(share(part), part);
  }
  return account;
}

namespace detail {

[[nodiscard]] inline table budget_numbers(const uncertainty_budget& account, int digits = 3) {
  const auto brief = [digits](double x) { return cell(round_to_digits(x, digits)); };
  const auto percentage = [&](double share) {
    return brief(digits < 6 ? std::round(1e4 * share) / 100 : 100 * share);
  };
  table result{{"input", "value", "U95", "sensitivity", "relative", "bias", "precision",
                "contribution", "share %"}};
  for (const auto& row : account.rows) {
    result.add_row({row.label, row.value, brief(row.expanded_uncertainty), brief(row.sensitivity),
                    row.relative_sensitivity ? brief(*row.relative_sensitivity) : cell(),
                    brief(row.bias), brief(row.precision), brief(row.contribution),
                    percentage(row.share)});
  }
  if (account.correlated_bias != 0 || account.correlated_precision != 0) {
    result.add_row({"correlation", "", "", "", "", brief(account.correlated_bias),
                    brief(account.correlated_precision), "",
                    percentage(account.correlation_share)});
  }
  const auto& r = account.result;
  const double total = r.expanded_uncertainty();
  result.add_row({"result", r.value(), brief(total), "", "", brief(r.bias_limit()),
                  brief(r.precision_limit()), brief(total), total > 0 ? 100.0 : 0.0});
  return result;
}

/// What a reader must know beside the result's U95, as sentences.
[[nodiscard]] inline std::vector<std::string> budget_notes(const measured<double>& result,
                                                           bool with_warnings = true) {
  std::vector<std::string> notes;
  if (const auto wider = student_text(result); !wider.empty()) {
    notes.push_back("K = 2 covers under 93 % here. Student's 95 % interval is " + wider + ".");
  }
  if (with_warnings) {
    merge_warnings(notes, warnings_of(result), "Warning: ");
  }
  return notes;
}

}  // namespace detail

/// The budget's rows, its correlation terms if it has any, and the result; then a row of text for
/// each warning. `digits` rounds all but the values, for reading; pass 17 to keep every digit.
[[nodiscard]] inline table to_table(const uncertainty_budget& account, int digits = 3) {
  auto result = detail::budget_numbers(account, digits);
  for (const auto& warning : warnings_of(account.result)) {
    result.rows.emplace_back(result.columns.size())[0] = "Warning: " + warning;
  }
  return result;
}

/// The table, then Student's interval if K = 2 falls short, and the warnings.
inline std::ostream& operator<<(std::ostream& out, const uncertainty_budget& account) {
  out << detail::budget_numbers(account);
  for (const auto& note : detail::budget_notes(account.result)) {
    out << single_line(note) << '\n';
  }
  return out;
}

/// A quantity with a name, and the unit in which to show it.
struct named_quantity {
  std::string name;
  measured<double> quantity;
  std::string unit{};
};

/// What the cells of a sensitivity_table hold.
enum class sensitivity_kind {
  relative,     ///< ∂ln(result)/∂ln(input), as in Mee 1993, Table 3
  absolute,     ///< ∂result/∂input
  contribution  ///< each input's part of U95 and the total, in % of the result, as in his Table 5
};

/// A row for each result and a column for each input.
[[nodiscard]] inline table sensitivity_table(const std::vector<named_quantity>& results,
                                             const std::vector<measured<double>>& inputs,
                                             sensitivity_kind kind = sensitivity_kind::relative) {
  table result{{"result"}};
  for (const auto& input : inputs) {
    result.columns.push_back(detail::label_of(input));
  }
  if (kind == sensitivity_kind::contribution) {
    result.columns.emplace_back("total");
  }
  for (const auto& each : results) {
    const auto& r = each.quantity;
    const auto relative = [&](double x) { return r.value() != 0 ? cell(x / r.value()) : cell(); };
    const auto percentage = [&](double x) { return relative(std::copysign(100 * x, r.value())); };
    std::vector<cell> row{each.name};
    for (const auto& input : inputs) {
      const double c = sensitivity(r, input);
      if (kind == sensitivity_kind::contribution) {
        row.push_back(percentage(c * input.expanded_uncertainty()));
      } else {
        row.push_back(kind == sensitivity_kind::relative ? relative(c * input.value()) : c);
      }
    }
    if (kind == sensitivity_kind::contribution) {
      row.push_back(percentage(r.expanded_uncertainty()));
    }
    result.add_row(std::move(row));
  }
  return result;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
