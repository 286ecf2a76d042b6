#pragma once
// Records to and from files of every format.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/record_file.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/mat_file.hpp>
#include <aerometry/lab/npz_file.hpp>
#include <aerometry/lab/wav_file.hpp>
#include <aerometry/lab/xlsx_file.hpp>

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The formats in which a record can be saved. CSV, xlsx and HDF5 keep names, units and times; MAT
/// keeps names and times; WAV keeps the rate; .npy keeps the samples alone. MAT and xlsx take no
/// streamed record.
enum class record_format { csv, npy, mat, xlsx, wav, hdf5 };

/// Reads delimited text, or an xlsx, MAT, HDF5, netCDF-4, npy, npz or WAV file, whatever its name.
/// Any other format is refused by name.
[[nodiscard]] record load_record(const input_file& file, const read_options& options = {});

/// The same for a table that is no time series, so that every numeric column is a channel, and text
/// is kept.
[[nodiscard]] record load_table(const input_file& file, read_options options = {});

/// A table of shots or of test points. Unless the options say otherwise, a missing cell costs only
/// the one that needs it.
[[nodiscard]] record load_campaign(const input_file& file, read_options options = {});

/// As load_record, but a file with no time base may have empty cells, which become NaN. A job then
/// refuses only the columns that it uses. With `time_column = "none"`, words count as empty too.
[[nodiscard]] record load_with_gaps(const input_file& file, read_options options = {});

/// The format that a file's name ends in; any other name is an error.
[[nodiscard]] record_format record_format_of(const std::filesystem::path& path);

/// Writes a record to a binary stream. Only CSV, xlsx and HDF5 hold `comments`, such as a job's
/// provenance. WAV and HDF5 need a file.
void write_record(std::ostream& out, record_format format, const record& data,
                  const std::vector<std::string>& comments = {}, std::size_t threads = 0);

/// The same to a file, which is still to be committed.
void write_record(staged_file& file, record_format format, const record& data,
                  const std::vector<std::string>& comments = {}, std::size_t threads = 0);

/// Saves a record in the format that the name ends in. A failure leaves the file as it was.
void save_record(const std::filesystem::path& path, const record& data,
                 const std::vector<std::string>& comments = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/record_files.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
