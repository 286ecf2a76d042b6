#pragma once
// What a report says of the theory behind a line.

#include <aerometry/lab/job_writer.hpp>
#include <aerometry/tubing/transfer_function.hpp>

namespace aerometry::lab::detail {

void name_line_model(const measured_line& line, job_writer& out);

/// The figures are those of docs/validation.md.
void tell_if_unmeasured(const measured_line& line, job_writer& out);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/line_notes.inl>
#endif
