#pragma once
// Several files that are written all or not at all.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/staged_file.hpp>

#include <algorithm>
#include <filesystem>
#include <list>
#include <vector>

namespace aerometry {

/// The outputs of one run. None replaces its target before `commit`, and none may replace an input
/// or another output.
class output_files {
 public:
  /// Refuses any later output that would replace this file.
  void protect(const std::filesystem::path& input) {
    std::error_code error;
    if (std::filesystem::is_regular_file(input, error)) {
      taken_.push_back(std::filesystem::canonical(input));
    }
  }

  /// One more file, which lives as long as this object.
  [[nodiscard]] staged_file& add(const std::filesystem::path& path) {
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

  /// Whether one of the files is standard output.
  [[nodiscard]] bool use_standard_output() const {
    return std::any_of(files_.begin(), files_.end(),
                       [](const staged_file& each) { return each.is_standard_output(); });
  }

  /// Finishes writing, and throws if any file failed.
  void close() {
    for (auto& file : files_) {
      file.close();
    }
  }

  /// Puts every file in its place, once all are known to be whole.
  void commit() {
    close();
    for (auto& file : files_) {
      file.commit();
    }
  }

 private:
  std::vector<std::filesystem::path> taken_;
  std::list<staged_file> files_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
