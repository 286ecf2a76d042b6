#pragma once
// What a report says of a line that rests on theory alone.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/tubing/transfer_function.hpp>

namespace aerometry::lab::detail {

/// The figures are those of docs/validation.md.
inline void tell_if_unmeasured(const measured_line& line, job_writer& out) {
  if (line.unexplained.empty()) {
    out.say(
        "This line was never fitted to a measurement, so the band excludes the model's own error. "
        "On measured lines, the unfitted model missed the amplitude by 2 to 15 % RMS with rigid "
        "tubes, and by 23 to 39 % with flexible ones. A fit to a measured response adds it.");
  }
}

}  // namespace aerometry::lab::detail
