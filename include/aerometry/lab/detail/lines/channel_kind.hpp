#pragma once
// Tells the columns that a logger writes beside its pressures.

#include <aerometry/lab/detail/job/errors.hpp>

#include <span>
#include <string>

namespace aerometry::lab::detail {

/// What a channel plainly is, if that is no pressure signal; otherwise empty. Its unit goes before
/// its name, and its name before its values.
[[nodiscard]] std::string other_than_pressure(const channel& column,
                                              std::span<const double> samples);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/channel_kind.inl>
#endif
