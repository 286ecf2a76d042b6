#pragma once
// An array of results, such as a spectrum or a log: one dense Jacobian over the inputs, in place
// of an object for each element.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/batch_group.hpp>
#include <aerometry/uncertainty/detail/jacobian_rows.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {
namespace detail {

/// A logged quantity: every row is an input of its own, made when it is needed.
struct input_column {
  std::string label;
  std::shared_ptr<const array_1d> values;
  std::vector<error_source> sources;  ///< shared ones are common to the rows
  identity first = 0;                 ///< of a block of identities for each row

  [[nodiscard]] double reading(std::size_t row) const { return values->data()[row]; }
  [[nodiscard]] identity row_identity(std::size_t row) const {
    return first + row * (sources.size() + 1);
  }
  [[nodiscard]] input_ptr row_input(std::size_t row) const {
    auto made = *make_reading(label, reading(row), sources, row_identity(row));
    made.shares_sources = true;  // with the column's mean
    return std::make_shared<const input>(std::move(made));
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

/// Many measured values that depend on the same inputs, as from measure_rows, propagate_rows or a
/// frequency response. Immutable, and cheap to copy.
class measured_array {
  using lanes = detail::batch_group;

 public:
  measured_array() : measured_array(numbers()) {}
  /// Exact numbers.
  explicit measured_array(const numbers& values) : measured_array(to_array(values), {}, {}) {}
  /// For the library's own use.
  measured_array(array_1d values, std::vector<detail::array_input> inputs,
                 detail::jacobian_rows jacobian)
      : values_(std::make_shared<const array_1d>(std::move(values))),
        inputs_(std::move(inputs)),
        jacobian_(std::move(jacobian)) {}

  /// The number of elements.
  [[nodiscard]] std::size_t size() const { return values_->size(); }
  /// The values without their uncertainties. A temporary array gives a copy, which cannot dangle.
  [[nodiscard]] const array_1d& values() const& { return *values_; }
  [[nodiscard]] array_1d values() const&& { return *values_; }

  /// One element, correlated with the others and with everything that shares its sources.
  [[nodiscard]] measured<double> operator[](std::size_t i) const {
    detail::require(i < size(), "element ", i, " is outside an array of ", size());
    detail::gradient element;
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      element.add(inputs_[k].at(i), jacobian_[k][i]);
    }
    element.settle();
    return {values()(i), std::move(element)};
  }

  /// B, P and U of every element: much faster than taking the elements one by one.
  [[nodiscard]] uncertainty_limits limits() const {
    const std::size_t count = size();
    uncertainty_limits result{detail::unset_array(count), detail::unset_array(count),
                              detail::unset_array(count)};
    const auto bias = detail::span_of(result.bias);
    const auto precision = detail::span_of(result.precision);
    const auto expanded = detail::span_of(result.expanded);
    const auto sources = appearances();
    constexpr double k = default_coverage_factor;
    for (std::size_t first = 0; first < count; first += lanes::size) {
      const lanes systematic = sources ? variance((*sources)[0], first) : lanes(0.0);
      const lanes random = sources ? variance((*sources)[1], first) : lanes(0.0);
      const lanes total = systematic + random;
      (k * sqrt(systematic)).store(bias, first);
      (k * sqrt(random)).store(precision, first);
      (k * sqrt(total)).store(expanded, first);
      if (all(total > lanes(1e-280) && total < lanes(1e280))) [[likely]] {
        continue;
      }
      for (std::size_t i = first; i < std::min(first + lanes::size, count); ++i) {
        if (!(expanded[i] > 1e-139 && expanded[i] < 1e139) && depends_on_anything(i)) {
          const auto parts = (*this)[i].gradient().uncertainty();  // safe from over- and underflow
          bias[i] = k * parts.systematic;
          precision[i] = k * parts.random;
          expanded[i] = k * parts.combined();
        }
      }
    }
    return result;
  }

  /// The inputs' contributions, for a budget against frequency, time or speed.
  [[nodiscard]] std::vector<array_contribution> contributions() const {
    std::vector<array_contribution> parts;
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      parts.push_back({inputs_[k].label(), tabulate(size(), [&](std::size_t i) {
                         return default_coverage_factor * std::abs(jacobian_[k][i]) *
                                inputs_[k].at(i)->uncertainty.combined();
                       })});
    }
    return parts;
  }

  /// For the library's own use.
  [[nodiscard]] const std::vector<detail::array_input>& inputs() const { return inputs_; }
  [[nodiscard]] const detail::jacobian_rows& jacobian() const { return jacobian_; }
  [[nodiscard]] const std::shared_ptr<const array_1d>& shared_values() const { return values_; }
  /// For the library's own use.
  /// The same values, depending on one more input.
  [[nodiscard]] measured_array with_input(const detail::array_input& input,
                                          double sensitivity) const {
    auto result = *this;
    result.inputs_.push_back(input);
    result.jacobian_.append(detail::jacobian_rows::filled(1, size(), sensitivity));
    return result;
  }

 private:
  [[nodiscard]] bool depends_on_anything(std::size_t i) const {
    for (std::size_t k = 0; k < inputs_.size(); ++k) {
      if (jacobian_[k][i] != 0 &&
          (inputs_[k].column ? !inputs_[k].column->sources.empty()
                             : inputs_[k].common->uncertainty.combined() > 0)) {
        return true;
      }
    }
    return false;
  }

  /// One source in one row of the Jacobian.
  struct appearance {
    std::span<const double> slopes;
    double size;
    detail::identity source;
    const detail::input_column* column;  ///< if the size varies with the column's reading
    const error_source* by_reading;
    bool last = true;  ///< of its source
  };

  /// The systematic and the random ones, by source. None if a row of a column is also here on its
  /// own, or as part of the column's mean; limits then takes the elements one by one.
  [[nodiscard]] std::optional<std::array<std::vector<appearance>, 2>> appearances() const {
    std::array<std::vector<appearance>, 2> found;
    const auto add = [&](const detail::component& part, std::size_t k,
                         const error_source* by_reading) {
      if (part.size != 0 || by_reading != nullptr) {
        found[part.traits->kind == error_kind::random ? 1 : 0].push_back(
            {jacobian_[k], part.size, part.source, inputs_[k].column.get(), by_reading});
      }
    };
    for (std::size_t k = 0; k < inputs_.size() && size() > 0; ++k) {
      if (const auto& column = inputs_[k].column) {
        detail::identity own = column->first;
        for (const auto& source : column->sources) {
          add(source.at(column->reading(0), column->label, ++own), k,
              source.size().is_fixed() ? nullptr : &source);
        }
        continue;
      }
      for (const auto& part : inputs_[k].common->components) {
        if (belongs_to_a_column(part.source)) {
          return std::nullopt;
        }
        add(part, k, nullptr);
      }
    }
    for (auto& list : found) {
      std::vector<appearance> sorted;
      sorted.reserve(list.size());
      for (const auto& [source, i] :
           detail::order_by(list, [](const appearance& each) { return each.source; })) {
        if (!sorted.empty()) {
          sorted.back().last = sorted.back().source != source;
        }
        sorted.push_back(list[i]);
      }
      list = std::move(sorted);
    }
    return found;
  }

  /// The sum of the sources' squared contributions, for the batch of elements from `first`.
  [[nodiscard, gnu::flatten]] static lanes variance(const std::vector<appearance>& sources,
                                                    std::size_t first) {
    lanes total(0.0);
    lanes contribution(0.0);
    for (const auto& each : sources) {
      contribution = contribution + lanes::load(each.slopes, first) *
                                        (each.by_reading != nullptr ? sizes_by_reading(each, first)
                                                                    : lanes(each.size));
      if (each.last) {
        total = total + square(std::exchange(contribution, lanes(0.0)));
      }
    }
    return total;
  }

  [[nodiscard, gnu::noinline]] static lanes sizes_by_reading(const appearance& each,
                                                             std::size_t first) {
    std::array<double, lanes::size> sizes{};
    for (std::size_t i = 0; i < sizes.size(); ++i) {
      sizes[i] = each.by_reading->standard_at(
          each.column->reading(std::min(first + i, each.slopes.size() - 1)), each.column->label);
    }
    return lanes::load(sizes, 0);
  }

  [[nodiscard]] bool belongs_to_a_column(detail::identity source) const {
    return std::any_of(inputs_.begin(), inputs_.end(), [&](const detail::array_input& each) {
      return each.column && source >= each.column->first &&
             source < each.column->row_identity(size());
    });
  }

  std::shared_ptr<const array_1d> values_;
  std::vector<detail::array_input> inputs_;
  detail::jacobian_rows jacobian_;
};

/// ∂result/∂input for each element.
[[nodiscard]] inline array_1d sensitivity(const measured_array& results,
                                          const measured<double>& input) {
  const auto sole = detail::sole_term(input);
  auto slopes = tabulate(results.size(), [](std::size_t) { return 0.0; });
  for (std::size_t k = 0; k < results.inputs().size(); ++k) {
    const auto& row = results.inputs()[k];
    for (std::size_t i = 0; i < results.size(); ++i) {
      if ((row.common ? row.common->id : row.column->row_identity(i)) == sole.origin->id) {
        slopes(i) += results.jacobian()[k][i] / sole.sensitivity;
      }
    }
  }
  return slopes;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
