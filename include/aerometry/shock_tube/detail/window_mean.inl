#pragma once
// The bodies of shock_tube/window_mean.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/detail/trace_checks.hpp>
#include <aerometry/shock_tube/window_mean.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>

namespace aerometry::detail {

AEROMETRY_INLINE void require_within_record(std::span<const double> record, double rate,
                                            const step_options& options) {
  const auto [samples, first] = within_window(record, rate, options);
  if (const auto& window = options.window) {
    const double last = first + static_cast<double>(samples.size() - 1) / rate;
    require(std::max(first - window->low, window->high - last) * rate < 1.001,
            about_option("heat_flux_options::window"), "the window from ", window->low, " to ",
            window->high, " s reaches beyond the record, which has only ", first, " to ", last,
            " s of it");
  }
}

/// The standard error of a mean, if the noise from sample to sample were all there is.
[[nodiscard]] inline double white_error(std::span<const double> samples) {
  double sum = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    sum += square(samples[i] - samples[i - 1]);
  }
  return std::sqrt(sum / 2) / static_cast<double>(samples.size());
}

AEROMETRY_INLINE drifting_zero::drifting_zero(std::span<const double> quiet, double begin,
                                              double rate) {
  const auto count = static_cast<double>(quiet.size());
  const auto found = from_record("zero", quiet);
  level_ = {found.mean.value(), found.mean.gradient().without_doubts()};
  centre_ = begin + (count - 1) / (2 * rate);
  // A slow wander inflates the error of the mean and would hide itself, so that is capped by the
  // error of noise that is correlated over a few samples.
  const double error = std::min(level_.standard_uncertainty(), 8 * white_error(quiet));
  noise_ = error * std::sqrt(count);
  set_drift(drift_over(quiet, error) * rate / (count - 1));
}

AEROMETRY_INLINE drifting_zero drifting_zero::with_any_drift(std::span<const double> quiet,
                                                             double begin, double rate,
                                                             double quantum) {
  const auto last = static_cast<double>(quiet.size() - 1);
  const double slope = rise_over(quiet) / last;
  const auto level = tabulate(quiet.size(), [&](std::size_t i) {
    return quiet[i] - slope * (static_cast<double>(i) - last / 2);
  });
  drifting_zero zero(numbers(level).span(), begin, rate);
  zero.set_drift(slope * rate);
  zero.drift_error_ +=
      measure("slope of the zero", 0.0,
              standard(zero.noise_ * rate * std::sqrt(12 / std::pow(last + 1, 3))).as_random());
  // Rounding that no noise hides stays in a mean.
  if (level_of(quiet).rms < quantum / 2) {
    zero.level_ += measure("rounding of the zero", 0.0, resolution(quantum));
    zero.undithered_step_ = quantum;
  }
  zero.noise_ = std::max(zero.noise_, quantum / std::sqrt(12.0));
  return zero;
}

AEROMETRY_INLINE void drifting_zero::add_wander(std::span<const double> quiet, std::size_t count,
                                                double rate) {
  constexpr std::size_t tries = 32;
  if (quiet.size() < 3 * count) {
    return;
  }
  double squares = 0;  // of the slope for a sample that would make up for the miss
  for (std::size_t k = 0; k < tries; ++k) {
    const auto rest = quiet.subspan((quiet.size() - 2 * count) * k / (tries - 1));
    const double change =
        level_of(rest.subspan(count, count)).mean - level_of(rest.first(count)).mean;
    squares +=
        square((change - rise_over(rest.first(count)) / 2) / static_cast<double>(count)) / tries;
  }
  const double excess = squares * square(rate) - square(drift_error_.standard_uncertainty());
  drift_error_ += measure("wander of the zero", 0.0, standard(std::sqrt(std::max(excess, 0.0))));
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE record_statistics from_window(const std::string& label, const numbers& record,
                                               double rate, const step_options& options) {
  detail::require_within_record(record.span(), rate, options);
  const auto samples = detail::within_window(record.span(), rate, options).samples;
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
  const auto quiet = detail::within_window(record.span(), rate, {start_time, {{begin, end}}});
  zero_ = {quiet.samples, quiet.start_time, rate};
}

}  // namespace aerometry
