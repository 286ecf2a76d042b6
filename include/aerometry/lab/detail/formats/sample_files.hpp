#pragma once
// Writes a record in the formats whose libraries open the file themselves.

#include <aerometry/io/record.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// A WAV file holds a whole number of samples a second, and up to 1024 channels.
void require_fit_for_wav(const record& data);

/// As doubles, so that nothing is lost or scaled. Beyond 4 GiB it is RF64.
void write_wav(const std::filesystem::path& path, const record& data);

/// A dataset for each channel with its `units`, and the attributes `rate_hz` and `start_time_s`.
void write_hdf5(const std::filesystem::path& path, const record& data,
                const std::vector<std::string>& comments);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/formats/sample_files.inl>
#endif
