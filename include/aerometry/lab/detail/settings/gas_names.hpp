#pragma once
// The gases as settings name them.

#include <aerometry/gas/gas_properties.hpp>

#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

/// The names of the gases in TOML, in the order of the enumeration, then their other names.
[[nodiscard]] std::vector<std::pair<std::string, gas>> gas_names();

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/gas_names.inl>
#endif
