#pragma once
// Frequency responses from tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/open_input.hpp>
#include <aerometry/lab/detail/response_reader.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/lab/record_files.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <filesystem>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The version that run_response states in its table. A table that states none is of version 1.
inline constexpr int response_table_version = 2;

namespace detail {

/// Passes on the warnings of a response that is to be fitted. A fit finds its own uncertainty from
/// the scatter, so it does not matter that the points state none.
inline void take_response(const named_response& response, job_writer& out) {
  auto warnings = response.warnings;
  std::erase(warnings, exact_response_warning);
  std::erase_if(warnings, [](const auto& each) { return each.ends_with(theory_table_warning); });
  out.warn(warnings);
}

inline constexpr std::string_view response_version_note = "response table version: ";
inline constexpr std::string_view response_unit_note = "amplitude unit: ";

/// The rest of the comment line at the top of a file that starts with `note`, or nothing.
[[nodiscard]] inline std::string noted_in(const std::filesystem::path& path,
                                          std::string_view note) {
  if (!std::filesystem::is_regular_file(path)) {
    return {};
  }
  std::string head(1U << 16U, '\0');
  open_input(path).read(head.data(), std::ssize(head));
  const auto at = head.find(text("# ", note));
  const auto start = at + 2 + note.size();
  return at == std::string::npos ? ""
                                 : std::string(trimmed(head.substr(
                                       start, head.find_first_of("\r\n,;\t\"", start) - start)));
}

}  // namespace detail

/// The response in a table of frequency, amplitude and phase, with any uncertainties.
[[nodiscard]] inline named_response read_response(const record& data,
                                                  const response_table_options& options = {}) {
  detail::require_samples(data);
  return detail::about_file(data.source,
                            [&] { return detail::response_reader(data, options).read(); });
}

/// The response in such a file.
[[nodiscard]] inline named_response load_response(const std::filesystem::path& path,
                                                  const read_options& reading = {},
                                                  response_table_options options = {}) {
  const auto data = load_table(path, reading);
  if (const auto version = detail::noted_in(path, detail::response_version_note);
      !version.empty() && version != detail::text(response_table_version)) {
    detail::fail<file_error>(data.source, ": it is a response table of version ",
                             version.substr(0, 20), "; this release reads up to ",
                             response_table_version);
  }
  options.unit =
      options.unit.empty() ? detail::noted_in(path, detail::response_unit_note) : options.unit;
  return read_response(data, options);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
