#pragma once
// Records to and from files.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/npy.hpp>
#include <aerometry/io/read_text.hpp>
#include <aerometry/io/write_table.hpp>

#include <filesystem>
#include <ostream>

namespace aerometry {

/// Reads an .npy file, or delimited text under any other name.
[[nodiscard]] record read_record(const std::filesystem::path& path,
                                 const read_options& options = {});

/// Writes a record as CSV that read_record reads back, with a column `time_s` if it has a rate.
/// The digits are made on so many threads; 0 is one per core.
void write_csv(std::ostream& out, const record& data, std::vector<std::string> comments = {},
               std::size_t threads = 0);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/record_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
