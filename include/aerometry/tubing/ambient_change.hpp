#pragma once
// Carries a response that was measured on the bench to the pressure and temperature of the run, by
// the theory's ratio between the two. The theory's errors then mostly cancel.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/signal/response_model.hpp>
#include <aerometry/tubing/transfer_function.hpp>

namespace aerometry {

/// The response `table`, measured on `line` in the state `bench`, as it is in the line's own
/// ambient state. Its uncertainty holds that of the table, of the line's dimensions, of both
/// states, and of the theory, judged by how far that misses the table.
[[nodiscard]] response_model carried_response(const frequency_response& table,
                                              const gas_properties<measured<double>>& bench,
                                              measured_line line);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/ambient_change.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
