#pragma once
// Lets {fmt} write measured values, as formatters.hpp describes. That includes this one if {fmt}
// came first, and not otherwise, since a program may bring a copy of {fmt} of its own.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/formatters.hpp>

#ifndef FMT_VERSION
#include <fmt/format.h>
#endif

/// @cond
template <class T>
struct fmt::formatter<aerometry::measured<T>>
    : aerometry::detail::measured_formatter<fmt::formatter<double>> {};
/// @endcond

#include <aerometry/numeric/detail/restore_macros.hpp>
