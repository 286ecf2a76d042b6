#pragma once
// The bodies of uncertainty/record_statistics.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/records/drift.hpp>
#include <aerometry/uncertainty/record_statistics.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE void record_accumulator::push(const numbers& samples) {
  for (std::size_t i = detail::all_finite(samples.span()) ? samples.size() : 0; i < samples.size();
       ++i) {
    detail::require_finite(samples[i], "element ", count_ + i, " of ", label_);
  }
  push_finite(samples.span());
}

AEROMETRY_INLINE void record_accumulator::expect(std::size_t samples) {
  while (count_ == 0 &&
         static_cast<double>(samples) > block_size_ * static_cast<double>(max_blocks_)) {
    block_size_ *= 2;
  }
}

AEROMETRY_INLINE void record_accumulator::push_finite(std::span<const double> samples) {
  origin_ = count_ == 0 && !samples.empty() ? samples[0] : origin_;
  expect(samples.size());
  while (!samples.empty()) {
    if (blocks_.empty() || blocks_.back().count == block_size_) {
      start_block();
    }
    const auto run = samples.first(
        std::min(samples.size(), static_cast<std::size_t>(block_size_ - blocks_.back().count)));
    auto sums = sums_of(run);
    if (unit_ == 0 || !(sums.squares < 0x1p128)) [[unlikely]] {
      fit_unit_to(run);
      sums = sums_of(run);
    }
    blocks_.back().add(sums);
    count_ += run.size();
    samples = samples.subspan(run.size());
  }
}

AEROMETRY_INLINE record_statistics record_accumulator::result() const {
  detail::require(count_ >= 2, label_, " has ", count_, " sample(s); a record needs at least 2");
  block whole;
  std::for_each(blocks_.begin(), blocks_.end(), [&](const block& each) { whole.add(each); });
  const double mean = whole.sum / whole.count;
  const double variance = std::max(whole.squares_about(mean) / whole.count, 0.0);
  const auto of_mean = estimate([&](const block& each) { return each.sum - each.count * mean; });
  const auto of_variance =
      estimate([&](const block& each) { return each.squares_about(mean) - each.count * variance; });
  detail::require(std::isfinite(of_variance.variance_of_mean()), "the samples of ", label_,
                  " span too many orders of magnitude for their variance");

  record_statistics found;
  found.count = count_;
  const double scatter = of_mean.variance_of_mean();
  found.effective_samples = scatter > 1e-24 * variance ? variance / scatter : whole.count;
  if (options_.rate) {
    found.integral_time = whole.count / *options_.rate / (2 * found.effective_samples);
  }
  // The variance about the record's own mean is short by the variance of that mean. And an RMS
  // that came out low has a low uncertainty too, so that is taken at the top of its interval.
  const double relative =
      variance > 0 ? std::sqrt(of_variance.variance_of_mean() + square(scatter)) / (2 * variance)
                   : 0.0;
  const double rms = unit_ * std::sqrt(variance);
  set_quantities(found, {origin_ + unit_ * mean, unit_ * std::sqrt(scatter)},
                 {rms, rms * relative * std::min(1 + 2 * relative, 1.3)},
                 of_mean.correlation_with(of_variance),
                 static_cast<double>(std::min(of_mean.dof(), of_variance.dof())));
  found.warnings = warnings(found, of_mean, of_variance.drift() / variance);
  detail::attach_warnings(found.warnings, found.mean, found.rms);
  return found;
}

AEROMETRY_INLINE void record_accumulator::fit_unit_to(std::span<const double> run) {
  const auto [low, high] = detail::range_of(run);
  const double largest = std::max(high - origin_, origin_ - low);
  if (largest == 0) {
    return;
  }
  const double unit = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
  for (auto& each : blocks_) {
    each.sum *= unit_ / unit;
    each.squares *= square(unit_ / unit);
  }
  unit_ = unit;
}

AEROMETRY_INLINE void record_accumulator::start_block() {
  if (blocks_.size() == max_blocks_) {
    for (std::size_t i = 0; i < max_blocks_ / 2; ++i) {
      blocks_[i] = blocks_[2 * i];
      blocks_[i].add(blocks_[2 * i + 1]);
    }
    blocks_.resize(max_blocks_ / 2);
    block_size_ *= 2;
  }
  blocks_.emplace_back();
}

AEROMETRY_INLINE void record_accumulator::set_quantities(record_statistics& found, estimated mean,
                                                         estimated rms, double correlation,
                                                         double dof) const {
  const auto ensemble = detail::new_identities(3);
  const auto sampling = detail::share(detail::source_traits{
      .label = "sampling", .kind = error_kind::random, .dof = dof, .ensemble = ensemble});
  std::vector<detail::component> of_mean{{sampling, ensemble + 1, mean.uncertainty}};
  std::vector<detail::component> of_rms{
      {sampling, ensemble + 1, rms.uncertainty * correlation},
      {sampling, ensemble + 2, rms.uncertainty * std::sqrt(1 - square(correlation))}};
  std::vector<error_source> acting;
  for (const auto& source : options_.sources) {
    source.size().validate(label_, source.label());
    acting.push_back(source.repeated());
  }
  for (const auto& source : error_source::for_both_signs(std::move(acting))) {
    const auto part = source.at(mean.value, label_, detail::new_identities());
    if (source.is_shared()) {
      of_mean.push_back(part);
      const tolerance gain(0, source.size().at(mean.value, label_).fraction());
      of_rms.push_back(source.with_size(gain).at(rms.value, label_, 0));
    } else if (const double size = detail::undithered_share(part, rms.value) * part.size;
               size != 0) {
      // It may hide or add as much RMS.
      of_mean.push_back({part.traits, part.source, size});
      of_rms.push_back({part.traits, detail::new_identities(), size});
    }
  }
  found.mean =
      detail::quantity_of(detail::make_input(label_, mean.value, std::move(of_mean), true));
  found.rms = detail::quantity_of(
      detail::make_input("RMS of " + label_, rms.value, std::move(of_rms), true));
}

AEROMETRY_INLINE diagnostic_list record_accumulator::warnings(
    const record_statistics& found, const detail::long_run_estimate& of_mean,
    double variance_drift) const {
  const auto record = detail::message("The record of ", detail::naming(label_));
  if (const double rise = unit_ * of_mean.drift(); rise != 0) {
    return detail::warning(detail::drift_code, record, " drifts by ", format_number(rise, 2),
                           " from start to end, so it has no steady mean or RMS; their "
                           "uncertainties hold only for the time recorded.");
  }
  // A chosen limit: below it, the RMS's interval covers under 90 %.
  constexpr double fewest_effective = 15;
  // The estimate is rough: 30 independent samples often seem worth 15, but hardly ever 6.
  constexpr double by_chance = 5;
  const auto count = static_cast<double>(count_);
  const bool is_short = found.effective_samples < fewest_effective &&
                        (count < fewest_effective || by_chance * found.effective_samples < count);
  if (is_short || of_mean.unresolved()) {
    return detail::warning(
        detail::short_record_code, record, " is too short for its correlation time: its ", count_,
        " samples are worth about ", std::ceil(std::min(found.effective_samples, count)),
        " independent ones, so the uncertainties of its mean and RMS may be too small.");
  }
  // Squares have long tails, which pass the test by chance more often; so the change must be
  // large.
  if (std::abs(variance_drift) > 0.5) {
    return detail::warning("rms_drift", record, " has an RMS that drifts by about ",
                           format_number(50 * variance_drift, 2),
                           " % from start to end, so it has no steady RMS.");
  }
  return {};
}

AEROMETRY_INLINE record_statistics from_record(std::string label, const numbers& samples,
                                               record_options options) {
  record_accumulator record(std::move(label), std::move(options));
  record.push(samples);
  return record.result();
}

}  // namespace aerometry
