#pragma once
// Rigs to and from TOML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/lab/rig.hpp>
#include <aerometry/lab/settings_file.hpp>

#include <filesystem>
#include <ostream>
#include <string>

namespace aerometry::lab {
namespace detail {

[[nodiscard]] rig read_rig(const setting& root, const quantity_reader& read);

}  // namespace detail

/// The rig that settings describe. Each call makes new inputs, so read a rig once to keep its
/// results correlated.
[[nodiscard]] rig read_rig(const setting& root);

/// The rig in a file, whether written by hand or by save_rig.
[[nodiscard]] inline rig load_rig(const input_file& file) { return read_rig(load_settings(file)); }

/// Writes a rig as TOML, with the errors and warnings of its inputs. Read again, a rig's only line
/// serves every channel. Several must share one ambient state.
void write_rig(std::ostream& out, const rig& setup, const std::string& comment = "");

/// The same to a file, which a failure leaves as it was.
void save_rig(const std::filesystem::path& path, const rig& setup, const std::string& comment = "");

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/rig_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
