#pragma once
// What jobs need of the response tables that they are given.

#include <aerometry/lab/detail/lines/response_reader.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/response_file.hpp>

namespace aerometry::lab::detail {

/// Passes on the warnings of a response that is to be fitted. A fit finds its own uncertainty from
/// the scatter, so it does not matter that the points state none.
inline void take_response(const named_response& response, job_writer& out) {
  out.warn(response.warnings.without(exact_response_code).without(theory_table_code));
}

}  // namespace aerometry::lab::detail
