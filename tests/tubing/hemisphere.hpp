#pragma once

#include "../support.hpp"

#include <aerometry/tubing/transfer_function.hpp>

/// The line of McCarthy and Jones 2019, Table 6, with every uncertainty times `scale`.
inline am::measured_line hemisphere_line(double scale = 1) {
  const auto input = [scale](const char* label, double value, double bias, double precision) {
    return am::measure(label, value, am::bias(scale * bias), am::precision(scale * precision));
  };
  return {.ambient = {input("p", 101325, 15, 5.31), input("T", 288.15, 0.88, 0.0231)},
          .tubes = {{input("L1", 20_mm, 0.02_mm, 0.0256_mm), input("R1", 0.3_mm, 0.0254_mm, 0)},
                    {input("L2", 400_mm, 0.3_mm, 2_mm), input("R2", 0.43_mm, 0.1_mm, 0)},
                    {input("L3", 60_mm, 0.02_mm, 0), input("R3", 0.25_mm, 0.0254_mm, 0), {3_mm3}}}};
}
