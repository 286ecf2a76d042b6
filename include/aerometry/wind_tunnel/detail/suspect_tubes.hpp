#pragma once
// Finds a tube of a rake that stands out from the wake around it, as a leaking one does.

#include <optional>
#include <span>

namespace aerometry::detail {

/// The tube that departs most, if that is clearly more than `noise` and the shape of the wake
/// explain. `deficits` are from the free stream's total pressure.
[[nodiscard]] std::optional<std::size_t> tube_out_of_line(std::span<const double> places,
                                                          std::span<const double> deficits,
                                                          double noise);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/wind_tunnel/detail/suspect_tubes.inl>
#endif
