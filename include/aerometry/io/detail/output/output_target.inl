#pragma once

#include <aerometry/io/detail/output/output_buffer.hpp>
#include <aerometry/io/detail/output/output_target.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <charconv>
#include <cstdint>
#include <fstream>
#include <ostream>

namespace aerometry::detail {

AEROMETRY_INLINE output_target::output_target(const std::filesystem::path& name) : file(name) {
  namespace fs = std::filesystem;
  constexpr int most_links = 40;  // as in Linux
  std::error_code error;
  for (int links = 0; !(descriptor = descriptor_named(file)) && fs::is_symlink(file, error);
       ++links) {
    if (links == most_links) {
      fail_to_write(name, "its links form a loop");
    }
    file = file.parent_path() / fs::read_symlink(file);
  }
  // Replacing the file that standard output goes to would lose whatever is printed.
  if (!descriptor && fs::is_regular_file(file, error) && fs::equivalent(file, "/dev/fd/1", error)) {
    descriptor = 1;
  }
}

AEROMETRY_INLINE std::optional<int> output_target::descriptor_named(
    const std::filesystem::path& path) {
  const auto name = path.filename().string();
  int number = 0;
  const auto parsed = std::from_chars(name.data(), name.data() + name.size(), number);
  std::error_code error;
  return parsed.ec == std::errc() && parsed.ptr == name.data() + name.size() &&
                 std::filesystem::equivalent(path.parent_path(), "/dev/fd", error)
             ? std::optional(number)
             : std::nullopt;
}

AEROMETRY_INLINE bool copy_owner([[maybe_unused]] const std::filesystem::path& original,
                                 [[maybe_unused]] const std::filesystem::path& draft) {
#if __has_include(<unistd.h>) && !defined(_WIN32)
  struct stat wanted {};
  struct stat found {};
  return ::stat(original.c_str(), &wanted) == 0 && ::stat(draft.c_str(), &found) == 0 &&
         ((wanted.st_uid == found.st_uid && wanted.st_gid == found.st_gid) ||
          ::chown(draft.c_str(), wanted.st_uid, wanted.st_gid) == 0);
#else
  return true;
#endif
}

AEROMETRY_INLINE void overwrite(const std::filesystem::path& file,
                                const std::filesystem::path& draft) {
  namespace fs = std::filesystem;
  const auto old_size = fs::file_size(file);
  const auto size = fs::file_size(draft);
  const auto copy = [&](std::string_view mode, std::uintmax_t from) {
    std::ifstream in(draft, std::ios::binary);
    output_buffer buffer;
    std::ostream out(&buffer);
    const bool copied =
        buffer.open(file, mode) &&
        (from >= size || (out << in.seekg(static_cast<std::streamoff>(from)).rdbuf()));
    if (!buffer.close() || !copied) {
      std::error_code ignored;
      fs::resize_file(file, old_size, ignored);
      fail_to_write(file, buffer.cause());
    }
  };
  copy("ab", old_size);
  copy("r+b", 0);
  fs::resize_file(file, size);
}

}  // namespace aerometry::detail
