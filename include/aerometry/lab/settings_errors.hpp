#pragma once
// A job stops at the first error of its settings. This finds the others, for a front that shows
// them all at once.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/setting.hpp>

#include <functional>
#include <vector>

namespace aerometry::lab {

/// The error `first`, which `read` threw for these settings, and then up to 30 errors that other
/// keys have by themselves. `read` is called again on copies without the faulty keys, so it must
/// have no lasting effect. It may throw once it has read them.
[[nodiscard]] std::vector<diagnostic> settings_errors(
    const setting& given, const diagnostic& first, const std::function<void(const setting&)>& read);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/settings_errors.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
