#pragma once
// Frequency responses from tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/lines/response_reader.hpp>
#include <aerometry/lab/detail/saved/file_notes.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <numeric>
#include <optional>
#include <string>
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
[[nodiscard]] inline named_response read_response(const record& data,
                                                  const response_table_options& options = {}) {
  detail::require_samples(data);
  return detail::about_file(data.source,
                            [&] { return detail::response_reader(data, options).read(); });
}

/// The response in such a file.
[[nodiscard]] inline named_response load_response(const input_file& file,
                                                  const read_options& reading = {},
                                                  response_table_options options = {}) {
  const auto data = load_table(file, reading);
  const detail::file_notes notes(file);
  if (const auto version = notes.after(detail::response_version_note);
      !version.empty() && version != detail::text(response_table_version)) {
    detail::fail<file_error>(detail::file_place(data.source),
                             ": it is a response table of version ", version.substr(0, 20),
                             "; this release reads up to ", response_table_version);
  }
  options.unit = options.unit.empty() ? notes.after(detail::response_unit_note) : options.unit;
  auto response = read_response(data, options);
  if (const auto gain = notes.after(detail::response_gain_note); !gain.empty()) {
    response.channel_gain = detail::parse_number(gain, '.', false);
    if (!(response.channel_gain > 0.0)) {
      detail::fail<file_error>(detail::file_place(data.source), ": its channel gain is '",
                               gain.substr(0, 20), "'; it must be a positive number");
    }
  }
  return response;
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
