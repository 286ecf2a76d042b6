#pragma once
// The bodies of shock_tube/arrivals.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tube/arrivals.hpp>
#include <aerometry/shock_tube/detail/front_choice.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE measured<double> front::arrival(std::string label, double start_time,
                                                 double rate) const {
  // The foot is 1.5 times one crossing less 0.5 times the other, and 1.5² + 0.5² = 2.5. Each
  // crossing is uncertain by the noise over the slope, which is half the height over the width.
  const double jitter = std::sqrt(2.5) * noise * 2 * (three_quarters - quarter) / std::abs(height);
  return measure(std::move(label), start_time + foot() / rate, standard(jitter / rate).as_random(),
                 resolution(static_cast<double>(block) / rate));
}

AEROMETRY_INLINE front_finder::front_finder(std::span<const double> samples, double least)
    : least_(least) {
  std::vector<double> averages;
  std::size_t last_block = SIZE_MAX;
  for (std::size_t block = 1; samples.size() >= shortest_past + 2 * future && block <= last_block;
       block *= 2) {
    search(samples, block);
    // Fronts in one trace are alike, so the search ends three doublings after the first find; on
    // much coarser averages only drifts would be found.
    last_block = found_.empty() ? last_block : std::min(last_block, 8 * block);
    std::vector<double> coarser(samples.size() / 2);
    for (std::size_t i = 0; i < coarser.size(); ++i) {
      coarser[i] = (samples[2 * i] + samples[2 * i + 1]) / 2;
    }
    averages = std::move(coarser);
    samples = averages;
  }
  std::sort(found_.begin(), found_.end(),
            [](const front& a, const front& b) { return a.quarter < b.quarter; });
}

AEROMETRY_INLINE void front_finder::search(std::span<const double> x, std::size_t block) {
  double sum = 0;  // over the past, less x[0]
  double squares = 0;
  std::array<double, 2> ahead{};
  for (std::size_t j = 0; j < 2 * future; ++j) {
    ahead[j / future] += x[j] - x[0];
  }
  for (std::size_t i = 0, resume = shortest_past;
       i + 2 * future < x.size() && found_.size() < max_fronts; ++i) {
    const auto count = static_cast<double>(std::min(i, past));
    const double mean = i < past ? sum / std::max(count, 1.0) : sum * (1.0 / past);
    const double first = ahead[0] * (1.0 / future) - mean;
    const double second = ahead[1] * (1.0 / future) - mean;
    const double jump = std::min(std::abs(first), std::abs(second));
    if (jump > least_ && first * second > 0 && i >= resume) {
      const double variance = std::max(squares - sum * mean, 0.0) / (count - 1);
      // A short past, here under 24 samples, gives a poor estimate of the spread, so the variance
      // is doubled for safety.
      if (square(jump) > square(threshold) * variance * (i < 24 ? 2 : 1)) {
        resume = describe(
            x, i, {x[0] + mean, std::sqrt(variance), std::copysign(1.0, first), 0, 0, block});
      }
    }
    if (i >= resume && std::abs(x[i + sharp_rise] - x[i]) > least_) {
      if (const auto sharp = front_in_decay(x, i, block)) {
        resume = describe(x, i, *sharp);
      }
    }
    const double leaving = i >= past ? x[i - past] - x[0] : 0.0;
    sum += x[i] - x[0] - leaving;
    squares += square(x[i] - x[0]) - square(leaving);
    ahead[0] += x[i + future] - x[i];
    ahead[1] += x[i + 2 * future] - x[i + future];
  }
}

AEROMETRY_INLINE bool front_finder::rises_sharply(std::span<const double> x, std::size_t i) const {
  if (i < sharp_past + sharp_rise || i + sharp_rise + future > x.size()) {
    return false;
  }
  const double jump = x[i + sharp_rise] - x[i];
  bool is_sharp = std::abs(jump) > least_;
  for (std::size_t j = i; is_sharp && j > i - sharp_past; --j) {
    is_sharp = threshold * std::abs(x[j] - x[j - sharp_rise]) <= std::abs(jump);
  }
  return is_sharp && std::ranges::all_of(x.subspan(i + sharp_rise, future),
                                         [&](double each) { return (each - x[i]) / jump > 0.5; });
}

AEROMETRY_INLINE std::optional<front> front_finder::front_in_decay(std::span<const double> x,
                                                                   std::size_t i,
                                                                   std::size_t block) const {
  const double jump = x[i + sharp_rise] - x[i];
  if (!rises_sharply(x, i) || (x[i] - x[i - sharp_past]) * jump >= 0) {
    return std::nullopt;
  }
  double variance = 0;  // from second differences, which the decay hardly raises
  for (std::size_t j = i - sharp_past; j < i; ++j) {
    variance += square(x[j + 1] - 2 * x[j] + x[j - 1]) / (6 * sharp_past);
  }
  return front{x[i], std::sqrt(variance), std::copysign(1.0, jump), 0, 0, block};
}

AEROMETRY_INLINE std::size_t front_finder::describe(std::span<const double> x, std::size_t start,
                                                    front each) {
  const double sign = each.height;
  const auto rise = [&](std::size_t i) { return sign * (x[i] - each.before); };
  std::size_t top = start;
  std::size_t half = start;
  // The peak is sought for 5 times as long as the front took to reach half its height, and beyond
  // that while it still climbs by 10 % in `future` samples. The factors here and below are chosen
  // to reach the first peak of a slow rise without running on into drift or the next shock.
  const auto goes_on = [&](std::size_t i) {
    return i <= start + 5 * (half - start) + future ||
           rise(i) > 1.1 * rise(i - future) + 2 * each.noise;
  };
  for (std::size_t i = start; i < x.size() && goes_on(i); ++i) {
    if (i > half + sharp_past && rise(half) > 4 * each.noise + least_ && rises_sharply(x, i)) {
      top = std::min(top, i - future);  // a shock on top of a ramp is a front of its own
      break;
    }
    top = rise(i) > rise(top) ? i : top;
    while (rise(half) < rise(top) / 2 && half < top) {
      ++half;
    }
    // The first peak is over once the trace has fallen from it by 10 %, clear of the noise.
    if (rise(top) > 4 * each.noise + least_ && rise(i) < 0.9 * rise(top) - 4 * each.noise) {
      break;
    }
  }
  const auto crossing = [&](double fraction) {
    const double level = fraction * rise(top);
    std::size_t i = half;
    while (rise(i) < level && i < top) {
      ++i;
    }
    while (i > 1 && rise(i - 1) >= level) {
      --i;
    }
    const double step = rise(i) - rise(i - 1);
    const double place =
        static_cast<double>(i) - (step > 0 ? std::clamp((rise(i) - level) / step, 0.0, 1.0) : 0.0);
    // From an index among the averages to one among the samples: an average sits mid-block.
    return (place + 0.5) * static_cast<double>(each.block) - 0.5;
  };
  each.height = sign * rise(top);
  each.quarter = crossing(0.25);
  each.three_quarters = crossing(0.75);
  // A front is found again on coarser averages, which smear it over their look-ahead.
  const auto is_same = [&](const front& other) {
    const double reach = 2 * (each.three_quarters - each.quarter) +
                         static_cast<double>(2 * future * (each.block - 1));
    return other.three_quarters + reach >= each.quarter &&
           other.quarter - reach <= each.three_quarters;
  };
  if (rise(top) > least_ && std::none_of(found_.begin(), found_.end(), is_same)) {
    found_.push_back(each);
  }
  return top + future;
}

AEROMETRY_INLINE double span_of_trace(const numbers& samples) {
  // The finder needs 8 samples of past and 16 ahead, and a front takes a few more.
  require(samples.size() >= 32, "the record has ", samples.size(),
          " samples; a step needs at least 32");
  std::ignore = level_of(samples);  // refuses values that are not finite
  const auto [low, high] = std::minmax_element(samples.begin(), samples.end());
  return *high - *low;
}

AEROMETRY_INLINE std::vector<front> fronts_of_trace(const numbers& samples, double least_jump) {
  require_positive(least_jump, "the least jump");
  auto fronts = front_finder(samples.span(), least_jump * span_of_trace(samples)).fronts();
  require(!fronts.empty(), coded("no_step"),
          "the record has no step: nothing jumps clear of its noise and stays");
  return fronts;
}

AEROMETRY_INLINE std::vector<front> arriving_fronts(const numbers& samples, double least_jump) {
  auto fronts = fronts_of_trace(samples, least_jump);
  const auto size = [](const front& each) { return std::abs(each.height); };
  const double tallest = size(*std::ranges::max_element(fronts, {}, size));
  const double leading =
      first_reaching(fronts.begin(), fronts.end(), leading_share, tallest, &front::height)->height;
  std::erase_if(fronts, [leading](const front& each) { return each.height * leading <= 0; });
  // Shocks in one trace rise alike. Among several, one that takes far longer is a ramp.
  if (constexpr double slowest = 8; fronts.size() > 3) {
    auto by_width = fronts;
    std::ranges::sort(by_width, {}, &front::width);
    std::erase_if(fronts, [usual = std::max(by_width[fronts.size() / 2].width(), 1.0)](
                              const front& each) { return each.width() > slowest * usual; });
  }
  return fronts;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE measured_list arrival_times(const numbers& samples, double rate,
                                             const arrival_options& options) {
  detail::require_rate(rate);
  measured_list times;
  for (const auto& front : detail::arriving_fronts(samples, options.least_jump)) {
    times.push_back(
        front.arrival(detail::text("arrival ", times.size() + 1), options.start_time, rate));
  }
  return times;
}

}  // namespace aerometry
