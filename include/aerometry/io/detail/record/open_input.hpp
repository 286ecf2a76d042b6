#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string>

namespace aerometry::detail {

[[nodiscard]] std::ifstream open_input(const std::filesystem::path& path);

/// The first bytes of a regular file. A pipe gives none, as it would lose them.
[[nodiscard]] std::string head_of(const std::filesystem::path& path);

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/open_input.inl>
#endif
