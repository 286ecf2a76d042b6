#pragma once
// The bodies of uncertainty/measured_array.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/arrays/array_variance.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry {

AEROMETRY_INLINE measured<double> measured_array::operator[](std::size_t i) const {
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

AEROMETRY_INLINE uncertainty_limits measured_array::limits() const {
  uncertainty_limits result{detail::unset_array(size()), detail::unset_array(size()),
                            detail::unset_array(size())};
  set_limits(detail::span_of(result.bias), detail::span_of(result.precision),
             detail::span_of(result.expanded));
  return result;
}

AEROMETRY_INLINE array_1d measured_array::expanded_uncertainties() const {
  auto result = detail::unset_array(size());
  set_limits({}, {}, detail::span_of(result));
  return result;
}

AEROMETRY_INLINE void measured_array::set_limits(std::span<double> bias,
                                                 std::span<double> precision,
                                                 std::span<double> expanded) const {
  const std::size_t count = size();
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
      if (!bias.empty()) {
        (k * sqrt(systematic)).store(bias, first);
        (k * sqrt(random)).store(precision, first);
      }
      (k * sqrt(systematic + random)).store(expanded, first);
      if (const unsigned odd = lanes_of(!(total > lanes(1e-280) && total < lanes(1e280)));
          odd != 0) {
        note_uncertain(first, odd, extreme);
      }
    }
  });
  for (const std::size_t i : extreme) {
    const auto parts = (*this)[i].gradient().uncertainty();
    if (!bias.empty()) {
      bias[i] = k * parts.systematic;
      precision[i] = k * parts.random;
    }
    expanded[i] = k * parts.combined();
  }
}

AEROMETRY_INLINE std::vector<array_contribution> measured_array::contributions() const {
  std::vector<array_contribution> parts;
  for (const auto& group : detail::group_by_column(inputs_)) {
    const auto& first = inputs_[group[0]];
    if (first.common) {
      const double limit = default_coverage_factor * first.common->uncertainty.combined();
      const std::string_view name = first.common->group;
      auto known = name.empty() ? parts.end()
                                : std::find_if(parts.begin(), parts.end(),
                                               [name](auto& part) { return part.label == name; });
      if (known == parts.end()) {
        known = parts.insert(known, {name.empty() ? first.label() : std::string(name),
                                     tabulate(size(), [](std::size_t) { return 0.0; })});
      }
      for (std::size_t i = 0; i < size(); ++i) {
        known->contribution(i) = std::hypot(known->contribution(i), limit * jacobian_[group[0]][i]);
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
    parts.push_back({first.label(), alone.expanded_uncertainties()});
  }
  return parts;
}

AEROMETRY_INLINE measured_array measured_array::with_input(const detail::array_input& input,
                                                           double sensitivity) const {
  auto result = *this;
  result.inputs_.push_back(input);
  result.jacobian_.append(detail::jacobian_rows::filled(1, size(), sensitivity));
  return result;
}

[[gnu::noinline]] AEROMETRY_INLINE void measured_array::note_uncertain(
    std::size_t first, unsigned lanes, std::vector<std::size_t>& list) const {
  for (std::size_t i = first; lanes != 0 && i < size(); ++i, lanes >>= 1U) {
    if ((lanes & 1U) != 0 && depends_on_anything(i)) {
      list.push_back(i);
    }
  }
}

AEROMETRY_INLINE bool measured_array::depends_on_anything(std::size_t i) const {
  for (std::size_t k = 0; k < inputs_.size(); ++k) {
    if (jacobian_[k][i] != 0 &&
        (inputs_[k].column ? !inputs_[k].column->sources.empty()
                           : inputs_[k].common->uncertainty.combined() > 0)) {
      return true;
    }
  }
  return false;
}

AEROMETRY_INLINE measured_array with_warnings(measured_array array,
                                              const diagnostic_list& warnings) {
  array.doubt(detail::doubts(warnings));
  return array;
}

AEROMETRY_INLINE array_1d sensitivity(const measured_array& results,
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
