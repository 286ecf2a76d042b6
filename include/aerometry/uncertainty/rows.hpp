#pragma once
// Logs: an instrument's bias is common to all rows, and its precision is not.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_array.hpp>
#include <aerometry/uncertainty/propagate.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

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
  doubts doubted;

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
      doubted.add(array != nullptr ? array->doubted() : arguments[j][0].gradient().doubted());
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

/// The arrays that a row-wise equation gives, filled row by row.
class row_results {
 public:
  explicit row_results(std::span<const per_row> arguments)
      : arguments_(arguments), plan_(arguments) {
    require(plan_.rows > 0, "the log has no rows");
  }

  [[nodiscard]] std::size_t rows() const { return plan_.rows; }

  /// Sets the next result of a row, from its derivatives by argument.
  void set(std::size_t row, double value, std::span<const double> slopes) {
    if (row == 0) {
      values_.push_back(unset_array(plan_.rows));
      jacobians_.push_back(jacobian_rows::filled(plan_.inputs.size(), plan_.rows, 0));
    }
    const std::size_t index = next_++;
    if (index >= values_.size()) {
      return;  // end_row reports it
    }
    if (!std::isfinite(value)) {
      fail<domain_error>("row ", row + 1, " is outside the equation's domain");
    }
    values_[index](row) = value;
    auto& jacobian = jacobians_[index];
    for (const auto& link : plan_.links) {
      const double inner = link.by_row != nullptr ? link.by_row[row] : link.constant;
      if (std::isfinite(slopes[link.argument])) [[likely]] {
        jacobian[link.input][row] += slopes[link.argument] * inner;
      } else {
        pass_over(link, row);
      }
    }
  }

  void end_row(std::size_t row) {
    require(next_ == values_.size(), "row ", row + 1, " gives ", next_,
            " result(s) and row 1 gave ", values_.size(),
            "; the equation must give as many for every row");
    next_ = 0;
  }

  /// Each array in turn, once all rows are set.
  [[nodiscard]] measured_array take_next() {
    ++next_;
    return {std::move(values_[next_ - 1]), plan_.inputs, std::move(jacobians_[next_ - 1]),
            plan_.doubted};
  }

 private:
  /// A missing slope does no harm to the uncertainty if the argument is exact.
  [[gnu::cold]] void pass_over(const row_links::link& link, std::size_t row) {
    const auto argument = arguments_[link.argument][row];
    if (argument.standard_uncertainty() > 0) {
      fail<domain_error>("row ", row + 1, " has no finite sensitivity to ",
                         plan_.inputs[link.input].label());
    }
    if (plan_.inputs[link.input].common) {
      gradient note;
      note.doubt_slopes_to(argument.gradient());
      plan_.doubted.add(note.doubted());
    }
  }

  std::span<const per_row> arguments_;
  row_links plan_;
  std::vector<array_1d> values_;
  std::vector<jacobian_rows> jacobians_;
  std::size_t next_ = 0;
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
  for (std::size_t row = 0; row < arrays.rows(); ++row) {
    const std::array point{arguments[I].value(row)...};
    const auto results = evaluate(row, point);
    const auto set = [&](const scalar& x) { arrays.set(row, x.value(), x.derivatives()); };
    bool regular = true;
    for_each_result(results, [&](const scalar& x) {
      regular = regular && std::isfinite((... + x.derivative(I)));
    });
    if (regular) [[likely]] {
      for_each_result(results, set);
    } else {
      constexpr std::size_t width = sizeof...(I);
      auto flat = flatten_duals<width>(results);
      const std::array offsets{kink_offset(I, arguments[I][row].standard_uncertainty())...};
      take_limits_of_slopes(flat, width, [&](double distance) {
        return flatten_duals<width>(evaluate(row, {point[I] + distance * offsets[I]...}));
      });
      for (std::size_t i = 0; i < flat.size() / (width + 1); ++i) {
        set(dual_at<width>(flat, i));
      }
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
[[nodiscard]] inline measured<double> weighted_sum(const measured_array& elements,
                                                   const numbers& weights) {
  detail::require(weights.size() == elements.size(), "there are ", weights.size(), " weights for ",
                  elements.size(), " elements");
  const auto dot = [&](const double* values) {
    return std::inner_product(weights.begin(), weights.end(), values, 0.0);
  };
  detail::gradient total;
  total.doubt(elements.doubted());
  for (const auto& group : detail::group_by_column(elements.inputs())) {
    const auto& first = elements.inputs()[group[0]];
    if (first.common) {
      total.add(first.common, dot(elements.jacobian()[group[0]].data()));
      continue;
    }
    std::vector<double> of_rows(first.column->rows());
    for (const std::size_t k : group) {
      const auto slopes = elements.jacobian()[k];
      elements.inputs()[k].scatter(
          slopes.size(), [&](std::size_t i) { return weights[i] * slopes[i]; }, of_rows);
    }
    if (const auto [average, scale] = first.column->weighted(of_rows); scale != 0) {
      total.add(average, scale);
    }
  }
  total.settle();
  return {dot(elements.values().data()), std::move(total)};
}

/// The sum over the rows. Common errors add linearly, and those of single rows by root sum square.
[[nodiscard]] inline measured<double> sum(const measured_array& elements) {
  return weighted_sum(elements, std::vector<double>(elements.size(), 1.0));
}

namespace detail {

/// The plain mean, and the part of the rows' scatter that their stated random errors leave out.
struct log_average {
  /// Of the mean: the scatter that summing doubles leaves in equal rows.
  static constexpr double rounding = 1e-14;
  /// How often errors that were stated rightly may be widened: one tail of a 95 % interval.
  static constexpr double chance_of_scatter = 0.025;
  /// With fewer, Student's factor on a small excess would pad the whole interval.
  static constexpr double least_excess_dof = 4;
  /// Fewer results that come from no logged column are more likely a table than a log.
  static constexpr std::size_t fewest_rows = 10;
  measured<double> stated;
  record_statistics record;
  double known = 0;  ///< the standard uncertainty that the rows' own stated errors give the mean

  bool runs_on = false;  ///< whether the rows are clearly serially correlated

  log_average(const std::string& label, const measured_array& rows)
      : stated(sum(rows) / rows.size()), record(from_record(label, rows.values())) {
    root_sum_square own;
    for (const auto& part : stated.gradient().contributions()) {
      const auto owns = [&](const array_input& path) {
        return path.column && path.column->owns(part.source);
      };
      own.add(std::any_of(rows.inputs().begin(), rows.inputs().end(), owns) ? part.size : 0.0);
    }
    const bool logged = std::any_of(rows.inputs().begin(), rows.inputs().end(),
                                    [](const array_input& path) { return path.column; });
    known = logged ? own.value() : stated.precision_limit() / default_coverage_factor;
    runs_on = is_clear_correlation(
        serial_correlation({rows.values().data(), rows.size()}, stated.value()), rows.size());
  }

  /// Whether the scatter exceeds what is stated, and rounding, by more than chance does.
  [[nodiscard]] bool clearly_scatters() const {
    const double dof = record.mean.dof();
    const double found = record.mean.standard_uncertainty();
    return found > rounding * std::abs(stated.value()) && found > known &&
           (runs_on || is_misfit(dof * square(found / known), dof, chance_of_scatter));
  }

  [[nodiscard]] measured<double> with_scatter() const {
    const double found = record.mean.standard_uncertainty();
    if (found <= known) {
      return with_warnings(stated, record.warnings);
    }
    // The sum of the two parts is one estimate, so it should have that one's degrees of freedom.
    const double share = 1 - square(known / found);
    const double dof =
        std::max(record.mean.dof() * square(share), std::min(record.mean.dof(), least_excess_dof));
    return with_warnings(
        stated + measure("scatter of the rows", 0.0, standard(found * std::sqrt(share), dof)),
        record.warnings);
  }
};

}  // namespace detail

/// The steady value behind a log in time order. The rows' scatter counts as from_record finds it,
/// with its warnings, wherever it exceeds their stated random errors.
[[nodiscard]] inline measured<double> time_average(const std::string& label,
                                                   const measured_array& rows) {
  detail::require(rows.size() >= 2, label, " has ", rows.size(),
                  " row(s); an average needs at least 2");
  return detail::log_average(label, rows).with_scatter();
}

/// The mean over the rows, which shrinks only the random part of their uncertainty. A steady log
/// that clearly scatters by more than its stated errors gives its time_average. A sweep or a short
/// log that does so keeps the stated errors, with a warning. For those alone, divide `sum`.
[[nodiscard]] inline measured<double> mean(const measured_array& elements) {
  detail::require(elements.size() > 0, "an empty array has no mean");
  const auto& inputs = elements.inputs();
  const auto logged =
      std::find_if(inputs.begin(), inputs.end(), [](const auto& each) { return each.column; });
  if (inputs.empty() || elements.size() == 1) {
    return sum(elements) / elements.size();
  }
  const detail::log_average average("the rows", elements);
  if (!average.clearly_scatters()) {
    return average.stated;
  }
  if (average.record.warnings.empty()) {
    return average.with_scatter();
  }
  if (logged == inputs.end() && elements.size() < detail::log_average::fewest_rows) {
    return average.stated;
  }
  return with_warnings(
      average.stated,
      detail::warning(
          "scatter_left_out", "The rows that depend on ",
          detail::naming((logged == inputs.end() ? inputs[0] : *logged).label()),
          " differ by more than their stated errors, and are too few or too unsteady to tell a "
          "steady "
          "value. The uncertainty of their mean leaves that scatter out; time_average adds it."));
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
