// Two transducers calibrated against one standard (McCarthy and Jones 2019, Eq. 15). The pressures
// and the standard's limit are theirs; the other errors are made up for the example.

#include <aerometry/coefficients.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <iostream>

namespace am = aerometry;

int main() {
  const auto standard = am::bias(3.0 + am::percent(0.004));
  const auto q = am::measure("q", 2000.0, am::bias(2.0));
  const auto coefficient = [&](const am::error_source& calibration) {
    return am::pressure_coefficient(am::measure("p", 95000.0, calibration, am::bias(2.0)),
                                    am::measure("p_inf", 97000.0, calibration, am::bias(2.0)), q);
  };
  const auto together = coefficient(am::shared("working standard", standard));
  std::cout << "Two standards: C_p = " << coefficient(standard) << '\n'
            << "One standard:  C_p = " << together << "\n\n"
            << am::budget(together);
}
