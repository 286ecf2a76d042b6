#pragma once
// The bodies of numeric/parallel.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/parallel.hpp>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace aerometry::detail {

AEROMETRY_INLINE progress_callback partial_progress(const progress_callback& whole,
                                                    std::size_t first, std::size_t size,
                                                    std::size_t count) {
  return [=, &whole](double done) {
    if (whole) {
      whole((static_cast<double>(first) + done * static_cast<double>(size)) /
            static_cast<double>(count));
    }
  };
}

AEROMETRY_INLINE void parallel_for(std::size_t count, std::size_t threads,
                                   const std::function<void(std::size_t)>& task,
                                   const progress_callback& progress) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t done = 0;
  std::size_t failed_index = count;
  std::exception_ptr failure;
  const auto work = [&] {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        task(i);
        if (progress) {
          const std::scoped_lock lock(mutex);
          progress(static_cast<double>(++done) / static_cast<double>(count));
        }
      } catch (...) {
        const std::scoped_lock lock(mutex);
        next = count;
        if (i < failed_index) {
          failed_index = i;
          failure = std::current_exception();
        }
      }
    }
  };
  constexpr std::size_t max_threads = 256;
  const std::size_t wanted = threads == 0 ? std::thread::hardware_concurrency() : threads;
  std::vector<std::thread> helpers;
  try {
    while (helpers.size() + 1 < std::min({wanted, count, max_threads})) {
      helpers.emplace_back(work);
    }
  } catch (const std::system_error&) {
    // The threads that did start, and this one, do the work.
  }
  work();
  for (auto& helper : helpers) {
    helper.join();
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace aerometry::detail
