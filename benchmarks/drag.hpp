#pragma once

#include <numbers>

inline constexpr auto sphere_drag = [](const auto& force, const auto& density, const auto& speed,
                                       const auto& diameter) {
  return 8.0 * force / (std::numbers::pi * density * speed * speed * diameter * diameter);
};
