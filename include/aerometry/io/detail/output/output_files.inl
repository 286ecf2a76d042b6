#pragma once
// The bodies of io/output_files.hpp.

#include <aerometry/io/output_files.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE void output_files::protect(const std::filesystem::path& input) {
  std::error_code error;
  if (std::filesystem::is_regular_file(input, error)) {
    taken_.push_back(std::filesystem::canonical(input));
  }
}

AEROMETRY_INLINE staged_file& output_files::add(const std::filesystem::path& path) {
  std::error_code error;
  const auto place = std::filesystem::weakly_canonical(std::filesystem::absolute(path), error);
  const auto is_same = [&](const std::filesystem::path& other) {
    return other == place || std::filesystem::equivalent(other, place, error);
  };
  if (!std::filesystem::is_character_file(place, error) &&
      std::any_of(taken_.begin(), taken_.end(), is_same)) {
    detail::fail<file_error>(detail::file_place(path.string()),
                             ": it is already an input or another output; choose another name");
  }
  taken_.push_back(place);
  return files_.emplace_back(path);
}

AEROMETRY_INLINE bool output_files::use_standard_output() const {
  return std::any_of(files_.begin(), files_.end(),
                     [](const staged_file& each) { return each.is_standard_output(); });
}

AEROMETRY_INLINE void output_files::close() {
  for (auto& file : files_) {
    file.close();
  }
}

AEROMETRY_INLINE void output_files::commit() {
  close();
  for (auto& file : files_) {
    file.commit();
  }
}

}  // namespace aerometry
