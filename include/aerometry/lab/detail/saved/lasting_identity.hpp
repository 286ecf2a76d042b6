#pragma once
// Identities that mean the same in every program. A source is known by its origin, a random name
// for the run of the program that made it, and by its identity in that run. A run that reads a
// foreign source gives its origin a block of identities above all of its own.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <string>
#include <vector>

#if __has_include(<pthread.h>) && !defined(_WIN32)
#include <pthread.h>
#endif

namespace aerometry::lab::detail {

/// One file's list of origins. It writes an identity as "place in the list:number".
struct origin_list {
  std::vector<std::string> origins;

  [[nodiscard]] std::string written(identity id);

  [[nodiscard]] identity read(const std::string& name) const;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/lasting_identity.inl>
#endif
