#pragma once
// The bodies of shock_tube/fronts.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/shock_tube/detail/trace_checks.hpp>
#include <aerometry/shock_tube/fronts.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <cmath>
#include <string>

namespace aerometry::detail {

AEROMETRY_INLINE trace_part within_window(std::span<const double> samples, double rate,
                                          const step_options& options) {
  require_rate(rate);
  if (!options.window) {
    return {samples, options.start_time};
  }
  const auto [low, high] = *options.window;
  const auto count = static_cast<double>(samples.size());
  // The slack of 1e-6 keeps a sample that lies on the window's edge but for rounding.
  const double first = std::max(std::ceil((low - options.start_time) * rate - 1e-6), 0.0);
  const double end = std::min(std::floor((high - options.start_time) * rate + 1e-6) + 1, count);
  require(first < end, about_option("step_options::window"), "the window from ", low, " to ", high,
          " s holds none of the record, which runs from ", options.start_time, " to ",
          options.start_time + (count - 1) / rate, " s");
  return {samples.subspan(static_cast<std::size_t>(first), static_cast<std::size_t>(end - first)),
          options.start_time + first / rate};
}

AEROMETRY_INLINE std::span<const double> plateau_behind(std::span<const double> samples,
                                                        const front& edge, const front* next) {
  const double limit = std::clamp(next != nullptr ? next->safely_before() : HUGE_VAL, 1.0,
                                  static_cast<double>(samples.size()));
  const double first = std::min({edge.settled(), (edge.three_quarters + limit) / 2, limit - 1});
  const double count = std::min(limit - first, std::max(40 * edge.width(), 256.0));
  return samples.subspan(static_cast<std::size_t>(first), static_cast<std::size_t>(count));
}

AEROMETRY_INLINE std::size_t count_before_foot(std::span<const double> before) {
  constexpr std::size_t block = 4;
  constexpr std::size_t longest = 4000;  // samples: twice the longest baseline
  constexpr double deviations = 4;       // of the earlier half; a steady drift reaches 5 at the end
  const std::size_t start = before.size() - std::min(before.size(), longest);
  const auto earlier = before.subspan(start, (before.size() - start) / 2);
  if (earlier.size() < 2 * block) {
    return before.size();
  }
  const auto level = level_of(earlier);
  const auto departure = [&](std::size_t end) {
    return std::abs(level_of(before.subspan(end - block, block)).mean - level.mean);
  };
  if (departure(before.size()) <= 2 * deviations * level.rms) {
    return before.size();
  }
  std::size_t end = before.size();
  while (end > start + earlier.size() && departure(end) > deviations * level.rms / 2) {
    --end;
  }
  // Its first part lies within the noise, for up to half as long again.
  return std::max(end - std::min(end, block + (before.size() - end) / 2), start + earlier.size());
}

AEROMETRY_INLINE std::vector<front> lasting_fronts(std::span<const double> samples, double span) {
  std::vector<front> apart;
  for (const front_finder finder(samples, lasting_share * span);
       const auto& each : finder.fronts()) {
    if (apart.empty() || each.quarter > apart.back().settled()) {
      apart.push_back(each);
    } else if (!reaches(apart.back().height, main_share, each.height)) {
      apart.back() = each;
    }
  }
  std::vector<front> lasting;
  for (std::size_t k = 0; k < apart.size(); ++k) {
    const auto behind =
        plateau_behind(samples, apart[k], k + 1 < apart.size() ? &apart[k + 1] : nullptr);
    const double change =
        (level_of(behind).mean - apart[k].before) * std::copysign(1.0, apart[k].height);
    // The first stands even if it decays, as a blast does.
    if (change > lasting_share * span ||
        (lasting.empty() && reaches(apart[k].height, step_share, span))) {
      lasting.push_back(apart[k]);
    }
  }
  require(!lasting.empty(), coded("no_step"),
          "the record has no step: nothing jumps clear of its noise and stays");
  return lasting;
}

/// The mean, uncertain by its scatter, by half of any drift, and by rounding that noise does not
/// hide.
[[nodiscard]] inline measured<double> level_over(const std::string& label,
                                                 std::span<const double> samples, double quantum) {
  if (samples.size() < 2) {
    return with_warnings(samples[0],
                         warning("single_sample", "The ", naming(label), " rests on one sample."));
  }
  const auto found = from_record(label, samples, {.sources = {resolution(quantum)}});
  const measured<double> mean(found.mean.value(), found.mean.gradient().without_doubts());
  const double drift = std::abs(
      drift_over(samples, found.rms.value() / std::sqrt(static_cast<double>(samples.size()))));
  return drift > 0 ? mean + measure("drift of the " + label, 0.0, bias(drift / 2)) : mean;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE trace_fronts find_fronts(const numbers& record, double rate,
                                          const step_options& options) {
  const auto [samples, start_time] = detail::within_window(record.span(), rate, options);
  const double span = detail::span_of_trace(samples);
  const auto edges = detail::lasting_fronts(samples, span);
  const auto quiet = samples.first(detail::count_before_foot(
      samples.first(static_cast<std::size_t>(std::max(edges[0].safely_before(), 1.0)))));
  const double quantum = detail::recorder_step(samples, 1e-4 * span);
  trace_fronts found{
      detail::level_over("baseline", quiet.last(std::min<std::size_t>(quiet.size(), 2000)),
                         quantum),
      {}};
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const auto behind =
        detail::plateau_behind(samples, edges[k], k + 1 < edges.size() ? &edges[k + 1] : nullptr);
    auto level = detail::level_over(detail::text("level behind front ", k + 1), behind, quantum);
    try {
      const auto from = static_cast<std::size_t>(std::max(edges[k].safely_before(), 0.0));
      const auto end = static_cast<std::size_t>(behind.data() - samples.data()) + behind.size();
      detail::require_unclipped(samples.first(end).subspan(std::min(from, end - 1)),
                                edges[k].height, "The trace");
    } catch (const input_error& clipped) {
      level = with_warnings(
          level, detail::warning("clipped", detail::about(detail::text("front ", k + 1)), clipped,
                                 ", so the level behind front ", k + 1, " is wrong."));
    }
    const double first = start_time + static_cast<double>(behind.data() - samples.data()) / rate;
    // A transducer's response starts gently, up to half a width before the foot.
    const auto rounded =
        measure(detail::text("start of front ", k + 1), 0.0, bias(0.55 * edges[k].width() / rate));
    found.fronts.push_back(
        {edges[k].arrival(detail::text("arrival ", k + 1), start_time, rate) + rounded,
         level,
         level - (k > 0 ? found.fronts.back().level : found.baseline),
         {first, first + static_cast<double>(behind.size() - 1) / rate}});
  }
  return found;
}

}  // namespace aerometry
