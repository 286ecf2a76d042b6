#pragma once
// The bodies of signal/screen.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/pack.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/signal/screen.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::detail {

/// In typical changes from sample to sample, each 1.6 deviations of white noise. Suction peaks on a
/// building reach about 4.
inline constexpr double least_spike = 6;
inline constexpr double least_dropout = 3;
/// In the same, of the level beside a dropout. Nearer to 0, a long record's noise gets there too.
inline constexpr double least_level = 3.5;
/// Below this, a spike must also stand out by so many spreads from the swings of the signal, each 2
/// deviations of white noise. Within them it does no harm.
inline constexpr double plain_spike = 20;
inline constexpr double least_spreads = 4;
/// In steps of the recorder, for a spike among samples that hardly change.
inline constexpr double least_quiet_spike = 50;
/// In mean changes of a block. No spike changes less, and noise does once in 100,000 samples.
inline constexpr double notable_jump = 5.5;
/// In steps of the recorder: the mean change under noise of half a step, below which it may rest.
inline constexpr double coarse_change = 0.6;
/// How often even a recorder that hops over three steps may tie.
inline constexpr double coarse_ties = 0.8;
/// Fewer equal samples are never called stuck.
inline constexpr std::size_t shortest_hold = 8;
/// -ln of the chance of a run of ties, if they were independent. It is large because they are not.
inline constexpr double stuck_evidence = 24;

[[nodiscard]] inline bool is_sentinel_value(double x) {
  constexpr std::array marks{-999.0,  -999.25,  -999.9,   -999.99,   -9999.0,
                             -9999.9, -9999.99, -99999.0, -999999.0, -32768.0,
                             9999.0,  99999.0,  999999.0, 32767.0,   65535.0};
  constexpr double beyond_any_reading = 1e30;
  return std::abs(x) >= beyond_any_reading || std::ranges::any_of(marks, [x](double mark) {
           return std::abs(x - mark) < 1e-7 * std::abs(mark);  // as a float holds it
         });
}

[[nodiscard]] inline bool is_stuck_beside(const local_noise& noise, std::size_t count,
                                          double quantum) {
  return count >= shortest_hold && noise.is_lively() &&
         -std::log(noise.chance_of_tie(quantum)) * static_cast<double>(count) > stuck_evidence;
}

/// Whether the samples lie on a straight line, as only those of a programmed ramp do.
[[nodiscard]] inline bool is_ramp(std::span<const double> samples) {
  constexpr double most_bend = 0.01;  // of a step, for digits that were lost in a text file
  const double step = samples[1] - samples[0];
  return std::ranges::adjacent_find(samples, [step](double a, double b) {
           return !(std::abs(b - a - step) < most_bend * std::abs(step));
         }) == samples.end();
}

/// "3–7, 12 and 4 more".
[[nodiscard]] inline std::string rows_of(const std::vector<record_fault>& faults) {
  constexpr std::size_t most_listed = 8;
  std::string rows;
  for (const auto& each : std::span(faults).first(std::min(faults.size(), most_listed))) {
    rows += text(rows.empty() ? "" : ", ", each.first + 1,
                 each.count > 1 ? text("–", each.first + each.count) : "");
  }
  return faults.size() > most_listed
             ? text(rows, " and ", faults.size() - most_listed, " more places")
             : rows;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE void record_screen::push(const numbers& samples) {
  constexpr std::size_t chunk = 16 * block;  // which stays in the cache
  for (auto rest = samples.span(); !rest.empty();) {
    const auto part = rest.first(std::min(rest.size(), chunk));
    kept_.insert(kept_.end(), part.begin(), part.end());
    rest = rest.subspan(part.size());
    while (next_ + block + context <= offset_ + kept_.size()) {
      examine_block();
    }
    const std::size_t spent = std::max(next_ - offset_, context) - context;
    kept_.erase(kept_.begin(), kept_.begin() + static_cast<std::ptrdiff_t>(spent));
    offset_ += spent;
  }
}

AEROMETRY_INLINE std::vector<record_fault> record_screen::faults() const {
  auto rest = *this;
  while (rest.next_ < offset_ + kept_.size()) {
    rest.examine_block();
  }
  rest.close_stretch(offset_ + kept_.size());
  auto all = std::move(rest.found_);
  const auto is_extreme = [&](double x) {
    return x == rest.extremes_[0].value() || x == rest.extremes_[1].value();
  };
  for (auto& each : all) {
    each.kind =
        each.kind == fault_kind::stuck && is_extreme(each.value) ? fault_kind::clipped : each.kind;
  }
  // A set-point stays at other values about as often as at its extremes.
  constexpr std::size_t visits_per_chance_hold = 8;
  std::size_t other_holds = rest.holds_;
  for (const auto& side : rest.extremes_) {
    for (const auto& [first, count] : side.visits()) {
      other_holds -= count >= detail::shortest_hold && other_holds > 0 ? 1U : 0U;
    }
  }
  for (const auto& side : rest.extremes_) {
    if (side.is_clipped() && !rest.rests_ &&
        visits_per_chance_hold * other_holds < side.visits().size()) {
      std::erase_if(all, [&](const auto& each) { return each.value == side.value(); });
      for (const auto& [first, count] : side.visits()) {
        all.push_back({fault_kind::clipped, first, count, side.value()});
      }
    }
  }
  std::ranges::sort(all, {}, &record_fault::first);
  return all;
}

AEROMETRY_INLINE std::span<const double> record_screen::between(std::size_t first,
                                                                std::size_t end) const {
  end = std::min(end, offset_ + kept_.size());
  first = std::min(std::max(first, offset_), end);
  return std::span(kept_).subspan(first - offset_, end - first);
}

AEROMETRY_INLINE void record_screen::examine_block() {
  const std::size_t first = next_;
  next_ = std::min(first + block, offset_ + kept_.size());
  const auto seen = detail::changes_in(
      between(first - std::min<std::size_t>(first, 1), next_ + detail::hold_reach));
  quantum_ = std::min(quantum_, seen.least);
  const double least_jump = detail::notable_jump * seen.mean;
  const bool is_whole = next_ + detail::hold_reach <= offset_ + kept_.size();
  const bool stays = is_whole && open_ && seen.mean == 0;
  // A coarse recorder and a set-point hold all the time, and cannot be told from a stuck one.
  is_coarse_ =
      std::max(seen.mean, std::exchange(last_mean_, seen.mean)) < detail::coarse_change * quantum_;
  const bool is_quiet =
      is_whole && first > 0 &&
      (seen.largest < least_jump || seen.largest <= detail::least_spike * quantum_) &&
      !(seen.has_zero && seen.largest > 2 * detail::least_dropout * quantum_);
  if (stays) {
    return;
  }
  if (is_quiet) {
    examine_quiet(first, seen);
    return;
  }
  for (std::size_t i = first; i < next_; ++i) {
    examine(i, least_jump);
  }
}

AEROMETRY_INLINE void record_screen::examine_quiet(std::size_t first,
                                                   const detail::block_changes& seen) {
  const bool may_rest = seen.mean < quantum_;  // noise of under a step holds by chance, for a while
  const interval known{extremes_[1].value(), extremes_[0].value()};
  const bool is_inside = seen.range.low > known.low && seen.range.high < known.high;
  rests_ = rests_ || (may_rest && is_inside && !open_ && seen.holds.any());
  // Visits show clipping only in a record of many levels that never rests.
  const bool counts_visits = !rests_ && known.high - known.low > detail::least_spike * quantum_;
  const auto is_visit = [&](double x) {
    return counts_visits ? ranks(x) : x < known.low || x > known.high;
  };
  const bool has_visit = is_visit(seen.range.high) || is_visit(seen.range.low);
  auto holds = is_coarse_ ? decltype(seen.holds){} : seen.holds;
  if (may_rest) {
    holds &= ~(~holds >> detail::hold_reach);  // those twice as long, or that may become so
  }
  const bool has_work = has_visit || holds.any();
  for (std::size_t i = first; i < next_ && (has_work || open_); ++i) {
    if (open_ && at(i) == open_->value) {
      continue;
    }
    if (holds[i - first] || (has_visit && is_visit(at(i)))) {
      examine(i, HUGE_VAL);
    } else if (open_) {
      close_stretch(i);
    }
  }
}

AEROMETRY_INLINE void record_screen::examine(std::size_t i, double least_jump) {
  const double x = at(i);
  const double preceding = at(i - 1);
  if (x == preceding) {
    return;
  }
  close_stretch(i);
  const bool jumps = !(std::abs(x - preceding) <= least_jump);
  const bool drops = x == 0 && std::abs(preceding) > 2 * detail::least_dropout * quantum_;
  const bool holds = x == at(i + 1) && std::ranges::count(between(i, i + detail::shortest_hold),
                                                          x) == detail::shortest_hold;
  const bool is_extreme = ranks(x);
  const auto ahead = between(i, i + detail::extreme_levels::kept + 1);
  if (jumps || drops || holds || extremes_[0].may_keep(ahead) || extremes_[1].may_keep(ahead)) {
    open_ = {i, x, preceding, i > 2 * reach && holds_ == 0 && !rests_ && !is_extreme};
    if (drops || (!is_coarse_ && (holds || (is_extreme && x == at(i + 1) && x == at(i + 2))))) {
      open_->before = noise_before(i);
      std::ranges::generate(open_->approach, [&, k = i]() mutable { return at(--k); });
    }
  }
  if (jumps && (found_.empty() || found_.back().first + found_.back().count < i)) {
    check_for_spike(i);
  }
}

AEROMETRY_INLINE void record_screen::check_for_spike(std::size_t i) {
  for (std::size_t count = 1; count <= widest_spike && !detail::is_sentinel_value(at(i)); ++count) {
    // At either end of the record, one neighbour stands for both.
    const double low = std::fmin(at(i - 1), at(i + count));
    const double high = std::fmax(at(i - 1), at(i + count));
    const auto [least, most] = std::ranges::minmax(between(i, i + count));
    const double height = std::max(least - high, low - most);
    if (!(height > 2 * (high - low) && height > detail::least_spike * quantum_) ||
        ((count > 1 || at(i) == 0) && std::isnan(at(i - 1) + at(i + count)))) {
      continue;
    }
    const auto before = noise_before(i);
    const auto after = noise_from(i + count);
    const bool is_noisy = before.is_lively() || after.is_lively();
    const double typical = std::max({before.typical, after.typical, is_noisy ? 3 * quantum_ : 0});
    const double spread =
        std::max(detail::spread_of(samples_before(i)), detail::spread_of(samples_from(i + count)));
    if (height > std::clamp(detail::least_spreads * spread, detail::least_spike * typical,
                            detail::plain_spike * typical) &&
        (is_noisy || (height > detail::least_quiet_spike * quantum_ &&
                      !std::isnan(at(i - 1) + at(i + count))))) {
      found_.push_back(
          {least == 0 && most == 0 ? fault_kind::dropout : fault_kind::spike, i, count, at(i)});
      open_.reset();
      return;
    }
  }
}

AEROMETRY_INLINE void record_screen::close_stretch(std::size_t end) {
  if (!open_) {
    return;
  }
  const auto& equal = *open_;
  const std::size_t count = end - equal.first;
  const auto kind = fault_of(equal, end);
  if (kind) {
    found_.push_back({*kind, equal.first, count, equal.value});
  } else if (count >= detail::shortest_hold) {
    ++holds_;
  }
  for (auto& side : extremes_) {
    if (side.ranks(equal.value) && (!kind || kind == fault_kind::stuck)) {
      const double approach =
          std::abs(equal.value - equal.approach.at(detail::approach_lead(count) - 1));
      side.visit(equal.value, equal.first, count,
                 count >= detail::shortest_flat_top && equal.before.mostly_changes() &&
                     (equal.before.ties == 0 || count >= 2 * detail::shortest_flat_top) &&
                     detail::is_steep(approach, count, quantum_) &&
                     !detail::is_ramp(equal.approach));
    }
  }
  open_.reset();
}

AEROMETRY_INLINE std::optional<fault_kind> record_screen::fault_of(const open_stretch& equal,
                                                                   std::size_t end) const {
  const double x = equal.value;
  const std::size_t count = end - equal.first;
  const double nearest = std::fmin(std::abs(equal.preceding - x), std::abs(at(end) - x));
  const bool is_whole_record = equal.first == 0 && end == offset_ + kept_.size() && count > 1;
  if (detail::is_sentinel_value(x) &&
      (is_whole_record ||
       (nearest > std::abs(x) / 4 &&
        nearest > detail::least_dropout *
                      std::max(noise_before(equal.first).typical, noise_from(end).typical)))) {
    return fault_kind::sentinel;
  }
  // A smooth signal seldom turns, but neither does it stop dead. Noise of one step may die down.
  const auto& before = equal.before;
  const bool halts = equal.is_first_halt && count >= 2 * detail::shortest_hold &&
                     before.changes > 0 && before.ties <= 1;
  const bool hopped =
      before.range > 1.5 * quantum_ && before.range < detail::least_spike * quantum_ &&
      2 * before.turns >= before.changes && before.changes >= detail::shortest_hold &&
      -std::log(detail::coarse_ties) * static_cast<double>(count) > detail::stuck_evidence;
  if (halts || hopped ||
      (before.typical > 1.5 * quantum_ && detail::is_stuck_beside(before, count, quantum_))) {
    return x == 0 ? fault_kind::dropout : fault_kind::stuck;
  }
  if (x == 0 && equal.preceding * at(end) > 0 && equal.before.changes > 0) {
    const auto after = noise_from(end);
    const double noise = std::max({equal.before.typical, after.typical, 2 * quantum_});
    if ((equal.before.is_lively() || after.is_lively()) &&
        nearest > detail::least_dropout * noise &&
        std::max(std::abs(equal.before.mean), std::abs(after.mean)) > detail::least_level * noise) {
      return fault_kind::dropout;
    }
  }
  // A coarse recorder is rightly still before a shock, so what follows counts only without ties.
  if (x != 0 && equal.first < reach && count >= detail::shortest_hold) {
    const auto after = noise_from(end);
    if (after.ties == 0 && after.typical > detail::least_quiet_spike * quantum_ &&
        detail::is_stuck_beside(after, count, quantum_)) {
      return fault_kind::stuck;
    }
  }
  return std::nullopt;
}

AEROMETRY_INLINE std::vector<record_fault> find_faults(const numbers& samples) {
  record_screen screen;
  screen.push(samples);
  return screen.faults();
}

AEROMETRY_INLINE diagnostic_list describe_faults(const std::string& name,
                                                 std::span<const record_fault> faults) {
  // In the order of fault_kind.
  constexpr auto wording = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"sentinel", "holds a sentinel, a logger's mark for no reading, of "},
       {"dropout", "has a dropout to "},
       {"spike", "has a spike, to "},
       {"stuck", "is stuck at "},
       {"clipped", "is clipped at "}});
  diagnostic_list warnings;
  for (std::size_t kind = 0; kind < wording.size(); ++kind) {
    std::vector<record_fault> alike;
    std::size_t samples = 0;
    for (const auto& each : faults) {
      if (each.kind == static_cast<fault_kind>(kind)) {
        samples += alike.emplace_back(each).count;
      }
    }
    if (samples > 0) {
      warnings.add(detail::warning(
          wording.at(kind).first, "'", detail::naming(name), "' ", wording.at(kind).second,
          alike[0].value, samples > 1 ? ", in rows " : ", in row ", detail::rows_of(alike),
          alike.size() > 1 ? detail::text(" (", samples, " rows)") : "", "."));
    }
  }
  return warnings;
}

}  // namespace aerometry
