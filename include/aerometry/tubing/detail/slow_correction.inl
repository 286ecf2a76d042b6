#pragma once
// slow_correction, of tubing/large_changes.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/detail/slow_flow.hpp>
#include <aerometry/tubing/large_changes.hpp>
#include <aerometry/uncertainty/array_arithmetic.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

[[nodiscard]] inline record_filter low_pass_for(const pressure_line<double>& line, double rate,
                                                const slow_correction_options& options,
                                                double share = 1) {
  require_rate(rate);
  const auto flat = [](const numbers& frequencies) {
    return make_response(to_array(frequencies),
                         measured_array(std::vector(frequencies.size(), 1.0)),
                         measured_array(std::vector(frequencies.size(), 0.0)));
  };
  const double cutoff = options.cutoff
                            ? *options.cutoff
                            : amplitude_limit(line, usable_amplitude, rate / 2).value_or(rate / 2);
  return {{flat},
          rate,
          {.action = filter_action::apply,
           .cutoff = share * std::min(cutoff, rate / 2),
           .shape = options.shape,
           .order = options.order}};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE slow_correction::slow_correction(const measured_line& line, double rate,
                                                  const slow_correction_options& options)
    : line_(nominal(line)),
      pascals_(options.pascals),
      smoothing_(detail::low_pass_for(line_, rate, options)),
      heavier_smoothing_(detail::low_pass_for(line_, rate, options, 1 / std::numbers::sqrt2)) {
  detail::require_positive(pascals_, "the pascals in a unit of the record");
  constexpr std::size_t cells = 8;
  const detail::slow_flow<double> flow(line_, cells);
  const auto lags = flow.lags();
  // The record tells nothing of a volume that is still filling when the transducer is at rest.
  std::vector<double> is_late;
  std::ranges::transform(lags, std::back_inserter(is_late),
                         [&](double lag) { return lag > 1.5 * lags[flow.transducer] ? 1.0 : 0.0; });
  detail::require(flow.lags(is_late)[flow.transducer] < 0.01 * lags[flow.transducer],
                  detail::coded("slow_branch"),
                  "a side branch fills more slowly than the transducer, which the non-linear "
                  "correction cannot follow; use the linear one, at the pressure of the run");
  inner_share_ = 1 - flow.lags(lags)[flow.transducer] / square(lags[flow.transducer]);
  inputs_ = {lag_constant(line),
             measure("slow-flow model", 1.0, bias(1.0)),
             line.filter_time_constant,
             options.zero == pressure_zero::gauge ? line.ambient.pressure : 0.0,
             options.sensor.gain,
             options.sensor.offset,
             measure("smoothing", 0.0, standard(1.0))};
}

AEROMETRY_INLINE std::vector<slow_correction::sample> slow_correction::corrected(
    const sample_source& input, std::size_t first, std::size_t count, flow_extremes& seen) const {
  // Differences span a sixteenth of the cut-off's period, and at either end of the record what
  // there is.
  const auto stride =
      static_cast<std::size_t>(std::max(smoothing_.rate() / (32 * smoothing_.cutoff()), 1.0));
  const double time = static_cast<double>(stride) / smoothing_.rate();
  const std::size_t begin = first - std::min(first, stride);
  const std::size_t needed = first - begin + count + stride;
  const auto smooth = smoothing_.trace_of(input, begin, needed).values();
  const auto smoother = heavier_smoothing_.trace_of(input, begin, needed).values();
  std::array<sample, input_count> x;
  for (std::size_t k = 0; k < input_count; ++k) {
    x.at(k) = sample::variable(inputs_[k].value(), k);
  }
  const auto& [lag, share, filter_time, ambient, gain, offset, smoothing] = x;
  const auto at = [&](std::size_t i) -> sample {
    return smooth(i) + x.back() * (smoother(i) - smooth(i));
  };
  std::vector<sample> found;
  for (std::size_t i = first - begin; i < std::min(first - begin + count, smooth.size()); ++i) {
    const sample before = at(i - std::min(i, stride));
    const sample after = at(std::min(i + stride, smooth.size() - 1));
    const sample slope = (after - before) / (2 * time);
    const sample curvature = pascals_ * gain * (after - 2.0 * at(i) + before) / square(time);
    const sample rise = pascals_ * gain * slope + filter_time * curvature;
    const sample p = pascals_ * (gain * (at(i) + filter_time * slope) + offset) + ambient;
    detail::require(p > 0.0, "the absolute pressure is ", p.value(), " Pa at sample ",
                    begin + i + 1, "; it must be above 0. The record may be a gauge pressure");
    const sample inner_squared = p * p + 2.0 * inner_share_ * lag * rise;
    const sample inner_rise =
        inner_squared > 0.0
            ? sample((p * rise + inner_share_ * lag * curvature) / sqrt(inner_squared))
            : rise;
    const sample squared = p * p + 2.0 * lag * (rise + share * (inner_rise - rise));
    // Where the equation fails, the tap is anywhere between a vacuum and the record.
    const sample tap = squared > 0.0 ? sample(sqrt(squared)) : sample(smoothing * p.value() / 2.0);
    seen.is_beyond_vacuum = seen.is_beyond_vacuum || tap == 0.0;
    seen.drop_of_squares =
        std::max(seen.drop_of_squares, std::abs(squared.value() - square(p.value())));
    seen.pressures = {std::min({seen.pressures.low, p.value(), tap.value()}),
                      std::max({seen.pressures.high, p.value(), tap.value()})};
    found.push_back((tap - ambient) / pascals_);
  }
  return found;
}

AEROMETRY_INLINE diagnostic_list slow_correction::warnings_for(const flow_extremes& seen) const {
  return seen.is_beyond_vacuum
             ? diagnostic_list(
                   detail::warning("faster_than_possible",
                                   "The record falls faster than even a vacuum at the tap could "
                                   "make it, so the result is a vacuum there. The line's sizes are "
                                   "wrong, noise needs a lower cut-off, or a step rings in the "
                                   "steep low-pass and needs the Gaussian one."))
             : detail::slow_flow_warnings(line_, seen.pressures, seen.drop_of_squares);
}

AEROMETRY_INLINE measured<double> slow_correction::as_measured(const sample& x) const {
  measured<double> found = x.value();
  for (std::size_t k = 0; k < input_count; ++k) {
    found += x.derivative(k) * detail::variation(inputs_[k]);
  }
  return found;
}

AEROMETRY_INLINE measured_array slow_correction::trace(const numbers& samples) const {
  flow_extremes seen;
  const auto all = corrected(sample_source(samples.span()), 0, samples.size(), seen);
  measured_array found(tabulate(all.size(), [&](std::size_t i) { return all[i].value(); }));
  for (std::size_t k = 0; k < input_count; ++k) {
    found = found + measured_array(
                        tabulate(all.size(), [&](std::size_t i) { return all[i].derivative(k); })) *
                        detail::variation(inputs_[k]);
  }
  return with_warnings(found, warnings_for(seen));
}

AEROMETRY_INLINE channel_summary slow_correction::run(const sample_source& input,
                                                      const sample_target& output,
                                                      const sample_target* limits,
                                                      const std::string& label) const {
  std::array<std::array<double, input_count>, input_count> covariances{};
  for (std::size_t k = 0; k < input_count * input_count; ++k) {
    covariances.at(k / input_count).at(k % input_count) =
        covariance(inputs_[k / input_count], inputs_[k % input_count]);
  }
  const auto limit_of = [&](const sample& x) {
    double variance = 0;
    for (std::size_t k = 0; k < input_count * input_count; ++k) {
      variance += x.derivative(k / input_count) * x.derivative(k % input_count) *
                  covariances.at(k / input_count).at(k % input_count);
    }
    return default_coverage_factor * std::sqrt(std::max(variance, 0.0));
  };
  channel_summary summary{
      level_over(input), 0.0, smoothing_.cutoff(), smoothing_.edge_samples(), {}};
  record_accumulator statistics(label, {.rate = smoothing_.rate()});
  detail::peak_search peaks;
  flow_extremes seen;
  sample sum;  // these two are about the input's mean
  sample squares;
  const std::size_t block = std::max(sample_source::usual_block, smoothing_.latency());
  for (std::size_t first = 0; first < input.size(); first += block) {
    const auto part = corrected(input, first, block, seen);
    std::vector<double> values(part.size());
    std::ranges::transform(part, values.begin(), &sample::value);
    output.put(first, values);
    statistics.push(values);
    peaks.take(first, values);
    for (const auto& each : part) {
      sum += each - summary.input.mean;
      squares += square(sample(each - summary.input.mean));
    }
    if (limits != nullptr) {
      std::ranges::transform(part, values.begin(), limit_of);
      limits->put(first, values);
    }
  }
  const auto count = static_cast<double>(input.size());
  const sample variance = squares / count - square(sample(sum / count));
  summary.rms = variance > 0.0 ? as_measured(sqrt(variance)) : 0.0;
  summary.statistics = statistics.result();
  summary.statistics.mean += detail::variation(as_measured(sum / count));
  summary.statistics.rms = summary.rms + detail::variation(summary.statistics.rms);
  summary.highest = as_measured(corrected(input, peaks.of_highest, 1, seen)[0]);
  summary.lowest = as_measured(corrected(input, peaks.of_lowest, 1, seen)[0]);
  summary.warnings = warnings_for(seen);
  detail::finish_summary(summary, input.size());
  return summary;
}

}  // namespace aerometry
