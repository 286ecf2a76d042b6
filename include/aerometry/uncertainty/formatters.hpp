#pragma once
// std::format and {fmt} for measured values, where they exist. "{}" is to_string, and any other
// specification, such as "{:.3f}", applies to the value and to its U95.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>

#include <algorithm>
#include <string>
#include <string_view>
#include <version>

#ifdef __cpp_lib_format
#include <format>
#endif

namespace aerometry::detail {

/// `Number` is a library's formatter of doubles.
template <class Number>
class measured_formatter {
 public:
  template <class Context>
  constexpr auto parse(Context& context) {
    is_plain_ = context.begin() == context.end() || *context.begin() == '}';
    return number_.parse(context);
  }

  template <class T, class Context>
  auto format(const measured<T>& x, Context& context) const {
    const auto write = [&](std::string_view words) {
      return std::copy(words.begin(), words.end(), context.out());
    };
    if (is_plain_) {
      return write(to_string(x));
    }
    context.advance_to(number_.format(static_cast<double>(x.value()), context));
    context.advance_to(write(" ± "));
    return number_.format(x.expanded_uncertainty(), context);
  }

 private:
  Number number_;
  bool is_plain_ = true;
};

}  // namespace aerometry::detail

/// @cond
#ifdef __cpp_lib_format
template <class T>
struct std::formatter<aerometry::measured<T>>
    : aerometry::detail::measured_formatter<std::formatter<double>> {};
#endif
/// @endcond

#ifdef FMT_VERSION
#include <aerometry/uncertainty/fmt.hpp>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
