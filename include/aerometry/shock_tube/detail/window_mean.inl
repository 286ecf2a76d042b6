#pragma once
// The bodies of shock_tube/window_mean.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/detail/trace_checks.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE record_statistics from_window(const std::string& label, const numbers& record,
                                               double rate, const step_options& options) {
  const auto [samples, first] = detail::within_window(record.span(), rate, options);
  if (const auto& window = options.window) {
    const double last = first + static_cast<double>(samples.size() - 1) / rate;
    detail::require(std::max(first - window->low, window->high - last) * rate < 1.001,
                    "the window from ", window->low, " to ", window->high,
                    " s reaches beyond the record, which has only ", first, " to ", last,
                    " s of it");
  }
  detail::require(samples.size() >= 8, "the window holds ", samples.size(),
                  " sample(s); it needs at least 8");
  auto found = from_record(label, samples, {.rate = rate});
  // A clip shows against the rise that leads to it, so the samples before the window count too.
  const auto so_far = std::span(record.span().data(), samples.data() + samples.size());
  const double direction = found.mean.value() < record[0] ? -1 : 1;
  const auto extreme = [direction](std::span<const double> part) {
    return direction > 0 ? std::ranges::max(part) : std::ranges::min(part);
  };
  try {
    if (extreme(samples) == extreme(so_far)) {
      detail::require_unclipped(so_far, direction, "The trace");
    }
  } catch (const input_error& clipped) {
    found.warnings.add(detail::warning("clipped", clipped, ", so the mean of ",
                                       detail::naming(label), " is wrong."));
    detail::attach_warnings(found.warnings, found.mean, found.rms);
  }
  return found;
}

AEROMETRY_INLINE trace_start::trace_start(const numbers& record, double rate, double start_time,
                                          double earliest) {
  const auto fronts = find_fronts(record, rate, {start_time}).fronts;
  const auto size = [](const shock_front& front) { return std::abs(front.jump.value()); };
  const double largest = size(*std::ranges::max_element(fronts, {}, size));
  const auto time = [](const shock_front& front) { return front.arrival_time.value(); };
  const auto large = detail::first_reaching(std::ranges::lower_bound(fronts, earliest, {}, time),
                                            fronts.end(), detail::main_share, largest, size);
  detail::require(large != fronts.end(), "the trace does not rise after ", earliest, " s");
  const auto first =
      std::ranges::lower_bound(fronts, std::max(earliest, time(*large) - 1e-3), {}, time);
  arrival_ = time(*first);
  const double earliest_quiet = first == fronts.begin() ? start_time : (first - 1)->plateau.low;
  const auto before = detail::within_window(
      record.span(), rate,
      {start_time, {{earliest_quiet, arrival_ - 2 * first->arrival_time.expanded_uncertainty()}}});
  const double end =
      before.start_time + static_cast<double>(detail::count_before_foot(before.samples) - 1) / rate;
  constexpr double longest = 2000;  // samples, as for the baseline of find_fronts
  const double begin = std::max(earliest_quiet, end - longest / rate);
  const auto quiet =
      detail::within_window(record.span(), rate, {start_time, {{begin, end}}}).samples;
  const auto found = from_record("zero", quiet);
  zero_ = {found.mean.value(), found.mean.gradient().without_doubts()};
  centre_ = (begin + end) / 2;
  // A slow wander inflates the error of the mean and would hide itself, so that is capped by the
  // error of noise that is correlated over a few samples.
  const double noise = std::min(zero_.standard_uncertainty(), 8 * white_error(quiet));
  drift_rate_ = detail::drift_over(quiet, noise) / (end - begin);
}

AEROMETRY_INLINE double trace_start::white_error(std::span<const double> samples) {
  double sum = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    sum += square(samples[i] - samples[i - 1]);
  }
  return std::sqrt(sum / 2) / static_cast<double>(samples.size());
}

}  // namespace aerometry
