#ifdef WHOLE_LIBRARY
#include <aerometry/aerometry.hpp>
#endif
#include <aerometry/uncertainty/measured.hpp>

aerometry::measured<double> measured_elsewhere() {
  return aerometry::measure("there", 1.0, aerometry::bias(4));
}
