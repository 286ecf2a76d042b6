#pragma once

#include <aerometry/numeric/error.hpp>

#include <cerrno>
#include <filesystem>
#include <fstream>

namespace aerometry::detail {

[[nodiscard]] inline std::ifstream open_input(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    fail<file_error>(file_place(path.string()), ": cannot be read: it is a directory");
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) {
    fail<file_error>(file_place(path.string()),
                     ": cannot be read: ", std::generic_category().message(errno));
  }
  return in;
}

/// The first bytes of a regular file. A pipe gives none, as it would lose them.
[[nodiscard]] inline std::string head_of(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_other(path, ignored)) {
    return {};
  }
  std::string head(2000, '\0');
  head.resize(static_cast<std::size_t>(
      open_input(path).read(head.data(), static_cast<std::streamsize>(head.size())).gcount()));
  return head;
}

}  // namespace aerometry::detail
