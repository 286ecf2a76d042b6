#pragma once
// Reads settings from TOML, through toml++. Text may be in any encoding that a record may be in.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/setting.hpp>

#include <filesystem>
#include <string>
#include <string_view>

namespace aerometry::lab {

/// The largest settings file or text [bytes].
inline constexpr std::size_t max_settings_size = 4U << 20U;
/// How deep values, and the parts of a dotted key, may be nested.
inline constexpr std::size_t max_settings_depth = 16;
/// The newest format of settings, which saved rigs and transducers state in their key `version`. A
/// file without the key is of version 1.
inline constexpr int settings_version = 3;

/// Reads a TOML file. The files that it names are taken from its folder.
[[nodiscard]] setting load_settings(const input_file& file);

/// Reads TOML text. Messages call it `name`, and the files that it names are taken from `folder`.
[[nodiscard]] setting parse_settings(std::string_view toml, std::string name = "settings",
                                     std::filesystem::path folder = {});

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/settings_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
