#pragma once
// The bodies of tubing/transfer_function.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/transfer_function.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE constant_links::constant_links(const line_constants<measured<double>>& line) {
  for_each_constant(line,
                    [&](const auto& constant, bool by_logarithm) { add(constant, by_logarithm); });
  values = {{}, line.thermal_factor.value(), line.filter_time_constant.value(), line.on_path};
  for (const auto& each : line.sections) {
    values.sections.push_back({each.resistance.value(), each.compliance.value(),
                               each.viscous_time.value(), each.thermal_time.value(),
                               each.volume_compliance.value(), each.wall_compliance.value(),
                               each.wall_time.value(), each.feeder, each.is_matched});
  }
  for (const auto& [id, k] : order_by(found_, [](const auto& each) { return each.first->id; })) {
    if (inputs.empty() || inputs.back().id() != id) {
      inputs.push_back({found_[k].first});
    } else {
      links.back().last = false;
    }
    links.push_back(found_[k].second);
  }
}

AEROMETRY_INLINE void constant_links::add(const measured<double>& constant, bool by_logarithm) {
  doubted.add(constant.gradient().doubted());
  for (const auto& [origin, sensitivity] : constant.gradient().terms()) {
    found_.emplace_back(
        origin, constant_link{next_, sensitivity / (by_logarithm ? constant.value() : 1.0)});
  }
  ++next_;
}

AEROMETRY_INLINE frequency_response swept_response(const constant_links& plan,
                                                   const numbers& frequencies) {
  // The slopes are one block, made larger than all the other arrays together: glibc then keeps the
  // freed memory for the next call, where fresh pages would cost more than the whole computation.
  constexpr std::size_t spare_rows = 24;
  const std::size_t count = frequencies.size();
  auto values = unset_complex_array(count);
  auto amplitude = unset_array(count);
  auto phase = unset_array(count);
  jacobian_rows amplitude_slopes(2 * plan.inputs.size(), count, count < 100'000 ? spare_rows : 0);
  auto phase_slopes = amplitude_slopes.split(plan.inputs.size());
  if (!sweep_frequencies(plan.values, frequencies.span(),
                         {.amplitude = span_of(amplitude),
                          .phase = span_of(phase),
                          .parts = {reinterpret_cast<double*>(values.data()), 2 * count},
                          .links = plan.links,
                          .amplitude_slopes = &amplitude_slopes,
                          .phase_slopes = &phase_slopes})) {
    fail<domain_error>("the line's response overflows: its sizes are far from physical");
  }
  return {to_array(frequencies),
          std::move(values),
          {std::move(amplitude), plan.inputs, std::move(amplitude_slopes), plan.doubted},
          {std::move(phase), plan.inputs, std::move(phase_slopes)}};
}

}  // namespace aerometry::detail
