#pragma once
// Gathers a test's logs, and gives each the shape of one column for each quantity.

#include <aerometry/lab/detail/reduction/named_files.hpp>
#include <aerometry/lab/reduce.hpp>

#include <vector>

namespace aerometry::lab::detail {

/// The logs that were given, or else those of `[points] files`, whose other keys become columns.
[[nodiscard]] std::vector<record> gather_logs(const setting& root, std::vector<record> logs,
                                              const reduce_options& options, test_files& files,
                                              job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/gathered_logs.inl>
#endif
