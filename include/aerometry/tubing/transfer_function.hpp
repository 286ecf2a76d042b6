#pragma once
// The transfer function of a pressure line, with its sensitivity to every input.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/tubing/detail/gradient.hpp>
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
  struct link {
    std::size_t input;
    std::size_t constant;
    double weight;
  };

  explicit constant_links(const line_constants<measured<double>>& line) {
    values.thermal_factor = add(line.thermal_factor, false);
    values.filter_time_constant = add(line.filter_time_constant, false);
    for (const auto& section : line.sections) {
      values.sections.push_back({add(section.resistance, true), add(section.compliance, true),
                                 add(section.viscous_time, true), add(section.thermal_time, true),
                                 add(section.volume_compliance, false)});
    }
    std::sort(found_.begin(), found_.end(), [](const auto& a, const auto& b) {
      return std::pair(a.first->id, a.second.constant) < std::pair(b.first->id, b.second.constant);
    });
    for (auto& [origin, each] : found_) {
      if (inputs.empty() || inputs.back().id() != origin->id) {
        inputs.push_back({origin});
        ends.push_back(links.size());
      }
      each.input = inputs.size() - 1;
      links.push_back(each);
      ++ends.back();
    }
  }

  line_constants<double> values{};
  std::vector<array_input> inputs;
  std::vector<link> links;        ///< sorted by input
  std::vector<std::size_t> ends;  ///< of each input's links
  doubts doubted;

 private:
  double add(const measured<double>& constant, bool by_logarithm) {
    doubted.add(constant.gradient().doubted());
    for (const auto& [origin, sensitivity] : constant.gradient().terms()) {
      found_.emplace_back(origin,
                          link{0, next_, sensitivity / (by_logarithm ? constant.value() : 1.0)});
    }
    ++next_;
    return constant.value();
  }

  std::vector<std::pair<input_ptr, link>> found_;
  std::size_t next_ = 0;
};

/// Fills a response group by group.
class response_writer {
 public:
  response_writer(const constant_links& plan, std::size_t count)
      : plan_(plan),
        values_(unset_complex_array(count)),
        amplitudes_(unset_array(count)),
        phases_(unset_array(count)),
        amplitude_slopes_(2 * plan.inputs.size(), count, count < 100'000 ? spare_rows : 0),
        phase_slopes_(amplitude_slopes_.split(plan.inputs.size())),
        slopes_(constant_index::section(plan.values.sections.size())) {}

  [[gnu::flatten]] void write(std::size_t first, const winding_product<batch_group>& response,
                              const batch_group& omega,
                              std::span<const section_state<batch_group>> states) {
    const auto amplitude = response.amplitude();
    const auto phase = response.phase();
    amplitude.store(span_of(amplitudes_), first);
    phase.store(span_of(phases_), first);
    const auto [sine, cosine] = sine_and_cosine(phase);
    store_pairs(amplitude * cosine, amplitude * sine,
                {reinterpret_cast<double*>(values_.data()), 2 * values_.size()}, first);

    log_gradient<batch_group>(plan_.values, omega, states, slopes_);
    auto everything = amplitude + phase;
    for (std::size_t k = 0, next = 0; k < plan_.ends.size(); ++k) {
      complex<batch_group> total;
      for (; next < plan_.ends[k]; ++next) {
        total += slopes_[plan_.links[next].constant] * plan_.links[next].weight;
      }
      (amplitude * total.real()).store(amplitude_slopes_[k], first);
      total.imag().store(phase_slopes_[k], first);
      everything = everything + total.real() + total.imag();
    }
    if (!all(0.0 * everything == 0.0)) {
      fail<domain_error>("the line's response overflows: its sizes are far from physical");
    }
  }

  [[nodiscard]] frequency_response finish(const numbers& frequencies, warning_list warnings) {
    frequency_response response{
        to_array(frequencies),
        std::move(values_),
        {std::move(amplitudes_), plan_.inputs, std::move(amplitude_slopes_), plan_.doubted},
        {std::move(phases_), plan_.inputs, std::move(phase_slopes_)},
        std::move(warnings)};
    attach_warnings(response);
    return response;
  }

 private:
  /// The slopes are one block, made larger than all the other arrays together: glibc then keeps the
  /// freed memory for the next call, where fresh pages would cost more than the whole computation.
  static constexpr std::size_t spare_rows = 24;

  const constant_links& plan_;
  complex_array values_;
  array_1d amplitudes_;
  array_1d phases_;
  jacobian_rows amplitude_slopes_;
  jacobian_rows phase_slopes_;
  std::vector<complex<batch_group>> slopes_;  ///< of ln H, by the line's constants
};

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
  detail::response_writer writer(plan, frequencies.size());
  detail::sweep_frequencies(plan.values, frequencies.span(),
                            [&](const auto&... group) { writer.write(group...); });
  auto response = writer.finish(frequencies, model_warnings(nominal(line), highest));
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
