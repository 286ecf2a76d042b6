#pragma once
// Records and responses to and from the files that the command names.

#include "output.hpp"

#include <aerometry/io/record.hpp>
#include <aerometry/signal/frequency_response.hpp>

namespace cli {

/// Reads delimited text, .npy or .mat, and passes the reader's warnings on.
[[nodiscard]] am::record load_record(const std::string& path, am::read_options options,
                                     output& out);
/// The same for a table that is no time series, so that every numeric column is a channel.
[[nodiscard]] am::record load_table(const std::string& path, am::read_options options, output& out);
/// A table of frequency, amplitude and phase.
[[nodiscard]] am::frequency_response load_response(const std::string& path,
                                                   const am::read_options& options, output& out);

/// Runs `action`, and puts the file's name before the message of any error.
template <class Action>
auto about_file(const std::string& path, const Action& action) {
  return with_place([&] { return path; }, action);
}

/// The channel that --channel names, or the only one.
[[nodiscard]] std::size_t chosen_channel(const am::record& data, const std::string& name);
/// The times [s] of `count` samples from `first`.
[[nodiscard]] am::array_1d times_of(const am::record& data, std::size_t first, std::size_t count);

/// Throws unless the name ends in .csv, .npy or .mat, or is empty.
void check_record_name(const std::string& path);
void save_record(const std::string& path, const am::record& data, output& out);

struct mat_variable {
  std::string name;
  std::span<const double> real;
  std::span<const double> imag{};
};

[[nodiscard]] am::record read_mat(const std::string& path, const am::read_options& options);
/// Column vectors, in a version 5 file.
void write_mat(am::staged_file& file, const std::vector<mat_variable>& variables);

}  // namespace cli
