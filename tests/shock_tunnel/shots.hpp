#pragma once

#include "../support.hpp"

#include <aerometry/shock_tunnel.hpp>

inline am::measured_list labelled(const std::array<double, 5>& values) {
  am::measured_list inputs;
  for (const double value : values) {
    inputs.push_back(am::measure("input", value));
  }
  return inputs;
}

template <class T, class Values>
am::shot<T> shot_of(const Values& x, bool by_area = false) {
  return by_area ? am::shot<T>{x[0], x[1], x[2], x[3], {}, x[4]}
                 : am::shot<T>{x[0], x[1], x[2], x[3], x[4]};
}
