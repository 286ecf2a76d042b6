#pragma once
// Where a result's uncertainty comes from. Limits and contributions are at 95 %, K = 2.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/uncertainty/student_limit.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <optional>
#include <ostream>
#include <string>
#include <string_view>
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
[[nodiscard]] uncertainty_budget budget(const measured<double>& result);

namespace detail {

[[nodiscard]] table budget_numbers(const uncertainty_budget& account, int digits = 3);

/// What a reader must know beside the result's U95, as sentences.
[[nodiscard]] std::vector<std::string> budget_notes(const measured<double>& result,
                                                    bool with_warnings = true);

}  // namespace detail

/// The budget's rows, its correlation terms if it has any, and the result; then a row of text for
/// each warning. `digits` rounds all but the values, for reading; pass 17 to keep every digit.
[[nodiscard]] table to_table(const uncertainty_budget& account, int digits = 3);

/// The table, then Student's interval if K = 2 falls short, and the warnings.
std::ostream& operator<<(std::ostream& out, const uncertainty_budget& account);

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
[[nodiscard]] table sensitivity_table(const std::vector<named_quantity>& results,
                                      const std::vector<measured<double>>& inputs,
                                      sensitivity_kind kind = sensitivity_kind::relative);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/text/budget.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
