#pragma once
// The library's version.

#include <string_view>

namespace aerometry {

/// Major.minor.patch, as in the CMake package.
inline constexpr std::string_view version = "0.3.0";

}  // namespace aerometry
