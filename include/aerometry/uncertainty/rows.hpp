#pragma once
// Logs: an instrument's bias is common to all rows, and its precision is not.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <array>
#include <map>
#include <numeric>
#include <optional>

namespace aerometry {

namespace detail {

[[nodiscard]] inline array_input make_column(std::string label,
                                             std::shared_ptr<const array_1d> readings,
                                             std::vector<error_source> sources) {
  require_all_finite(*readings, label);
  const double largest =
      std::accumulate(readings->data(), readings->data() + readings->size(), 0.0,
                      [](double a, double b) { return std::abs(b) > std::abs(a) ? b : a; });
  for (auto& source : sources) {
    source = source.repeated();
    source.size().validate(label, source.label());
    std::ignore = source.standard_at(largest, label);  // refuses a reading out of range now
  }
  sources = error_source::for_both_signs(std::move(sources));
  const auto first = new_identities(readings->size() * (sources.size() + 1) + 1);
  return {nullptr, std::make_shared<const input_column>(input_column{
                       std::move(label), std::move(readings), std::move(sources), first})};
}

/// The array with one more error, independent from element to element.
[[nodiscard]] inline measured_array with_noise(const measured_array& array, std::string label,
                                               double deviation) {
  return array.with_input(
      make_column(std::move(label), array.shared_values(), {standard(deviation).as_random()}), 1);
}

}  // namespace detail

/// A logged quantity. Systematic and shared sources are common to the rows; random ones are not.
[[nodiscard]] inline measured_array measure_rows(std::string label, const numbers& readings,
                                                 std::vector<error_source> sources) {
  const measured_array values(readings);
  return values.with_input(
      detail::make_column(std::move(label), values.shared_values(), std::move(sources)), 1);
}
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

  explicit row_links(std::span<const per_row> arguments) {
    std::map<std::pair<identity, bool>, std::size_t> places;
    const auto place = [&](const array_input& each) {
      const auto [entry, added] = places.try_emplace({each.id(), !each.common}, inputs.size());
      if (added) {
        inputs.push_back(each);
      }
      return entry->second;
    };
    bool sized = false;
    for (std::size_t j = 0; j < arguments.size(); ++j) {
      const auto* array = arguments[j].rows();
      if (array == nullptr) {
        for (const auto& [origin, sensitivity] : arguments[j][0].gradient().terms()) {
          links.push_back({j, place({origin}), nullptr, sensitivity});
        }
        continue;
      }
      require(!sized || array->size() == rows, "argument ", j + 1, " has ", array->size(),
              " rows and an earlier one ", rows, "; they must be equally long");
      rows = array->size();
      sized = true;
      for (std::size_t k = 0; k < array->inputs().size(); ++k) {
        links.push_back({j, place(array->inputs()[k]), array->jacobian()[k].data(), 0});
      }
    }
  }
};

template <class Equation, std::size_t N, std::size_t... I>
[[nodiscard]] auto propagate_row_by_row(const Equation& equation,
                                        const std::array<per_row, N>& arguments,
                                        std::index_sequence<I...> /*positions*/) {
  using scalar = dual<double, N>;
  const row_links plan(arguments);
  require(plan.rows > 0, "the log has no rows");
  const auto place = [&](std::size_t row) {
    return plan.rows > 1 ? text("row ", row + 1, ": ") : "";
  };
  const auto evaluate = [&](std::size_t row) {
    try {
      return equation(scalar::variable(arguments[I].value(row), I)...);
    } catch (const input_error& error) {
      fail(place(row), error.what());
    } catch (const solve_error& error) {
      fail<solve_error>(place(row), error.what());
    }
  };
  std::vector<array_1d> values;
  std::vector<jacobian_rows> jacobians;
  for (std::size_t row = 0; row < plan.rows; ++row) {
    std::size_t index = 0;
    for_each_result(evaluate(row), [&](const scalar& result) {
      if (row == 0) {
        values.push_back(unset_array(plan.rows));
        jacobians.push_back(jacobian_rows::filled(plan.inputs.size(), plan.rows, 0));
      }
      values.at(index)(row) = result.value();
      auto& jacobian = jacobians[index++];
      if (!std::isfinite(result.value())) {
        fail<domain_error>("row ", row + 1, " is outside the equation's domain");
      }
      for (const auto& link : plan.links) {
        const double inner = link.by_row != nullptr ? link.by_row[row] : link.constant;
        const double slope = result.derivative(link.argument);
        if (std::isfinite(slope)) [[likely]] {
          jacobian[link.input][row] += slope * inner;
        } else if (arguments[link.argument][row].standard_uncertainty() > 0) {
          fail<domain_error>("row ", row + 1, " has no finite sensitivity to ",
                             plan.inputs[link.input].label());
        }
      }
    });
  }
  std::size_t index = 0;
  return map_results(evaluate(0), [&](const auto& /*result*/) {
    ++index;
    return measured_array(std::move(values[index - 1]), plan.inputs,
                          std::move(jacobians[index - 1]));
  });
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
[[nodiscard]] inline measured<double> weighted_sum(const measured_array& elements,
                                                   const numbers& weights) {
  detail::require(weights.size() == elements.size(), "there are ", weights.size(), " weights for ",
                  elements.size(), " elements");
  const auto dot = [&](const double* values) {
    return std::inner_product(weights.begin(), weights.end(), values, 0.0);
  };
  detail::gradient total;
  for (std::size_t k = 0; k < elements.inputs().size(); ++k) {
    const auto slopes = elements.jacobian()[k];
    const auto& [common, column] = elements.inputs()[k];
    const double net = dot(slopes.data());
    if (common) {
      total.add(common, net);
      continue;
    }
    double gross = 0;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      gross += std::abs(weights[i] * slopes[i]);
    }
    if (gross == 0) {
      continue;
    }
    const double sensitivity = std::copysign(gross, net);
    double reading = 0;
    std::vector<detail::component> parts;
    for (std::size_t i = 0; i < slopes.size(); ++i) {
      const double weight = weights[i] * slopes[i] / sensitivity;
      reading += std::abs(weight) * column->reading(i);
      for (std::size_t s = 0; s < column->sources.size(); ++s) {
        auto part = column->sources[s].at(column->reading(i), column->label,
                                          column->row_identity(i) + 1 + s);
        part.size *= weight;
        if (i > 0 && column->sources[s].is_shared()) {
          parts[s].size += part.size;
        } else {
          parts.push_back(std::move(part));
        }
      }
    }
    total.add(detail::make_composite(column->label, reading, std::move(parts)), sensitivity);
  }
  total.settle();
  return {dot(elements.values().data()), std::move(total)};
}

/// The sum over the rows. Common errors add linearly, and those of single rows by root sum square.
[[nodiscard]] inline measured<double> sum(const measured_array& elements) {
  return weighted_sum(elements, std::vector<double>(elements.size(), 1.0));
}

/// The mean over the rows, which shrinks only the random part of their uncertainty.
[[nodiscard]] inline measured<double> mean(const measured_array& elements) {
  detail::require(elements.size() > 0, "an empty array has no mean");
  return sum(elements) / elements.size();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
