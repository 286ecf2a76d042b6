#pragma once
// The bodies of lab/response_file.hpp.

#include <aerometry/lab/detail/lines/response_reader.hpp>
#include <aerometry/lab/detail/saved/file_notes.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE named_response read_response(const record& data,
                                              const response_table_options& options) {
  detail::require_samples(data);
  return detail::about_file(data.source,
                            [&] { return detail::response_reader(data, options).read(); });
}

AEROMETRY_INLINE named_response load_response(const input_file& file, const read_options& reading,
                                              response_table_options options) {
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
