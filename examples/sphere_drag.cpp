// The drag coefficient of a sphere in water (Hwang 2019): budget, checks and planning.

#include <aerometry/coefficients.hpp>
#include <aerometry/uncertainty.hpp>

#include <iomanip>
#include <iostream>

namespace am = aerometry;
using namespace am::literals;

int main() {
  const auto force = am::measure("F", 0.5, am::bias(0.02), am::precision(0.032));
  const auto density = am::measure("rho", 998.0, am::bias(am::percent(0.2)));
  const auto speed = am::measure("V", 5.0, am::bias(0.1), am::precision(0.18));
  const auto diameter = am::measure("D", 10_mm, am::bias(0.1_mm), am::precision(0.05_mm));
  const auto equation = [](auto f, auto rho, auto v, auto d) {
    return am::drag_coefficient(f, rho, v, am::circle_area(d));
  };

  const auto drag = am::propagate(equation, force, density, speed, diameter);
  std::cout << std::fixed << std::setprecision(1) << "C_D = " << drag << ", B "
            << 100 * drag.bias_limit() / drag.value() << " %, P "
            << 100 * drag.precision_limit() / drag.value() << " %\n\n"
            << am::budget(drag) << '\n';
  std::cout << "Monte Carlo: " << am::monte_carlo(equation, force, density, speed, diameter)
            << '\n';
  std::cout << am::required_uncertainty(drag, speed, 0.045).explanation << '\n';
  std::cout << am::required_uncertainty(drag, diameter, 0.045).explanation << '\n';
}
