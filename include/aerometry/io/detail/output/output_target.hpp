#pragma once
// What a name to be written stands for: a file behind links, or a descriptor that is already open.

#include <aerometry/numeric/error.hpp>

#if __has_include(<unistd.h>)
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <optional>
#include <streambuf>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

namespace aerometry::detail {

[[noreturn]] inline void fail_to_write(const std::filesystem::path& path, std::string_view cause) {
  fail<file_error>(file_place(path.string()), ": cannot be written: ", cause);
}

struct output_target {
  std::filesystem::path file;       ///< at the end of any links; it need not exist
  std::optional<int> descriptor{};  ///< for /dev/stdout and the like

  explicit output_target(const std::filesystem::path& name);

 private:
  [[nodiscard]] static std::optional<int> descriptor_named(const std::filesystem::path& path);
};

/// Gives `draft` the owner and group of `original`. Returns whether it has them.
bool copy_owner(const std::filesystem::path& original, const std::filesystem::path& draft);

/// Copies the draft into the file itself. The end goes first, so that a full disk shows before any
/// of the old content is lost.
void overwrite(const std::filesystem::path& file, const std::filesystem::path& draft);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/output/output_target.inl>
#endif
