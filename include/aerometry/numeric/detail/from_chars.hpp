#pragma once
// std::from_chars for a double. libc++ has it only from version 20; before that, fast_float serves.

#include <charconv>

#if defined(_LIBCPP_VERSION) && __has_include(<fast_float/fast_float.h>)
#include <fast_float/fast_float.h>
#define AEROMETRY_CHARCONV fast_float
#elif defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 200000
#error "With libc++ before 20, aerometry needs the headers of fast_float (libfast-float-dev)."
#else
#define AEROMETRY_CHARCONV std
#endif

namespace aerometry::detail {

inline std::from_chars_result double_from_chars(const char* first, const char* last,
                                                double& value) {
  const auto [end, error] = AEROMETRY_CHARCONV::from_chars(first, last, value);
  return {end, error};
}

}  // namespace aerometry::detail

#undef AEROMETRY_CHARCONV
