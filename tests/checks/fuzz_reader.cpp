// For libFuzzer: any bytes are read as a finite record, or refused with a file_error.

#include <aerometry/io/npy.hpp>
#include <aerometry/io/read_text.hpp>

#include <cstdint>
#include <cstdlib>
#include <sstream>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string bytes(data, data + size);
  std::istringstream in(bytes);
  aerometry::read_options options;
  options.missing = static_cast<aerometry::missing_cells>(size % 3);
  try {
    const auto record = bytes.starts_with("\x93N") ? aerometry::read_npy(in, "fuzz", options)
                                                   : aerometry::read_text(in, "fuzz", options);
    const auto finite = [](double x) { return std::isfinite(x); };
    if (!std::all_of(record.samples.begin(), record.samples.end(), finite) ||
        !std::isnormal(record.rate.value_or(1))) {
      std::abort();
    }
  } catch (const aerometry::file_error&) {
    return 0;
  }
  return 0;
}
