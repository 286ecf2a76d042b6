#pragma once

#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/error.hpp>

namespace aerometry::detail {

AEROMETRY_INLINE std::ifstream open_input(const std::filesystem::path& path) {
  std::error_code ignored;
  if (std::filesystem::is_directory(path, ignored)) {
    fail<file_error>(file_place(path.string()), coded("unreadable"),
                     ": cannot be read: it is a directory");
  }
  std::ifstream in(path, std::ios::binary);
  if (!in) {
    fail<file_error>(file_place(path.string()), coded("unreadable"),
                     ": cannot be read: ", std::generic_category().message(errno));
  }
  return in;
}

AEROMETRY_INLINE std::string head_of(const std::filesystem::path& path) {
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
