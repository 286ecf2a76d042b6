#pragma once
// The bodies of uncertainty/budget.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <bit>
#include <cmath>
#include <cstdint>

namespace aerometry::detail {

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

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE uncertainty_budget budget(const measured<double>& result) {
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

}  // namespace aerometry

namespace aerometry::detail {

[[gnu::noinline]] AEROMETRY_INLINE table budget_numbers(const uncertainty_budget& account,
                                                        int digits) {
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

AEROMETRY_INLINE std::vector<std::string> budget_notes(const measured<double>& result,
                                                       bool with_warnings) {
  std::vector<std::string> notes;
  if (const auto wider = student_text(result); !wider.empty()) {
    notes.push_back(text("K = 2 covers under 93 % here. Student's 95 % interval is ", wider, "."));
  }
  if (with_warnings) {
    merge_warnings(notes, warnings_of(result), "Warning: ");
  }
  return notes;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE table to_table(const uncertainty_budget& account, int digits) {
  auto result = detail::budget_numbers(account, digits);
  for (const auto& warning : warnings_of(account.result)) {
    result.rows.emplace_back(result.columns.size())[0] = "Warning: " + warning;
  }
  return result;
}

AEROMETRY_INLINE std::ostream& operator<<(std::ostream& out, const uncertainty_budget& account) {
  out << detail::budget_numbers(account);
  for (const auto& note : detail::budget_notes(account.result)) {
    out << single_line(note) << '\n';
  }
  return out;
}

AEROMETRY_INLINE table sensitivity_table(const std::vector<named_quantity>& results,
                                         const std::vector<measured<double>>& inputs,
                                         sensitivity_kind kind) {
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
