#pragma once
// The bodies of uncertainty/rows.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/sums.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/detail/records/scatter_pattern.hpp>
#include <aerometry/uncertainty/readings.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <map>
#include <memory>
#include <numeric>
#include <tuple>

namespace aerometry::detail {

[[nodiscard]] inline array_input make_column(std::string label,
                                             std::shared_ptr<const array_1d> readings,
                                             std::vector<error_source> sources) {
  const std::span<const double> all(readings->data(), readings->size());
  if (!all_finite(all)) {
    require_all_finite(all, label);
  }
  const auto [low, high] = all.empty() ? interval() : range_of(all);
  const double largest = -low > high ? low : high;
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

AEROMETRY_INLINE measured_array with_noise(const measured_array& array, std::string label,
                                           double deviation) {
  return array.with_input(
      make_column(std::move(label), array.shared_values(), {standard(deviation).as_random()}), 1);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_array measure_rows(std::string label, const numbers& readings,
                                             std::vector<error_source> sources) {
  const measured_array values(readings);
  return values.with_input(
      detail::make_column(std::move(label), values.shared_values(), std::move(sources)), 1);
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE row_links::row_links(std::span<const per_row> arguments) {
  std::map<std::pair<identity, bool>, std::size_t> places;
  const auto place = [&](const array_input& each) {
    const auto [entry, added] = places.try_emplace({each.id(), !each.common}, inputs.size());
    if (added && each.rows) {  // or each difference of slices would double the inputs
      entry->second = static_cast<std::size_t>(
          std::ranges::find_if(inputs, [&](const auto& known) { return each.picks_as(known); }) -
          inputs.begin());
    }
    if (entry->second == inputs.size()) {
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

AEROMETRY_INLINE void row_results::admit(std::size_t row, double value) {
  if (!std::isfinite(value)) {
    fail<domain_error>("row ", row + 1, " is outside the equation's domain");
  }
  require(row == 0, "row ", row + 1, " gives more than the ", values_.size(),
          " result(s) of row 1; the equation must give as many for every row");
  map_at_once(span_of(values_.emplace_back(unset_array(plan_.rows))));
  jacobians_.emplace_back(plan_.inputs.size(), plan_.rows);
  for (std::size_t k = 0; k < plan_.inputs.size(); ++k) {
    map_at_once(jacobians_.back()[k]);
  }
  block_.resize(width_ + 1 + arguments_.size());
  next_ = block_.data() + std::exchange(width_, block_.size());
  row_end_ = block_.data() + width_;
}

AEROMETRY_INLINE void row_results::chain_up_to(std::size_t last) {
  require(next_ == row_end_, "row ", last + 1, " gives fewer than the ", values_.size(),
          " result(s) of row 1; the equation must give as many for every row");
  const std::size_t first = block_first_;
  const std::size_t count = last + 1 - first;
  const std::size_t width = width_;
  for (std::size_t index = 0; index < values_.size(); ++index) {
    const double* const result = &block_[index * (1 + arguments_.size())];
    double* const values = values_[index].data() + first;
    for (std::size_t i = 0; i < count; ++i) {
      values[i] = result[i * width];
    }
    for (std::size_t k = 0; k < plan_.inputs.size(); ++k) {
      std::ranges::fill(jacobians_[index][k].subspan(first, count), 0.0);
    }
    for (const auto& link : plan_.links) {
      const double* const outer = result + 1 + link.argument;
      double* const total = jacobians_[index][link.input].data() + first;
      const double* const inner = link.by_row != nullptr ? link.by_row + first : &link.constant;
      const std::size_t stride = link.by_row != nullptr ? 1 : 0;
      for (std::size_t i = 0; i < count; ++i) {
        if (std::isfinite(outer[i * width])) [[likely]] {
          total[i] += outer[i * width] * inner[i * stride];
        } else {
          pass_over(link, first + i);
        }
      }
    }
  }
  constexpr std::size_t block_rows = 256;  // which stay in the cache
  block_first_ = last + 1;
  block_last_ = std::min(last + block_rows, plan_.rows - 1);
  block_.resize(width * (block_last_ - last + 1));
  next_ = block_.data();
}

AEROMETRY_INLINE void row_results::pass_over(const row_links::link& link, std::size_t row) {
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

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> weighted_sum(const measured_array& elements,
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

}  // namespace aerometry

namespace aerometry::detail {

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
  static constexpr const char* scatter_label = "scatter of the rows";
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

  /// Makes the added error from its standard size and degrees of freedom.
  using scatter_maker = function_ref<measured<double>(double, double)>;

  [[nodiscard]] static measured<double> own_scatter(double size, double dof) {
    return measure(scatter_label, 0.0, standard(size, dof));
  }

  [[nodiscard]] measured<double> with_scatter(scatter_maker scatter) const {
    const double found = record.mean.standard_uncertainty();
    if (found <= known) {
      return with_warnings(stated, record.warnings);
    }
    // The sum of the two parts is one estimate, so it should have that one's degrees of freedom.
    const double share = 1 - square(known / found);
    const double dof =
        std::max(record.mean.dof() * square(share), std::min(record.mean.dof(), least_excess_dof));
    return with_warnings(stated + scatter(found * std::sqrt(share), dof), record.warnings);
  }
};

[[nodiscard]] inline measured<double> mean_with(const measured_array& elements,
                                                log_average::scatter_maker scatter) {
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
    return average.with_scatter(scatter);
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

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured<double> time_average(const std::string& label,
                                               const measured_array& rows) {
  detail::require(rows.size() >= 2, label, " has ", rows.size(),
                  " row(s); an average needs at least 2");
  return detail::log_average(label, rows).with_scatter([](double size, double dof) {
    return detail::log_average::own_scatter(size, dof);
  });
}

AEROMETRY_INLINE measured<double> mean(const measured_array& elements) {
  return detail::mean_with(elements, [](double size, double dof) {
    return detail::log_average::own_scatter(size, dof);
  });
}

AEROMETRY_INLINE measured_list simultaneous_means(const std::vector<measured_array>& channels) {
  using namespace detail;
  const identity first = new_identities(scatter_pattern().size());
  const auto traits = share(source_traits{.label = "sampling", .kind = error_kind::random});
  measured_list means;
  for (const auto& each : channels) {
    require(each.size() == channels[0].size(), "the channels of one record must be equally long");
    means.push_back(mean_with(each, [&](double size, double dof) {
      const std::span rows(each.values().data(), each.size());
      // The sources are common to the channels, so each spends its own Student's factor.
      return error_along(pattern_of(rows, statistics(rows).mean),
                         size * confidence(0.95).coverage_factor(dof) / default_coverage_factor,
                         traits, first, log_average::scatter_label);
    }));
  }
  return means;
}

}  // namespace aerometry
