// An instrument's driver in a shared library, as MATLAB, LabVIEW and Python load one.

#include <aerometry/uncertainty/rows.hpp>

namespace am = aerometry;

extern "C" [[gnu::visibility("default")]] void read_gauge(double limit,
                                                          am::measured<double>* reading,
                                                          am::measured_array* log) {
  *reading = am::measure("p", 100.0, am::bias(limit));
  *log = am::measure_rows("log", {1.0, 2.0}, am::bias(limit));
}
