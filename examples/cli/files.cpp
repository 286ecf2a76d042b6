#include "files.hpp"

#include <aerometry/io/record_file.hpp>
#include <aerometry/signal/measured_response.hpp>

namespace cli {
namespace {

std::string extension_of(const std::string& path) {
  return am::detail::folded(std::filesystem::path(path).extension().string());
}

/// The first channel whose name starts with one of these and is, or is not, an uncertainty.
std::optional<std::size_t> find_column(const am::record& data,
                                       const std::vector<std::string_view>& starts,
                                       bool uncertainty) {
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    const auto name = am::detail::folded(data.channels[k].name);
    if (am::detail::contains(name, "u95") == uncertainty &&
        std::any_of(starts.begin(), starts.end(),
                    [&](auto start) { return name.starts_with(start) || name + "_" == start; })) {
      return k;
    }
  }
  return std::nullopt;
}

}  // namespace

am::record load_record(const std::string& path, am::read_options options, output& out) {
  options.progress = output::progress("reading");
  out.protect(path);
  auto data =
      extension_of(path) == ".mat" ? read_mat(path, options) : am::read_record(path, options);
  out.warn(data.warnings);
  return data;
}

am::record load_table(const std::string& path, am::read_options options, output& out) {
  options.time_column = "none";
  return load_record(path, options, out);
}

am::frequency_response load_response(const std::string& path, const am::read_options& options,
                                     output& out) {
  const auto data = load_table(path, options, out);
  const bool unnamed = data.channels.size() == 3 && data.channels[0].name.ends_with(" 1");
  const auto required = [&](const std::vector<std::string_view>& starts, std::size_t place) {
    const auto found = unnamed ? place : find_column(data, starts, false);
    if (!found) {
      am::detail::fail<am::file_error>(
          path, ": it has no column for the ", starts[0],
          "; expected frequency_hz, amplitude and "
          "phase_deg (or phase_lag_deg), or three columns with no header");
    }
    return *found;
  };
  const auto factor = [&](std::size_t column, am::dimension expected, const char* usual) {
    const auto& given = data.channels[column].unit;
    return about_file(text(path, ", column '", data.channels[column].name, "'"), [&] {
      return am::parse_unit(given.empty() ? usual : given, expected).scale;
    });
  };
  const std::size_t frequency = required({"frequency", "freq", "f_"}, 0);
  const std::size_t amplitude = required({"amplitude", "amp", "mag", "gain"}, 1);
  const std::size_t phase = required({"phase"}, 2);
  const double to_hertz = factor(frequency, am::dimension::frequency, "Hz");
  const double to_radians = factor(phase, am::dimension::angle, "deg");
  const double sign =
      am::detail::contains(am::detail::folded(data.channels[phase].name), "lag") ? -1 : 1;
  const auto heading =
      am::detail::folded(data.channels[amplitude].heading + data.channels[amplitude].unit);
  const bool decibels = am::detail::contains(heading, "db");
  // A table from `aerometry tube` has errors common to its rows, which must not pass for
  // independent ones.
  const bool independent = !data.find("real") && !decibels;
  const auto uncertainty = [&](const std::vector<std::string_view>& starts, std::size_t row) {
    const auto column = independent ? find_column(data, starts, true) : std::nullopt;
    return column ? data.samples(*column, row) / am::default_coverage_factor : 0.0;
  };
  std::vector<am::response_point> points;
  for (std::size_t i = 0; i < data.length(); ++i) {
    const double size = data.samples(amplitude, i);
    points.push_back({to_hertz * data.samples(frequency, i),
                      decibels ? std::pow(10.0, size / 20) : size,
                      sign * to_radians * data.samples(phase, i), uncertainty({"amp"}, i),
                      to_radians * uncertainty({"phase"}, i)});
  }
  return about_file(path, [&] {
    auto response = am::response_from_points(points);
    const auto& phases = response.phase.values();
    am::detail::require(
        std::accumulate(phases.begin(), phases.end(), 0.0) <= 0,
        "its phase leads; a lag must be negative, or its column be called phase_lag_deg");
    return response;
  });
}

std::size_t chosen_channel(const am::record& data, const std::string& name) {
  if (name.empty() && data.channels.size() > 1) {
    am::detail::fail<am::file_error>(data.source, ": it has ", data.channels.size(),
                                     " channels; choose one with --channel");
  }
  return name.empty() ? 0 : data.index_of(name);
}

am::array_1d times_of(const am::record& data, std::size_t first, std::size_t count) {
  const double rate = data.required_rate();
  return am::tabulate(count, [&](std::size_t i) {
    return data.start_time + static_cast<double>(first + i) / rate;
  });
}

void check_record_name(const std::string& path) {
  am::detail::require(
      path.empty() || am::detail::is_one_of(extension_of(path), {".csv", ".npy", ".mat"}), "--out ",
      path, ": the name must end in .csv, .npy or .mat");
}

void save_record(const std::string& path, const am::record& data, output& out) {
  if (path.empty()) {
    return;
  }
  auto& file = out.stage(path);
  if (extension_of(path) == ".csv") {
    am::write_csv(file.stream(), data, out.comments());
  } else if (extension_of(path) == ".npy") {
    am::write_npy(file.stream(), data.samples, data.stored_by_sample);
  } else {
    const std::array timing{data.required_rate(), data.start_time};
    std::vector<mat_variable> variables{{"rate_hz", std::span(timing).first(1)},
                                        {"start_time_s", std::span(timing).last(1)}};
    for (std::size_t k = 0; k < data.channels.size(); ++k) {
      variables.push_back({data.channels[k].name, am::row_of(data.samples, k)});
    }
    write_mat(file, variables);
  }
}

}  // namespace cli
