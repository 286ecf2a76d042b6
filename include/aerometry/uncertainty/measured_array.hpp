#pragma once
// An array of results, such as a spectrum or a log: one dense Jacobian over the inputs, in place
// of an object for each element.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/simd.hpp>
#include <aerometry/uncertainty/detail/arrays/array_variance.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aerometry {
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
 public:
  measured_array() : measured_array(numbers()) {}
  /// Exact numbers.
  explicit measured_array(const numbers& values) : measured_array(to_array(values), {}, {}) {}
  /// For the library's own use.
  measured_array(array_1d values, std::vector<detail::array_input> inputs,
                 detail::jacobian_rows jacobian, detail::doubts doubted = {})
      : values_(std::make_shared<const array_1d>(std::move(values))),
        inputs_(std::move(inputs)),
        jacobian_(std::move(jacobian)),
        doubts_(std::move(doubted)) {}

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
      const auto [origin, scale] = inputs_[k].at(i);
      element.add(origin, scale * jacobian_[k][i]);
    }
    element.doubt(doubts_);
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
    const detail::array_variance of_bias(inputs_, jacobian_, count, error_kind::systematic);
    const detail::array_variance of_precision(inputs_, jacobian_, count, error_kind::random);
    constexpr double k = default_coverage_factor;
    std::vector<std::size_t> extreme;  // elements whose variance may have over- or underflowed
    detail::with_best_set([&]<class Set>(Set) {
      using lanes = detail::quadruple_pack<Set>;
      for (std::size_t first = 0; first < count; first += lanes::size) {
        const auto [systematic, gross_systematic] = of_bias.at<lanes>(first);
        const auto [random, gross_random] = of_precision.at<lanes>(first);
        const lanes total = gross_systematic + gross_random;
        (k * sqrt(systematic)).store(bias, first);
        (k * sqrt(random)).store(precision, first);
        (k * sqrt(systematic + random)).store(expanded, first);
        if (const unsigned odd = lanes_of(!(total > lanes(1e-280) && total < lanes(1e280)));
            odd != 0) {
          note_uncertain(first, odd, extreme);
        }
      }
    });
    for (const std::size_t i : extreme) {
      const auto parts = (*this)[i].gradient().uncertainty();
      bias[i] = k * parts.systematic;
      precision[i] = k * parts.random;
      expanded[i] = k * parts.combined();
    }
    return result;
  }

  /// The inputs' contributions, for a budget against frequency, time or speed.
  [[nodiscard]] std::vector<array_contribution> contributions() const {
    std::vector<array_contribution> parts;
    for (const auto& group : detail::group_by_column(inputs_)) {
      const auto& first = inputs_[group[0]];
      if (first.common) {
        const double limit = default_coverage_factor * first.common->uncertainty.combined();
        const auto name = first.common->group;
        auto known = name.empty() ? parts.end()
                                  : std::find_if(parts.begin(), parts.end(),
                                                 [name](auto& part) { return part.label == name; });
        if (known == parts.end()) {
          known = parts.insert(known, {name.empty() ? first.label() : std::string(name),
                                       tabulate(size(), [](std::size_t) { return 0.0; })});
        }
        for (std::size_t i = 0; i < size(); ++i) {
          known->contribution(i) =
              std::hypot(known->contribution(i), limit * jacobian_[group[0]][i]);
        }
        continue;
      }
      auto alone = *this;
      alone.inputs_.clear();
      alone.jacobian_ = {};
      for (const std::size_t k : group) {
        alone.inputs_.push_back(inputs_[k]);
        alone.jacobian_.append(jacobian_.only(k));
      }
      parts.push_back({first.label(), alone.limits().expanded});
    }
    return parts;
  }

  /// For the library's own use.
  [[nodiscard]] const std::vector<detail::array_input>& inputs() const { return inputs_; }
  [[nodiscard]] const detail::jacobian_rows& jacobian() const { return jacobian_; }
  [[nodiscard]] const std::shared_ptr<const array_1d>& shared_values() const { return values_; }
  [[nodiscard]] const detail::doubts& doubted() const { return doubts_; }
  void doubt(const detail::doubts& more) { doubts_.add(more); }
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
  /// Of the elements from `first` that have a bit in `lanes`, lists those that are uncertain.
  [[gnu::noinline]] void note_uncertain(std::size_t first, unsigned lanes,
                                        std::vector<std::size_t>& list) const {
    for (std::size_t i = first; lanes != 0 && i < size(); ++i, lanes >>= 1U) {
      if ((lanes & 1U) != 0 && depends_on_anything(i)) {
        list.push_back(i);
      }
    }
  }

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

  std::shared_ptr<const array_1d> values_;
  std::vector<detail::array_input> inputs_;
  detail::jacobian_rows jacobian_;
  detail::doubts doubts_;
};

/// The warnings of an array and of everything behind it. Each element carries them all.
[[nodiscard]] inline warning_list warnings_of(const measured_array& array) {
  return array.doubted().warnings();
}

/// The array with further warnings, which pass to all that is computed from it.
[[nodiscard]] inline measured_array with_warnings(measured_array array,
                                                  const warning_list& warnings) {
  array.doubt(detail::doubts(warnings));
  return array;
}

/// ∂result/∂input for each element.
[[nodiscard]] inline array_1d sensitivity(const measured_array& results,
                                          const measured<double>& input) {
  const auto sole = detail::sole_term(input);
  const auto wanted = sole.origin->id;
  results.doubted().require_slope_to(wanted, sole.origin->label);
  auto slopes = tabulate(results.size(), [](std::size_t) { return 0.0; });
  for (std::size_t k = 0; k < results.inputs().size(); ++k) {
    const auto& path = results.inputs()[k];
    const double constant = path.common ? path.common->sensitivity_to(wanted) : 0.0;
    if (constant == 0 && !(path.column && path.column->owns(wanted))) {
      continue;
    }
    const auto inner = path.common ? std::vector(results.size(), constant)
                                   : path.gather(results.size(), [&](std::size_t row) {
                                       return path.column->row_identity(row) == wanted ? 1.0 : 0.0;
                                     });
    for (std::size_t i = 0; i < results.size(); ++i) {
      slopes(i) += results.jacobian()[k][i] * inner[i] / sole.sensitivity;
    }
  }
  return slopes;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
