#pragma once
// Reduces one test point, and checks first order there.

#include <aerometry/lab/detail/reduction/reduction_plan.hpp>
#include <aerometry/lab/test_point.hpp>

#include <memory>
#include <optional>
#include <vector>

namespace aerometry::lab::detail {

/// A result's value and standard uncertainties.
struct result_figures {
  double value = 0;
  uncertainty_parts uncertainty;
  /// For a result of peaks: what each side of its interval has more than U95, in squares.
  std::optional<interval> excess{};
  bool has_few_dof = false;  ///< for a main result: whether it needs Student's limit

  /// An interval that took the peaks' errors as symmetric, with that mended.
  [[nodiscard]] interval made_lopsided(const interval& symmetric) const {
    const auto side = [&](double end, double more) {
      return std::sqrt(std::max(square(end - value) + more, 0.0));
    };
    return excess ? interval{value - side(symmetric.low, excess->low),
                             value + side(symmetric.high, excess->high)}
                  : symmetric;
  }

  [[nodiscard]] interval limits() const {
    const double limit = default_coverage_factor * uncertainty.combined();
    return made_lopsided({value - limit, value + limit});
  }
};

struct reduced_point {
  test_point point;
  std::vector<result_figures> figures;  ///< of each result
};

class point_reducer {
 public:
  point_reducer(const test_plan& plan, std::optional<monte_carlo_options> simulation);

  /// The point's slots, without the scatter of its rows.
  [[nodiscard]] frame<measured<double>> evaluate(std::size_t index) const;

  /// `progress` is that of the point's Monte Carlo trials.
  [[nodiscard]] reduced_point reduce(std::size_t index, const progress_callback& progress) const;

 private:
  /// Of a result. A smaller departure from first order is beyond the digits of any wind tunnel.
  static constexpr double negligible = 1e-6;

  /// The first results for these arguments. Any further numbers are added to them.
  [[nodiscard]] std::vector<double> on_numbers(const std::vector<double>& x,
                                               std::size_t count) const;

  /// check_linearity takes four evaluations for each error. This screen takes a few in all: it
  /// moves every argument at once by about its limit, and gives the results that fail at half the
  /// tolerance.
  [[nodiscard]] std::vector<std::size_t> perhaps_curved(
      frame<measured<double>>& at, const std::vector<result_figures>& figures) const;

  void check_in_full(frame<measured<double>>& at, const std::vector<std::size_t>& curved,
                     diagnostic_list& warnings) const;

  /// The mean of each main result over some rows, less the result of the means. With `mirrored`,
  /// each row is paired with its image in the means, which cancels the scatter of a few.
  [[nodiscard]] std::vector<double> shifts_over_rows(const frame<measured<double>>& at,
                                                     std::size_t rows, bool mirrored) const;

  /// A result is the equation of the means. This warns where the mean of the equation differs.
  void check_means(const frame<measured<double>>& at, const std::vector<result_figures>& figures,
                   diagnostic_list& warnings) const;

  /// The scatter of the rows is drawn for each result, and added to it.
  void simulate(frame<measured<double>>& at, const std::vector<double>& scatters, test_point& point,
                const progress_callback& progress) const;

  const test_plan& plan_;
  const test_model& model_;
  std::optional<monte_carlo_options> simulation_;
  slot_list arguments_;
  std::vector<bool> over_rows_ = model_.taken_over_rows();
  bool has_statistics_ = model_.has_statistics();
  std::vector<std::pair<slot, const log_column*>> columns_;
  std::shared_ptr<const std::vector<std::string>> names_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_reducer.inl>
#endif
