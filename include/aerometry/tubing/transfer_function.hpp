#pragma once
// The transfer function of a pressure line, with its sensitivity to every input.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/tubing/detail/frequency_sweep.hpp>
#include <aerometry/tubing/model.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <vector>

namespace aerometry {

/// A line in which any number may be uncertain. A plain number in it is exact.
using measured_line = pressure_line<measured<double>>;

namespace detail {

/// The sparse matrix from the line's constants to the inputs behind them.
class constant_links {
 public:
  explicit constant_links(const line_constants<measured<double>>& line) {
    for_each_constant(
        line, [&](const auto& constant, bool by_logarithm) { add(constant, by_logarithm); });
    values = {{}, line.thermal_factor.value(), line.filter_time_constant.value()};
    for (const auto& [resistance, compliance, viscous, thermal, volume] : line.sections) {
      values.sections.push_back({resistance.value(), compliance.value(), viscous.value(),
                                 thermal.value(), volume.value()});
    }
    for (const auto& [id, k] : order_by(found_, [](const auto& each) { return each.first->id; })) {
      if (inputs.empty() || inputs.back().id() != id) {
        inputs.push_back({found_[k].first});
      } else {
        links.back().last = false;
      }
      links.push_back(found_[k].second);
    }
  }

  line_constants<double> values{};
  std::vector<array_input> inputs;
  std::vector<constant_link> links;  ///< sorted by input
  doubts doubted;

 private:
  void add(const measured<double>& constant, bool by_logarithm) {
    doubted.add(constant.gradient().doubted());
    for (const auto& [origin, sensitivity] : constant.gradient().terms()) {
      found_.emplace_back(
          origin, constant_link{next_, sensitivity / (by_logarithm ? constant.value() : 1.0)});
    }
    ++next_;
  }

  std::vector<std::pair<input_ptr, constant_link>> found_;
  std::size_t next_ = 0;
};

[[nodiscard]] inline frequency_response swept_response(const constant_links& plan,
                                                       const numbers& frequencies) {
  // The slopes are one block, made larger than all the other arrays together: glibc then keeps the
  // freed memory for the next call, where fresh pages would cost more than the whole computation.
  constexpr std::size_t spare_rows = 24;
  const std::size_t count = frequencies.size();
  auto values = unset_complex_array(count);
  auto amplitude = unset_array(count);
  auto phase = unset_array(count);
  jacobian_rows amplitude_slopes(2 * plan.inputs.size(), count, count < 100'000 ? spare_rows : 0);
  auto phase_slopes = amplitude_slopes.split(plan.inputs.size());
  if (!sweep_frequencies(plan.values, frequencies.span(),
                         {.amplitude = span_of(amplitude),
                          .phase = span_of(phase),
                          .parts = {reinterpret_cast<double*>(values.data()), 2 * count},
                          .links = plan.links,
                          .amplitude_slopes = &amplitude_slopes,
                          .phase_slopes = &phase_slopes})) {
    fail<domain_error>("the line's response overflows: its sizes are far from physical");
  }
  return {to_array(frequencies),
          std::move(values),
          {std::move(amplitude), plan.inputs, std::move(amplitude_slopes), plan.doubted},
          {std::move(phase), plan.inputs, std::move(phase_slopes)}};
}

}  // namespace detail

/// H(f) = p_transducer / p_tap at each frequency [Hz], in any order; an array of several
/// dimensions is taken row by row. Label a number with `measure`, even with no uncertainty, to get
/// the sensitivity to it.
template <real_scalar T>
  requires quantity<T>
[[nodiscard]] frequency_response transfer_function(const pressure_line<T>& line,
                                                   const numbers& frequencies) {
  const double highest = detail::highest_of(frequencies);
  const detail::constant_links plan(detail::constants_of(
      detail::map_line<measured<double>>(line, [](const T& x) { return measured<double>(x); })));
  auto response = detail::swept_response(plan, frequencies);
  response.warnings = model_warnings(nominal(line), highest);
  detail::attach_warnings(response);
  if (!line.unexplained.empty()) {
    return detail::chained(response, line.unexplained.factor(frequencies));
  }
  return response;
}

/// The line as a response to design a record_filter from.
template <real_scalar T>
  requires quantity<T>
[[nodiscard]] response_model response_of(pressure_line<T> line) {
  return {[line = std::move(line)](const numbers& frequencies) {
    return transfer_function(line, frequencies);
  }};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
