#pragma once
// The library's exceptions. Each holds a diagnostic, whose text is what().

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/diagnostic.hpp>

#include <memory>
#include <stdexcept>
#include <utility>

namespace aerometry {
namespace detail {

struct diagnostic_holder {
  std::shared_ptr<const diagnostic> held;  ///< shared, so that copying an exception cannot throw
};

template <class Standard>
struct error_with_diagnostic : Standard, diagnostic_holder {
  using Standard::Standard;
  explicit error_with_diagnostic(diagnostic cause)
      : Standard(cause.text()),
        diagnostic_holder{std::make_shared<const diagnostic>(std::move(cause))} {}
};

}  // namespace detail

/// An argument breaks a requirement. The message names the quantity, its value and the requirement.
struct input_error : detail::error_with_diagnostic<std::invalid_argument> {
  using error_with_diagnostic::error_with_diagnostic;
};

/// An equation has no value, or no derivative, at its inputs.
struct domain_error : detail::error_with_diagnostic<std::domain_error> {
  using error_with_diagnostic::error_with_diagnostic;
};

/// An iteration found no solution.
struct solve_error : detail::error_with_diagnostic<std::runtime_error> {
  using error_with_diagnostic::error_with_diagnostic;
};

/// A file cannot be read or written, or does not say what it must. The message names the file.
struct file_error : detail::error_with_diagnostic<std::runtime_error> {
  using error_with_diagnostic::error_with_diagnostic;
};

namespace detail {

/// Only what was said when it was thrown, so its code may be empty.
[[nodiscard]] inline diagnostic stated_cause(const std::exception& error) {
  const auto* holder = dynamic_cast<const diagnostic_holder*>(&error);
  return holder != nullptr && holder->held ? *holder->held : diagnostic{.words = error.what()};
}

}  // namespace detail

/// The data of any exception. One with no code of its own has that of its type: "input_error",
/// "domain_error", "solve_error", "file_error", or else "error".
[[nodiscard]] inline diagnostic diagnostic_of(const std::exception& error) {
  auto cause = detail::stated_cause(error);
  if (cause.code.empty()) {
    cause.code = dynamic_cast<const input_error*>(&error) != nullptr    ? "input_error"
                 : dynamic_cast<const domain_error*>(&error) != nullptr ? "domain_error"
                 : dynamic_cast<const solve_error*>(&error) != nullptr  ? "solve_error"
                 : dynamic_cast<const file_error*>(&error) != nullptr   ? "file_error"
                                                                        : "error";
  }
  return cause;
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
