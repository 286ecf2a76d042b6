#pragma once
// The identities of error sources and inputs, which are unique in the whole process.
//
// A header-only library has a counter in every shared library that the linker keeps apart, as it
// does for MATLAB, LabVIEW and Python. So each counter starts in a block of its own.

#include <aerometry/numeric/detail/holder_count.hpp>

#include <atomic>
#include <cstdint>
#include <ios>

#if !defined(_WIN32) && __has_include(<pthread.h>) && __has_include(<dlfcn.h>)
#include <dlfcn.h>
#include <pthread.h>
#define AEROMETRY_POSIX
#endif

namespace aerometry::detail {

using identity = std::uint64_t;

/// The identities of one counter. The number of the block stands above them.
inline constexpr identity identity_block = identity{1} << 44U;

/// A number that no other module of the process gets, and that is the same in every run. The keys
/// of thread-local storage are such, and come from the C library, which all modules share.
[[nodiscard]] inline identity claim_block() {
  constexpr identity beyond_keys = 4096;
#ifdef AEROMETRY_POSIX
  if (pthread_key_t key{}; pthread_key_create(&key, nullptr) == 0) {
    return static_cast<identity>(key);
  }
#endif
  return beyond_keys + static_cast<identity>(std::ios_base::xalloc());
}

/// The engine's only global state. It is exported, so that modules share it where they can.
[[gnu::visibility("default")]] inline std::atomic<identity> next_identity =
    claim_block() * identity_block + 1;

/// The first of `count` unused identities.
[[nodiscard]] inline identity new_identities(std::size_t count = 1) {
  if (!is_single_threaded()) {
    return next_identity.fetch_add(count, std::memory_order_relaxed);
  }
  const identity first = next_identity.load(std::memory_order_relaxed);
  next_identity.store(first + count, std::memory_order_relaxed);
  return first;
}

#if defined(AEROMETRY_POSIX) && defined(__PIC__) && !defined(__PIE__)
/// A value refers to constants and destructors of the shared library that made it. So each such
/// library stays in memory once it is loaded, and dlclose only lets go of it.
[[gnu::visibility("hidden")]] inline bool keep_loaded(const void* in_module) {
  Dl_info found{};
  return dladdr(in_module, &found) != 0 &&
         dlopen(found.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE) != nullptr;
}
[[gnu::visibility("hidden")]] inline const bool is_kept_loaded = keep_loaded(&is_kept_loaded);
#endif

}  // namespace aerometry::detail

#undef AEROMETRY_POSIX
