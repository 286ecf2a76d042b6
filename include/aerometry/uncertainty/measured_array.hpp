#pragma once
// An array of results, such as a spectrum or a log: one dense Jacobian over the inputs, in place
// of an object for each element.

#include <aerometry/numeric/array.hpp>
#include <aerometry/uncertainty/directions.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <memory>
#include <string>
#include <vector>

namespace aerometry {
namespace detail {

/// A logged quantity: every row is an input of its own, made when it is needed.
struct input_column {
  std::string label;
  array_1d readings;
  std::vector<error_source> sources;  ///< shared ones are common to the rows
  identity first = 0;                 ///< of a block of identities for each row

  [[nodiscard]] identity row_identity(std::size_t row) const {
    return first + row * (sources.size() + 1);
  }
  [[nodiscard]] input_ptr row_input(std::size_t row) const {
    auto reading = *make_reading(label, readings(row), sources, row_identity(row));
    reading.shares_sources = true;  // with the column's mean
    return std::make_shared<const input>(std::move(reading));
  }
};

/// What one row of a Jacobian refers to: an input common to all elements, or a logged column.
struct array_input {
  input_ptr common;
  std::shared_ptr<const input_column> column{};

  [[nodiscard]] identity id() const { return common ? common->id : column->first; }
  [[nodiscard]] const std::string& label() const { return common ? common->label : column->label; }
  [[nodiscard]] input_ptr at(std::size_t element) const {
    return common ? common : column->row_input(element);
  }
};

[[nodiscard]] inline std::vector<array_input> common_inputs(const std::vector<input_ptr>& inputs) {
  std::vector<array_input> rows;
  rows.reserve(inputs.size());
  for (const auto& each : inputs) {
    rows.push_back({each});
  }
  return rows;
}

}  // namespace detail

/// 95 % limits, K = 2, element by element.
struct uncertainty_limits {
  array_1d bias;
  array_1d precision;
  array_1d expanded;
};

/// One input's part |c| U in the uncertainty of each element.
struct array_contribution {
  std::string label;
  array_1d contribution;
};

class measured_array {
 public:
  measured_array() : measured_array(numbers()) {}
  /// Exact numbers.
  explicit measured_array(const numbers& values)
      : values_(detail::to_array(values)), jacobian_(detail::unset_array(0, values.size())) {}
  /// For the library's own use. The Jacobian is inputs × elements.
  measured_array(array_1d values, std::vector<detail::array_input> inputs, array_2d jacobian)
      : values_(std::move(values)), inputs_(std::move(inputs)), jacobian_(std::move(jacobian)) {}

  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] const array_1d& values() const { return values_; }

  /// One element, correlated with the others and with everything that shares its sources.
  [[nodiscard]] measured<double> operator[](std::size_t i) const {
    detail::require(i < size(), "element ", i, " is outside an array of ", size());
    detail::gradient element;
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      element.add(inputs_[k].at(i), jacobian_(k, i));
    }
    element.settle();
    return {values_(i), std::move(element)};
  }

  [[nodiscard]] uncertainty_limits limits() const {
    const auto zero = [](std::size_t) { return 0.0; };
    uncertainty_limits result{detail::tabulate(size(), zero), detail::tabulate(size(), zero),
                              detail::unset_array(size())};
    double* const bias = result.bias.data();
    double* const precision = result.precision.data();
    double* const expanded = result.expanded.data();
    add_variances(bias, precision);
    constexpr double k = default_coverage_factor;
    for (std::size_t i = 0; i < size(); ++i) {
      const double total = bias[i] + precision[i];
      expanded[i] = k * std::sqrt(total);
      bias[i] = k * std::sqrt(bias[i]);
      precision[i] = k * std::sqrt(precision[i]);
      if (!(total > 1e-280 && total < 1e280) && depends_on_anything(i)) [[unlikely]] {
        const auto parts = (*this)[i].gradient().uncertainty();  // safe from over- and underflow
        bias[i] = k * parts.systematic;
        precision[i] = k * parts.random;
        expanded[i] = k * parts.combined();
      }
    }
    return result;
  }

  /// The inputs' contributions, for a budget against frequency, time or speed.
  [[nodiscard]] std::vector<array_contribution> contributions() const {
    std::vector<array_contribution> parts;
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      parts.push_back({inputs_[k].label(), detail::tabulate(size(), [&](std::size_t i) {
                         return default_coverage_factor * std::abs(jacobian_(k, i)) *
                                inputs_[k].at(i)->uncertainty.combined();
                       })});
    }
    return parts;
  }

  /// For the library's own use.
  [[nodiscard]] const std::vector<detail::array_input>& inputs() const { return inputs_; }
  [[nodiscard]] const array_2d& jacobian() const { return jacobian_; }

 private:
  [[nodiscard]] bool depends_on_anything(std::size_t i) const {
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      if (jacobian_(k, i) != 0) {
        return true;
      }
    }
    return false;
  }

  /// Adds each source's squared contribution to the variance of its kind.
  void add_variances(double* systematic, double* random) const {
    struct appearance {
      detail::component part;
      std::size_t row;
      const error_source* by_reading;  ///< for a column, whose size varies
    };
    std::vector<appearance> appearances;
    // A row of a column may also be here as a common input, or as part of the column's mean.
    bool rows_may_recur = false;
    for (std::size_t k = 0; k < inputs_.size() && size() > 0; ++k) {
      if (const auto& column = inputs_[k].column) {
        detail::identity own = column->first;
        for (const auto& source : column->sources) {
          appearances.push_back({source.at(column->readings(0), column->label, ++own), k, &source});
        }
        continue;
      }
      for (const auto& part : inputs_[k].common->components) {
        rows_may_recur = rows_may_recur || belongs_to_a_column(part.source);
        appearances.push_back({part, k, nullptr});
      }
    }
    if (rows_may_recur) {
      for (std::size_t i = 0; i < size(); ++i) {
        const auto parts = (*this)[i].gradient().uncertainty();
        systematic[i] = square(parts.systematic);
        random[i] = square(parts.random);
      }
      return;
    }
    std::sort(appearances.begin(), appearances.end(), [](const auto& a, const auto& b) {
      return std::pair(a.part.source, a.row) < std::pair(b.part.source, b.row);
    });
    std::vector<double> sum;
    for (std::size_t a = 0; a < appearances.size(); ++a) {
      const auto& [part, row, by_reading] = appearances[a];
      double* const variance = part.traits->kind == error_kind::random ? random : systematic;
      const bool ends =
          a + 1 == appearances.size() || appearances[a + 1].part.source != part.source;
      const double* const slopes = row_of(jacobian_, row).data();
      const std::size_t count = size();
      if (ends && sum.empty() && by_reading == nullptr) {
        const double u = part.size;
        for (std::size_t i = 0; i < count; ++i) {
          variance[i] += square(slopes[i] * u);
        }
        continue;
      }
      sum.resize(count, 0.0);
      const auto& column = inputs_[row].column;
      for (std::size_t i = 0; i < count; ++i) {
        sum[i] += slopes[i] * (by_reading == nullptr
                                   ? part.size
                                   : by_reading->standard_at(column->readings(i), column->label));
      }
      if (ends) {
        for (std::size_t i = 0; i < count; ++i) {
          variance[i] += square(sum[i]);
        }
        sum.clear();
      }
    }
  }

  [[nodiscard]] bool belongs_to_a_column(detail::identity source) const {
    return std::any_of(inputs_.begin(), inputs_.end(), [&](const detail::array_input& each) {
      return each.column && source >= each.column->first &&
             source < each.column->row_identity(size());
    });
  }

  array_1d values_;
  std::vector<detail::array_input> inputs_;
  array_2d jacobian_;
};

/// ∂result/∂input for each element.
[[nodiscard]] inline array_1d sensitivity(const measured_array& results,
                                          const measured<double>& input) {
  const auto sole = detail::sole_term(input);
  auto slopes = detail::tabulate(results.size(), [](std::size_t) { return 0.0; });
  for (std::size_t k = 0; k < results.inputs().size(); ++k) {
    const auto& row = results.inputs()[k];
    for (std::size_t i = 0; i < results.size(); ++i) {
      if ((row.common ? row.common->id : row.column->row_identity(i)) == sole.origin->id) {
        slopes(i) += results.jacobian()(k, i) / sole.sensitivity;
      }
    }
  }
  return slopes;
}

}  // namespace aerometry
