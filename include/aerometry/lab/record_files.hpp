#pragma once
// Records to and from files of every format.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record_file.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/detail/channels.hpp>
#include <aerometry/lab/mat_file.hpp>

#include <array>
#include <filesystem>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The formats in which a record can be saved. CSV keeps names, units and times; MAT keeps names
/// and times; .npy keeps the samples alone.
enum class record_format { csv, npy, mat };

namespace detail {

[[nodiscard]] inline std::string extension_of(const std::filesystem::path& path) {
  return folded(path.extension().string());
}

/// The record with its irregular times as a first channel, where a reader finds them again.
[[nodiscard]] inline record with_time_channel(const record& data) {
  require(data.irregular_times.size() == data.length(), data.source, ": it has ",
          data.irregular_times.size(), " times for ", data.length(), " samples");
  record timed{data.source, data.channels, unset_array(data.channels.size() + 1, data.length())};
  timed.channels.insert(timed.channels.begin(), {"time_s", "s"});
  std::copy_n(data.samples.data(), data.samples.size(),
              std::copy_n(data.irregular_times.data(), data.length(), timed.samples.data()));
  return timed;
}

inline void write_mat_record(staged_file& file, const record& data) {
  const std::array timing{data.rate.value_or(0), data.start_time};
  std::vector<mat_variable> variables;
  if (data.rate) {
    variables = {{"rate_hz", std::span(timing).first(1)},
                 {"start_time_s", std::span(timing).last(1)}};
  }
  for (std::size_t k = 0; k < data.channels.size(); ++k) {
    variables.push_back({data.channels[k].name, row_of(data.samples, k)});
  }
  write_mat(file, variables);
}

}  // namespace detail

/// Reads a .mat file, an .npy file, or delimited text under any other name.
[[nodiscard]] inline record load_record(const std::filesystem::path& path,
                                        const read_options& options = {}) {
  return detail::extension_of(path) == ".mat" ? read_mat(path, options)
                                              : read_record(path, options);
}

/// The same for a table that is no time series, so that every numeric column is a channel.
[[nodiscard]] inline record load_table(const std::filesystem::path& path,
                                       read_options options = {}) {
  options.time_column = "none";
  return load_record(path, options);
}

/// The format that a file's name ends in; any other name is an error.
[[nodiscard]] inline record_format record_format_of(const std::filesystem::path& path) {
  const auto extension = detail::extension_of(path);
  if (!detail::is_one_of(extension, {".csv", ".npy", ".mat"})) {
    detail::fail<file_error>(path.string(), ": the name must end in .csv, .npy or .mat");
  }
  using enum record_format;
  return extension == ".csv" ? csv : extension == ".npy" ? npy : mat;
}

/// Writes a record, for the caller to commit. Only CSV holds `comments`, such as a job's
/// provenance.
inline void write_record(staged_file& file, record_format format, const record& data,
                         const std::vector<std::string>& comments = {}) {
  detail::require_samples(data);
  if (format == record_format::npy) {
    write_npy(file.stream(), data.samples, data.stored_by_sample);
  } else if (!data.rate && data.irregular_times.size() > 0) {
    write_record(file, format, detail::with_time_channel(data), comments);
  } else if (format == record_format::csv) {
    aerometry::write_csv(file.stream(), data, comments);
  } else {
    detail::write_mat_record(file, data);
  }
}

/// Saves a record in the format that the name ends in. A failure leaves the file as it was.
inline void save_record(const std::filesystem::path& path, const record& data,
                        const std::vector<std::string>& comments = {}) {
  const auto format = record_format_of(path);
  staged_file file(path);
  write_record(file, format, data, comments);
  file.commit();
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
