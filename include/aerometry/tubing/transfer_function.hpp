#pragma once
// The transfer function of a pressure line, with its sensitivity to every input.

#include <aerometry/numeric/array.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/tubing/gradient.hpp>
#include <aerometry/tubing/model.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <vector>

namespace aerometry {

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

 private:
  double add(const measured<double>& constant, bool by_logarithm) {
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

}  // namespace detail

/// H(f) = p_transducer / p_tap at each frequency [Hz], in any order; an array of several
/// dimensions is taken row by row. Label a number with `measure`, even with no uncertainty, to get
/// the sensitivity to it.
template <real_scalar T>
  requires quantity<T>
[[nodiscard]] frequency_response transfer_function(const pressure_line<T>& line,
                                                   const numbers& frequencies) {
  using detail::store_batch;
  double highest = 0;
  for (const double frequency : frequencies) {
    detail::require_frequency(frequency);
    highest = std::max(highest, frequency);
  }
  const detail::constant_links plan(detail::constants_of(
      detail::map_line<measured<double>>(line, [](const T& x) { return measured<double>(x); })));
  const std::size_t count = frequencies.size();
  auto values = detail::unset_complex_array(count);
  auto amplitudes = detail::unset_array(count);
  auto phases = detail::unset_array(count);
  auto amplitude_slopes = detail::unset_array(plan.inputs.size(), count);
  auto phase_slopes = detail::unset_array(plan.inputs.size(), count);
  std::vector<complex<batch>> slopes(detail::constant_index::section(line.tubes.size()));
  batch health(0.0);  // stays 0 unless something overflows

  const auto store = [&](std::size_t first, const auto& response, const batch& omega,
                         const auto& states) {
    const batch amplitude = response.amplitude();
    const batch phase = response.phase();
    store_batch(amplitude, detail::span_of(amplitudes), first);
    store_batch(phase, detail::span_of(phases), first);
    const auto [sine, cosine] = detail::sine_and_cosine(phase);
    std::array<std::complex<double>, batch::size> lanes;
    xsimd::batch<std::complex<double>>(amplitude * cosine, amplitude * sine)
        .store_unaligned(lanes.data());
    std::copy_n(lanes.begin(), std::min(batch::size, count - first), values.data() + first);
    health += 0.0 * (amplitude + phase);

    detail::log_gradient<batch>(plan.values, omega, states, slopes);
    for (std::size_t k = 0, next = 0; k < plan.ends.size(); ++k) {
      complex<batch> total;
      for (; next < plan.ends[k]; ++next) {
        total += slopes[plan.links[next].constant] * plan.links[next].weight;
      }
      store_batch(amplitude * total.real(), {amplitude_slopes.data() + k * count, count}, first);
      store_batch(total.imag(), {phase_slopes.data() + k * count, count}, first);
      health += 0.0 * (total.real() + total.imag());
    }
  };
  detail::sweep_frequencies(plan.values, frequencies.span(), store);
  if (!all(health == batch(0.0))) {
    detail::fail<domain_error>("the line's response overflows: its sizes are far from physical");
  }
  return {detail::to_array(frequencies),
          std::move(values),
          {std::move(amplitudes), plan.inputs, std::move(amplitude_slopes)},
          {std::move(phases), plan.inputs, std::move(phase_slopes)},
          model_warnings(nominal(line), highest)};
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
