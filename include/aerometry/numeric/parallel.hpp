#pragma once
// Runs independent tasks on threads.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <concepts>
#include <cstddef>
#include <exception>
#include <functional>

namespace aerometry {

/// Told the fraction of a long job that is done. Calls never overlap, but come from any thread.
using progress_callback = std::function<void(double)>;

namespace detail {

/// For the steps [first, first + size) of `count`: tells `whole`, if there is one, how far all are.
/// `whole` must outlive the result: a copy would lose the state of a user's callback.
[[nodiscard]] progress_callback partial_progress(const progress_callback& whole, std::size_t first,
                                                 std::size_t size, std::size_t count);

/// Calls task(0) ... task(count - 1) on `threads` threads (0: one per core). If tasks throw, the
/// exception of the lowest index is rethrown, so the error does not depend on timing.
void parallel_for(std::size_t count, std::size_t threads,
                  const std::function<void(std::size_t)>& task,
                  const progress_callback& progress = {});

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/parallel.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
