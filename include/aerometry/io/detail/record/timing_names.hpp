#pragma once
// The names under which files give their sample rate or step.

#include <aerometry/io/detail/text/number_text.hpp>

#include <string>
#include <string_view>

namespace aerometry::detail {

/// A setting's name in lower case, with no spaces, hyphens or underscores.
[[nodiscard]] inline std::string setting_key(std::string_view name) {
  return replaced(replaced(folded(name), "_", ""), "-", "");
}

[[nodiscard]] bool contains_any(std::string_view text,
                                std::initializer_list<std::string_view> parts);

/// How surely a key gives the timing: 0 not at all, and then up to 4.
struct timing_key {
  int certainty = 0;
  bool is_step = false;

  explicit timing_key(std::string_view key);
};

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/io/detail/record/timing_names.inl>
#endif
