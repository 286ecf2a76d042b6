#pragma once
// Quantities, arrays and error sources as bytes, to send to another process or machine. What is
// unpacked is correlated with its original, and with all else that shares its sources.
//
//   const auto again = unpack_array(pack(speeds));   // again - speeds is 0 ± 0

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured_array.hpp>

#include <string>
#include <string_view>

namespace aerometry::lab {

/// The bytes of a quantity, with its inputs and its warnings.
[[nodiscard]] std::string pack(const measured<double>& quantity);
/// Those of an array. They grow as its Jacobian does, and hold the whole of each log behind it.
[[nodiscard]] std::string pack(const measured_array& array);
/// Those of a source. A shared one stays one and the same error.
[[nodiscard]] std::string pack(const error_source& source);

/// The quantity again. Bytes that are damaged, or of another kind, are an input_error.
[[nodiscard]] measured<double> unpack_quantity(std::string_view bytes);
/// The same for an array.
[[nodiscard]] measured_array unpack_array(std::string_view bytes);
/// The same for a source.
[[nodiscard]] error_source unpack_source(std::string_view bytes);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/packed.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
