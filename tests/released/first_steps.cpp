#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <iostream>

namespace am = aerometry;

int main() {
  const auto force = am::measure("F", 0.5, am::bias(0.02), am::precision(0.032));
  const auto density = am::measure("rho", 998.0, am::bias(am::percent(0.2)));
  const auto speed = am::measure("V", 5.0, am::bias(0.1), am::precision(0.18));
  const auto diameter = am::measure("D", 0.01, am::bias(1e-4), am::precision(5e-5));

  const auto drag = am::propagate(
      [](auto f, auto rho, auto v, auto d) { return 8 * f / (am::pi * rho * v * v * d * d); },
      force, density, speed, diameter);
  std::cout << "C_D = " << drag << "\n\n" << am::budget(drag);
}
