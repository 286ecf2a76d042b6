#pragma once
// Several files that are written all or not at all.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/staged_file.hpp>

#include <filesystem>
#include <list>
#include <vector>

namespace aerometry {

/// The outputs of one run. None replaces its target before `commit`, and none may replace an input
/// or another output.
class output_files {
 public:
  /// Refuses any later output that would replace this file.
  void protect(const std::filesystem::path& input);

  /// One more file, which lives as long as this object.
  [[nodiscard]] staged_file& add(const std::filesystem::path& path);

  /// Whether one of the files is standard output.
  [[nodiscard]] bool use_standard_output() const;

  /// Finishes writing, and throws if any file failed.
  void close();

  /// Puts every file in its place, once all are known to be whole.
  void commit();

 private:
  std::vector<std::filesystem::path> taken_;
  std::list<staged_file> files_;
};

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/output_files.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
