#pragma once
// Frequency responses from tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab {

/// The version that run_response states in its table. A table that states none is of version 1.
inline constexpr int response_table_version = 2;

namespace detail {

inline constexpr std::string_view response_version_note = "response table version: ";
inline constexpr std::string_view response_unit_note = "amplitude unit: ";
inline constexpr std::string_view response_gain_note = "channel gain: ";

}  // namespace detail

/// The response in a table of frequency, amplitude and phase, with any uncertainties.
[[nodiscard]] named_response read_response(const record& data,
                                           const response_table_options& options = {});

/// The response in such a file.
[[nodiscard]] named_response load_response(const input_file& file, const read_options& reading = {},
                                           response_table_options options = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/response_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
