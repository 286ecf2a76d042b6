#pragma once
// Frequency responses from tables.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/record_files.hpp>
#include <aerometry/signal/measured_response.hpp>

#include <filesystem>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab {

/// A frequency response, and where it came from.
struct named_response : frequency_response {
  std::string source = "the response";  ///< for titles and messages
};

namespace detail {

/// The first channel whose name starts with one of these and is, or is not, an uncertainty.
[[nodiscard]] inline std::optional<std::size_t> find_column(
    const record& data, const std::vector<std::string_view>& starts, bool uncertainty) {
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    const auto name = folded(data.channels[k].name);
    if (contains(name, "u95") == uncertainty &&
        std::any_of(starts.begin(), starts.end(),
                    [&](auto start) { return name.starts_with(start) || name + "_" == start; })) {
      return k;
    }
  }
  return std::nullopt;
}

/// Passes on the warnings of a response that is to be fitted. A fit finds its own uncertainty from
/// the scatter, so it does not matter that the points state none.
inline void take_response(const named_response& response, job_writer& out) {
  auto warnings = response.warnings;
  std::erase(warnings, exact_response_warning);
  out.warn(warnings);
}

}  // namespace detail

/// The response in a table of frequency_hz, amplitude and phase_deg (or phase_lag_deg), or of three
/// columns with no header. Any amplitude_u95 and phase_u95_deg are independent from row to row.
[[nodiscard]] inline named_response read_response(const record& data) {
  detail::require_samples(data);
  const bool unnamed = data.channels.size() == 3 && data.channels[0].name.ends_with(" 1");
  const auto required = [&](const std::vector<std::string_view>& starts, std::size_t place) {
    const auto found = unnamed ? place : detail::find_column(data, starts, false);
    if (!found) {
      detail::fail<file_error>(data.source, ": it has no column for the ", starts[0],
                               "; expected frequency_hz, amplitude and "
                               "phase_deg (or phase_lag_deg), or three columns with no header");
    }
    return *found;
  };
  const auto factor = [&](std::size_t column, dimension expected, const char* usual) {
    const auto& given = data.channels[column].unit;
    return detail::about_file(
        detail::text(data.source, ", column '", data.channels[column].name, "'"),
        [&] { return parse_unit(given.empty() ? usual : given, expected).scale; });
  };
  const std::size_t frequency = required({"frequency", "freq", "f_"}, 0);
  const std::size_t amplitude = required({"amplitude", "amp", "mag", "gain"}, 1);
  const std::size_t phase = required({"phase"}, 2);
  const double to_hertz = factor(frequency, dimension::frequency, "Hz");
  const double to_radians = factor(phase, dimension::angle, "deg");
  const double sign = detail::contains(detail::folded(data.channels[phase].name), "lag") ? -1 : 1;
  const auto heading =
      detail::folded(data.channels[amplitude].heading + data.channels[amplitude].unit);
  const bool decibels = detail::contains(heading, "db");
  // A table from run_tube has errors common to its rows, which must not pass for
  // independent ones.
  const bool independent = !data.find("real") && !decibels;
  const auto uncertainty = [&](const std::vector<std::string_view>& starts, std::size_t row) {
    const auto column = independent ? detail::find_column(data, starts, true) : std::nullopt;
    return column ? data.samples(*column, row) / default_coverage_factor : 0.0;
  };
  std::vector<response_point> points;
  for (std::size_t i = 0; i < data.length(); ++i) {
    const double size = data.samples(amplitude, i);
    points.push_back({to_hertz * data.samples(frequency, i),
                      decibels ? std::pow(10.0, size / 20) : size,
                      sign * to_radians * data.samples(phase, i), uncertainty({"amp"}, i),
                      to_radians * uncertainty({"phase"}, i)});
  }
  auto response = detail::about_file(data.source, [&] {
    auto found = response_from_points(points);
    const auto& phases = found.phase.values();
    detail::require(
        std::accumulate(phases.begin(), phases.end(), 0.0) <= 0,
        "its phase leads; a lag must be negative, or its column be called phase_lag_deg");
    return found;
  });
  response.warnings.insert(response.warnings.begin(), data.warnings.begin(), data.warnings.end());
  detail::attach_warnings(response);
  return {std::move(response), data.source};
}

/// The response in such a file.
[[nodiscard]] inline named_response load_response(const std::filesystem::path& path,
                                                  const read_options& options = {}) {
  return read_response(load_table(path, options));
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
