#pragma once
// The level of a pressure trace during a test time.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/shock_tube/fronts.hpp>

#include <string>

namespace aerometry {

/// What from_record makes of the samples in the options' window, which must lie wholly within the
/// record and hold 8 samples. It also warns if they are clipped.
[[nodiscard]] inline record_statistics from_window(const std::string& label, const numbers& record,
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
    found.warnings.push_back(
        detail::text(clipped.what(), ", so the mean of ", label, " is wrong."));
    detail::attach_warnings(found.warnings, found.mean, found.rms);
  }
  return found;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
