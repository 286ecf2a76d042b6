#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/detail/blast_trace.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>
#include <aerometry/signal/detail/clipping.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aerometry::detail {

AEROMETRY_INLINE blast_trace::blast_trace(std::span<const double> record, double sample_rate,
                                          const blast_options& options)
    : rate(sample_rate), fronts(fronts_of_trace(record, lasting_share)) {
  choose_front(record, options);
  direction = std::copysign(1.0, edge.height);
  const auto before = record.first(
      static_cast<std::size_t>(std::max(precursor.value_or(edge).safely_before(), 0.0)));
  const std::size_t end = count_before_foot(before);
  require(end >= 8, "the record has no baseline before its front");

  const double quantum = recorder_step(record, 1e-4 * std::abs(edge.height));
  // The baseline is about twice as long as the positive phase, so that its drift is judged over a
  // like time.
  const auto settle = [&](std::size_t longest) {
    const std::size_t count = std::min(end, longest);
    zero = drifting_zero::with_any_drift(before.subspan(end - count, count),
                                         static_cast<double>(end - count) / rate, rate, quantum);
    zero.add_wander(before.first(end), count, rate);
    rise.clear();
    double droop = 0;
    for (std::size_t i = 0; i < record.size(); ++i) {
      const double reading = direction * (record[i] - zero.value_at(static_cast<double>(i) / rate));
      const double gained =
          options.time_constant && i >= end ? reading / (rate * *options.time_constant) : 0;
      rise.push_back(reading + droop + gained / 2);
      droop += gained;
    }
    find_crossing();
  };
  constexpr std::size_t shortest_baseline = 256;
  settle(end);
  settle(std::max(shortest_baseline, 2 * static_cast<std::size_t>(crossing - edge.foot())));
}

/// A front is only a precursor, such as the pickup of a firing pulse, if the record is back at its
/// baseline before a front with more impulse.
AEROMETRY_INLINE void blast_trace::choose_front(std::span<const double> record,
                                                const blast_options& options) {
  const auto size = [](const front& each) { return std::abs(each.height); };
  const double tallest = size(*std::ranges::max_element(fronts, {}, size));
  const auto first_from = [&](auto start) {
    return first_reaching(start, fronts.end(), main_share, tallest, size);
  };
  auto main = first_from(fronts.begin());
  const double baseline = main->before;
  const auto impulse_of = [&](auto each) {
    const auto next = first_from(each + 1);
    const double end = next != fronts.end() ? next->foot() : static_cast<double>(record.size());
    double sum = 0;
    double most = 0;
    for (auto i = static_cast<std::size_t>(each->quarter); static_cast<double>(i) < end; ++i) {
      sum += (record[i] - baseline) * std::copysign(1.0, each->height);
      most = std::max(most, sum);
    }
    return most;
  };
  const double window_start =
      options.window ? (options.window->low - options.start_time) * rate : HUGE_VAL;
  for (auto next = first_from(main + 1);
       next != fronts.end() && next->foot() <= window_start &&
       !reaches(next->before - baseline, lasting_share, next->height) &&
       impulse_of(next) > impulse_of(main);
       next = first_from(main + 1)) {
    precursor = precursor.value_or(*main);
    main = next;
  }
  edge = *main;
  fronts.erase(fronts.begin(), main + 1);
  std::erase_if(fronts, [&](const front& each) { return each.height * edge.height <= 0; });
}

AEROMETRY_INLINE std::size_t blast_trace::index_at(double place) const {
  return static_cast<std::size_t>(
      std::clamp(std::round(place), 0.0, static_cast<double>(rise.size() - 1)));
}

/// The impulse so far is greatest there, and neither ringing nor noise moves that much. It counts
/// only what stands clear of the zero's error, or else a tail with no suction would seem never to
/// end.
AEROMETRY_INLINE void blast_trace::find_crossing() {
  constexpr double clear_fall = 0.02;  // of the impulse, beyond what ringing and noise give
  const double height = std::abs(edge.height);
  const double doubt_at_foot = zero_error(edge.foot()).expanded_uncertainty();
  const double doubt_per_sample =
      (zero_error(edge.foot() + 1) - zero_error(edge.foot())).expanded_uncertainty();
  const auto faint = [&](double since) {
    return std::min(1e-3 * height + doubt_at_foot + doubt_per_sample * since +
                        3 * zero.noise() / std::sqrt(std::max(since, 1.0)),
                    lasting_share * height);
  };
  double sum = 0;
  double most = 0;
  crossing = edge.foot();
  for (std::size_t i = index_at(edge.foot()); i < rise.size(); ++i) {
    sum += rise[i] - faint(static_cast<double>(i) - edge.foot());
    if (sum > most) {
      most = sum;
      crossing = static_cast<double>(i);
    } else if (most - sum > clear_fall * most + std::abs(edge.height) * edge.width() +
                                5 * zero.noise() * std::sqrt(static_cast<double>(i) - crossing)) {
      return;
    }
  }
  const auto last = std::span(rise).last(
      std::max<std::size_t>(static_cast<std::size_t>(crossing - edge.foot()) / 50, 1));
  require(
      level_of(last).mean < lasting_share * height + 3 * zero.noise() +
                                doubt_per_sample * (static_cast<double>(rise.size()) - edge.foot()),
      coded("no_blast"),
      "the record does not fall back to its baseline, so it holds no whole positive phase");
}

AEROMETRY_INLINE binned_trace blast_trace::bins(double first, double end, double width) const {
  const auto count = static_cast<std::size_t>(std::max(width, 1.0));
  binned_trace found{.noise = zero.noise() / std::sqrt(static_cast<double>(count))};
  for (std::size_t i = index_at(first); i + count <= index_at(end) + 1; i += count) {
    found.times.push_back(time_at(static_cast<double>(i) + static_cast<double>(count - 1) / 2));
    found.values.push_back(std::accumulate(&rise[i], &rise[i] + count, 0.0) /
                           static_cast<double>(count));
  }
  return found;
}

AEROMETRY_INLINE measured<double> blast_trace::impulse(double first, double end) const {
  const auto part = std::span(rise).subspan(index_at(first),
                                            index_at(std::max(end, first)) - index_at(first) + 1);
  const double sum =
      std::accumulate(part.begin(), part.end(), 0.0) - (part.front() + part.back()) / 2;
  return measure(
      "noise", sum / rate,
      standard(zero.noise() * std::sqrt(static_cast<double>(part.size())) / rate).as_random());
}

AEROMETRY_INLINE double blast_trace::smooth_miss(function_ref<double(double)> curve,
                                                 double place) const {
  double sum = 0;
  double weights = 0;
  for (std::size_t i = index_at(place - 3.5 * smoothing());
       i <= index_at(place + 3.5 * smoothing()); ++i) {
    const auto at = static_cast<double>(i);
    const double weight = std::exp(-square((at - place) / smoothing()) / 2);
    sum += weight * (rise[i] - curve(time_at(at)));
    weights += weight;
  }
  return sum / weights;
}

AEROMETRY_INLINE double blast_trace::missed_impulse(function_ref<double(double)> curve,
                                                    double place) const {
  double sum = 0;
  for (std::size_t i = index_at(edge.safely_before()); i <= index_at(place + 3.5 * smoothing());
       ++i) {
    const auto at = static_cast<double>(i);
    const double after_foot = std::clamp(at + 0.5 - edge.foot(), 0.0, 1.0);
    sum += (rise[i] - after_foot * curve(time_at(at))) *
           std::erfc((at - place) / (std::sqrt(2.0) * smoothing())) / 2;
  }
  return sum / rate;
}

/// A straight line over two periods takes out the decay, whatever its shape, and leaves the
/// ringing.
AEROMETRY_INLINE double blast_trace::end_of_ringing() const {
  constexpr double faint = 0.01;  // of the front's height
  const auto count = static_cast<std::size_t>(std::max(12 * edge.width(), 8.0));
  // Of a straight line through that many samples, over the square of its rise.
  const double line_variance =
      static_cast<double>(count + 1) / static_cast<double>(12 * (count - 1));
  std::size_t i = index_at(edge.settled());
  for (; i + count < index_at(crossing); i += count / 2) {
    const auto part = std::span(rise).subspan(i, count);
    if (square(level_of(part).rms) - line_variance * square(rise_over(part)) <
        square(1.5 * edge.noise * std::sqrt(static_cast<double>(edge.block))) +
            square(faint * edge.height)) {
      break;
    }
  }
  return static_cast<double>(i);
}

}  // namespace aerometry::detail
