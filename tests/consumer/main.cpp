#ifdef WHOLE_LIBRARY
#include <aerometry/aerometry.hpp>
#endif
#include <aerometry/uncertainty/measured.hpp>

aerometry::measured<double> measured_elsewhere();

/// Inputs made in two translation units must be independent: 3 and 4 make 5.
int main() {
  const auto sum = aerometry::measure("here", 1.0, aerometry::bias(3)) + measured_elsewhere();
  return std::abs(sum.bias_limit() - 5) < 1e-12 ? 0 : 1;
}
