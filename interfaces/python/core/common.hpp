#pragma once
// What the parts of the Python core share: conversions, and the way to run a long call.

#include <aerometry/io/streamed_table.hpp>
#include <aerometry/lab/packed.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/measured_numbers.hpp>

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/array.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/variant.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <memory>
#include <span>
#include <sstream>
#include <string>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

namespace am = aerometry;
namespace nb = nanobind;

namespace python {

using namespace nb::literals;
using measured = am::measured<double>;
using bounds = std::pair<double, double>;

/// NumPy's own memory, if it is contiguous float64.
using borrowed = nb::ndarray<const double, nb::c_contig, nb::device::cpu>;
using buffer = nb::ndarray<double, nb::c_contig, nb::device::cpu>;
using numpy_array = nb::ndarray<nb::numpy, double, nb::ndim<1>>;

void bind_diagnostics(nb::module_& core);
void bind_quantities(nb::module_& core);
void bind_inputs(nb::module_& core);
void bind_arrays(nb::module_& core);
void bind_equations(nb::module_& core);
void bind_callbacks(nb::module_& core);
void bind_tubing(nb::module_& core);
void bind_jobs(nb::module_& core);

template <class Array>
[[nodiscard]] auto span_of(const Array& array) {
  return std::span(array.data(), array.size());
}

/// A NumPy array that owns the container.
template <class Container>
[[nodiscard]] numpy_array to_numpy(Container numbers) {
  auto held = std::make_unique<Container>(std::move(numbers));
  const nb::capsule owner(held.get(),
                          [](void* unused) noexcept { delete static_cast<Container*>(unused); });
  auto* const kept = held.release();
  return {kept->data(), {kept->size()}, owner};
}

/// A file's name or content, which messages quote, need not be UTF-8.
[[nodiscard]] inline nb::str as_text(const std::string& bytes) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

/// NumPy arrays by their headings, with NaN for an empty cell. One with any text holds objects.
[[nodiscard]] nb::dict to_columns(const am::streamed_table& data);

template <class Printable>
[[nodiscard]] std::string printed(const Printable& content) {
  std::ostringstream out;
  out << content;
  return std::move(out).str();
}

[[nodiscard]] inline bounds to_bounds(am::interval range) { return {range.low, range.high}; }
[[nodiscard]] inline am::interval to_interval(bounds range) { return {range.first, range.second}; }

/// The choice with this name; an error lists them.
template <class Value>
[[nodiscard]] Value chosen(const std::string& name,
                           const std::vector<std::pair<std::string, Value>>& choices) {
  std::string names;
  for (const auto& [known, value] : choices) {
    if (known == name) {
      return value;
    }
    names += (names.empty() ? "" : ", ") + known;
  }
  throw am::input_error("'" + name + "' is not one of: " + names);
}

/// An option as a keyword argument: missing='drop'.
[[nodiscard]] std::optional<std::string> as_keyword(const am::option_hint& option);

/// For a call that has released the GIL: throws once Ctrl-C was pressed. Only the calling thread
/// can see that, and it asks seldom, since it must wait for the GIL.
[[nodiscard]] inline am::progress_callback interruptible() {
  using clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds pause(50);
  return [pause, caller = std::this_thread::get_id(),
          next = std::make_shared<clock::time_point>(clock::now() + pause)](double /*done*/) {
    if (std::this_thread::get_id() == caller && clock::now() > *next) {
      const nb::gil_scoped_acquire held;
      if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
      }
      *next = clock::now() + pause;
    }
  };
}

/// The __reduce__ of a class, by lab::pack and the core's function of this name.
template <class Packed>
[[nodiscard]] auto pickled_by(const char* unpack) {
  return [unpack](const Packed& content) {
    const auto bytes = am::lab::pack(content);
    return nb::make_tuple(nb::module_::import_("aerometry._core").attr(unpack),
                          nb::make_tuple(nb::bytes(bytes.data(), bytes.size())));
  };
}

[[nodiscard]] inline std::string_view view_of(const nb::bytes& bytes) {
  return {bytes.c_str(), bytes.size()};
}

}  // namespace python
