#pragma once
// Logs: an instrument's bias is common to all rows, and its precision is not.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <array>
#include <optional>
#include <span>

namespace aerometry {

namespace detail {

/// The array with one more error, independent from element to element.
[[nodiscard]] measured_array with_noise(const measured_array& array, std::string label,
                                        double deviation);

}  // namespace detail

/// A logged quantity. Systematic and shared sources are common to the rows; random ones are not.
[[nodiscard]] measured_array measure_rows(std::string label, const numbers& readings,
                                          std::vector<error_source> sources);
template <std::same_as<error_source>... Sources>
[[nodiscard]] measured_array measure_rows(std::string label, const numbers& readings,
                                          const Sources&... sources) {
  return measure_rows(std::move(label), readings, std::vector<error_source>{sources...});
}

/// One value for each row, or one for all of them.
class per_row {
 public:
  per_row() = default;
  template <quantity Q>
  per_row(const Q& common) : common_(common) {}
  per_row(measured_array rows) : rows_(std::move(rows)) {}

  /// The array, or null if one value serves all rows.
  [[nodiscard]] const measured_array* rows() const { return rows_ ? &*rows_ : nullptr; }
  [[nodiscard]] measured<double> operator[](std::size_t row) const {
    return rows_ ? (*rows_)[row] : common_;
  }
  /// The value in a row, without the cost of its uncertainty. The row is not checked.
  [[nodiscard]] double value(std::size_t row) const {
    return rows_ ? rows_->values()(row) : common_.value();
  }

 private:
  measured<double> common_;
  std::optional<measured_array> rows_;
};

namespace detail {

/// How the arguments of a row-wise equation depend on the inputs behind them.
struct row_links {
  struct link {
    std::size_t argument;
    std::size_t input;
    const double* by_row;  ///< null if `constant` holds for every row
    double constant;
  };
  std::size_t rows = 1;
  std::vector<array_input> inputs;
  std::vector<link> links;
  doubts doubted;

  explicit row_links(std::span<const per_row> arguments);
};

/// The arrays that a row-wise equation gives, filled row by row. The chain rule is applied to a
/// block of rows at a time, in which each link is one short loop.
class row_results {
 public:
  explicit row_results(std::span<const per_row> arguments)
      : arguments_(arguments), plan_(arguments) {
    require(plan_.rows > 0, "the log has no rows");
  }

  [[nodiscard]] std::size_t rows() const { return plan_.rows; }

  /// For each result of a row in turn: its value, and then its derivative by each argument.
  template <std::size_t N>
  void set(std::size_t row, const std::array<double, N>& result) {
    if (next_ == row_end_ || !std::isfinite(result[0])) [[unlikely]] {
      admit(row, result[0]);
    }
    next_ = std::copy(result.begin(), result.end(), next_);
  }

  void end_row(std::size_t row) {
    if (next_ != row_end_ || row == block_last_) [[unlikely]] {
      chain_up_to(row);
    }
    row_end_ = next_ + width_;
  }

  /// Each array in turn, once all rows are set.
  [[nodiscard]] measured_array take_next() {
    ++taken_;
    return {std::move(values_[taken_ - 1]), plan_.inputs, std::move(jacobians_[taken_ - 1]),
            plan_.doubted};
  }

 private:
  /// Makes room for a result of the first row, and refuses a bad one.
  void admit(std::size_t row, double value);
  void chain_up_to(std::size_t last);
  /// A missing slope does no harm to the uncertainty if the argument is exact.
  [[gnu::cold]] void pass_over(const row_links::link& link, std::size_t row);

  std::span<const per_row> arguments_;
  row_links plan_;
  std::vector<double> block_;  ///< what `set` was given, row after row
  std::size_t width_ = 0;      ///< of one row in it
  double* next_ = nullptr;
  double* row_end_ = nullptr;
  std::size_t block_first_ = 0;  ///< rows; the first block is row 0 alone
  std::size_t block_last_ = 0;
  std::vector<array_1d> values_;
  std::vector<jacobian_rows> jacobians_;
  std::size_t taken_ = 0;
};

template <class Equation, std::size_t N, std::size_t... I>
[[nodiscard]] auto propagate_row_by_row(const Equation& equation,
                                        const std::array<per_row, N>& arguments,
                                        std::index_sequence<I...> /*positions*/) {
  using scalar = dual<double, N>;
  row_results arrays(arguments);
  const auto place = [&](std::size_t row) {
    return arrays.rows() > 1 ? text("row ", row + 1, ": ") : "";
  };
  const auto evaluate = [&](std::size_t row, const std::array<double, N>& point) {
    try {
      return equation(scalar::variable(point[I], I)...);
    } catch (const input_error& error) {
      fail(place(row), error);
    } catch (const solve_error& error) {
      fail<solve_error>(place(row), error);
    }
  };
  const auto set = [&](std::size_t row, const scalar& x) {
    arrays.set(row, std::array{x.value(), x.derivative(I)...});
  };
  // Apart from the loop, which then keeps its numbers in registers.
  const auto set_at_kink = [&](std::size_t row) {
    constexpr std::size_t width = sizeof...(I);
    const std::array offsets{kink_offset(I, arguments[I][row].standard_uncertainty())...};
    const auto at = [&](double distance) {
      return flatten_duals<width>(
          evaluate(row, {arguments[I].value(row) + distance * offsets[I]...}));
    };
    auto flat = at(0);
    take_limits_of_slopes(flat, width, at);
    for (std::size_t i = 0; i < flat.size() / (width + 1); ++i) {
      set(row, dual_at<width>(flat, i));
    }
  };
  const std::array common{arguments[I].value(0)...};
  const std::array columns{
      (arguments[I].rows() ? arguments[I].rows()->values().data() : nullptr)...};
  for (std::size_t row = 0, rows = arrays.rows(); row < rows; ++row) {
    const auto results = evaluate(row, {(columns[I] != nullptr ? columns[I][row] : common[I])...});
    bool regular = true;
    for_each_result(results, [&](const scalar& x) {
      regular = regular && std::isfinite((... + x.derivative(I)));
    });
    if (regular) [[likely]] {
      for_each_result(results, [&](const scalar& x) { set(row, x); });
    } else {
      set_at_kink(row);
    }
    arrays.end_row(row);
  }
  return map_results(evaluate(0, {arguments[I].value(0)...}),
                     [&](const auto& /*result*/) { return arrays.take_next(); });
}

}  // namespace detail

/// propagate for every row of a log. Arguments are measured_arrays of one length, or single
/// quantities; each result comes back as a measured_array.
template <class Equation, std::convertible_to<per_row>... Arguments>
[[nodiscard]] auto propagate_rows(const Equation& equation, const Arguments&... arguments) {
  return detail::propagate_row_by_row(equation,
                                      std::array<per_row, sizeof...(Arguments)>{arguments...},
                                      std::index_sequence_for<Arguments...>{});
}

/// Σ weightᵢ elementᵢ. Each logged column enters as one input, which keeps the error of every row.
[[nodiscard]] measured<double> weighted_sum(const measured_array& elements, const numbers& weights);

/// The sum over the rows. Common errors add linearly, and those of single rows by root sum square.
[[nodiscard]] inline measured<double> sum(const measured_array& elements) {
  return weighted_sum(elements, std::vector<double>(elements.size(), 1.0));
}

/// The steady value behind a log in time order. The rows' scatter counts as from_record finds it,
/// with its warnings, wherever it exceeds their stated random errors.
[[nodiscard]] measured<double> time_average(const std::string& label, const measured_array& rows);

/// The mean over the rows, which shrinks only the random part of their uncertainty. A steady log
/// that clearly scatters by more than its stated errors gives its time_average. A sweep or a short
/// log that does so keeps the stated errors, with a warning. For those alone, divide `sum`.
[[nodiscard]] measured<double> mean(const measured_array& elements);

/// The mean of each channel of one record. Unlike separate calls of `mean`, it keeps the
/// correlation of their scatter, as a sum over taps needs.
[[nodiscard]] measured_list simultaneous_means(const std::vector<measured_array>& channels);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/arrays/rows.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
