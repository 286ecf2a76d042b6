#pragma once
// The bodies of lab/rig.hpp.

#include <aerometry/lab/rig.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE const measured_line& rig::only_line() const& {
  if (lines.size() != 1 || !lines[0].theory) {
    detail::fail<file_error>(detail::file_place(source),
                             ": this job needs a rig of one line, given by its tubes");
  }
  return *lines[0].theory;
}

}  // namespace aerometry::lab
