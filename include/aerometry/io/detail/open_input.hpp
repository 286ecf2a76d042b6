#pragma once

#include <aerometry/numeric/error.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace aerometry::detail {

[[nodiscard]] inline std::ifstream open_input(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    fail<file_error>(path.string(), ": cannot be read: it is a directory");
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) {
    fail<file_error>(path.string(), ": cannot be read: ", std::generic_category().message(errno));
  }
  return in;
}

}  // namespace aerometry::detail
