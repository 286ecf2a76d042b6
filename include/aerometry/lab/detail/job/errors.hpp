#pragma once
// Errors that say where in a file their cause lies.

#include <aerometry/numeric/error.hpp>

#include <string>

namespace aerometry::lab::detail {

using namespace aerometry::detail;  // so that `detail::` means the same here as in the library

/// Runs `action`, and puts place() before the message of any of the library's errors.
template <class Place, class Action>
auto with_place(const Place& place, const Action& action) {
  try {
    return action();
  } catch (const input_error& error) {
    fail<file_error>(place(), ": ", error.what());
  } catch (const solve_error& error) {
    fail<file_error>(place(), ": ", error.what());
  } catch (const domain_error& error) {
    fail<file_error>(place(), ": ", error.what());
  }
}

template <class Action>
auto about_file(const std::string& name, const Action& action) {
  return with_place([&] { return name; }, action);
}

}  // namespace aerometry::lab::detail
