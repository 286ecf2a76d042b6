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

[[nodiscard, gnu::noinline]] inline budget_row row_of_budget(std::string_view label, double value,
                                                             const uncertainty_parts& u, double c) {
  const double weight = default_coverage_factor * std::abs(c);
  return {std::string(label),
          value,
          default_coverage_factor * u.combined(),
          c,
          {},
          weight * u.systematic,
          weight * u.random,
          weight * u.combined()};
}

/// Calls alone(term) for each input that is in no group, then together(name, gradient) for each
/// group. A budget shows a group as a correction of 0 to the result.
template <class Alone, class Together>
void for_each_budget_part(const gradient& slopes, const Alone& alone, const Together& together) {
  auto terms = slopes.terms();
  for (std::string_view group; !terms.empty();
       group = terms.empty() ? "" : terms[0].origin->group) {
    term_list others;
    gradient members;
    for (const auto& each : terms) {
      if (each.origin->group != group) {
        others.push_back(each.origin, each.sensitivity);
      } else if (group.empty()) {
        alone(each);
      } else {
        members.add(each.origin, each.sensitivity);
      }
    }
    if (!group.empty()) {
      together(group, members);
    }
    terms = std::move(others);
  }
}

}  // namespace detail

/// The budget over every labelled input behind the result, however many stages lie between. Use
/// as_input to make a stage one row. The rows of a response table are one, and so is a model's
/// error.
[[nodiscard]] inline uncertainty_budget budget(const measured<double>& result) {
  uncertainty_budget account{result, {}};
  const double total = result.expanded_uncertainty();
  const auto share = [total](double part) { return total > 0 ? square(part / total) : 0.0; };
  detail::root_sum_square bias_alone;
  detail::root_sum_square precision_alone;
  std::vector<budget_row> rows;
  detail::for_each_budget_part(
      result.gradient(),
      [&](const detail::term& each) {
        const auto& [origin, c] = each;
        rows.push_back(detail::row_of_budget(origin->label, origin->value, origin->uncertainty, c));
      },
      [&](std::string_view group, const detail::gradient& members) {
        rows.push_back(detail::row_of_budget(group, 0, members.uncertainty(), 1));
      });
  // The bits of a positive double are in the order of its value.
  const auto largest_first = [](const budget_row& row) {
    return ~std::bit_cast<std::uint64_t>(row.contribution);
  };
  for (const auto& place : detail::order_by(rows, largest_first)) {
    auto& row = rows[place.second];
    if (result.value() != 0) {
      row.relative_sensitivity = row.sensitivity * row.value / result.value();
    }
    row.share = share(row.contribution);
    bias_alone.add(row.bias);
    precision_alone.add(row.precision);
    account.rows.push_back(std::move(row));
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

[[nodiscard, gnu::noinline]] inline table budget_numbers(const uncertainty_budget& account,
                                                         int digits = 3) {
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
    notes.push_back(text("K = 2 covers under 93 % here. Student's 95 % interval is ", wider, "."));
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
