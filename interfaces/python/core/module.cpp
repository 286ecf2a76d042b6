// aerometry._core: the library as it is, for the package to dress in NumPy's manners.

#include "../../cli/memory_run.hpp"
#include "common.hpp"

#include <aerometry/version.hpp>

namespace python {
namespace {

template <class Error>
void raise_as(const char* name, const std::exception_ptr& thrown) {
  try {
    std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const nb::object type = nb::module_::import_("aerometry._diagnostics").attr(name);
    PyErr_SetObject(type.ptr(), type(cli::cause_of(error, as_keyword)).ptr());
  }
}

template <class Error>
void translate(const char* name) {
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* payload) {
        raise_as<Error>(static_cast<const char*>(payload), thrown);
      },
      const_cast<char*>(name));
}

}  // namespace

std::optional<std::string> as_keyword(const am::option_hint& option) {
  auto name = cli::flag_of(option).value_or("");
  if (!name.starts_with("--")) {
    return std::nullopt;
  }
  std::ranges::replace(name, '-', '_');
  return name.substr(2) + (option.value.empty() ? "=" : "='" + option.value + "'");
}

void bind_diagnostics(nb::module_& core) {
  using am::diagnostic;
  using state = std::tuple<std::string, std::string, std::string, std::string, std::size_t,
                           std::string, std::vector<std::string>>;
  nb::class_<diagnostic>(
      core, "Diagnostic",
      "A warning or an error as data. Act on its code, since the words may change.")
      .def_ro("code", &diagnostic::code, "The kind, such as 'drift'.")
      .def_prop_ro(
          "text", [](const diagnostic& d) { return as_text(d.text()); }, "The whole message.")
      .def_ro("subject", &diagnostic::subject,
              "The quantity, column, tap or tube that it is about.")
      .def_prop_ro(
          "file", [](const diagnostic& d) { return as_text(d.place.file); },
          "Where its cause lies, or ''.")
      .def_prop_ro(
          "line", [](const diagnostic& d) { return d.place.line; }, "From 1, or 0.")
      .def_prop_ro(
          "key", [](const diagnostic& d) { return d.place.key; },
          "Of a setting, such as 'tube[2].radius'.")
      .def_prop_ro(
          "items", [](const diagnostic& d) { return d.place.items; },
          "The shots, points or channels that it strikes.")
      .def("__str__", [](const diagnostic& d) { return as_text(d.text()); })
      .def("__repr__",
           [](const diagnostic& d) { return as_text("<" + d.code + ": " + d.text() + ">"); })
      .def("__getstate__",
           [](const diagnostic& d) {
             return state(d.code, d.subject, d.text(), d.place.file, d.place.line, d.place.key,
                          d.place.items);
           })
      .def("__setstate__", [](diagnostic& d, const state& saved) {
        const auto& [code, subject, words, file, line, key, items] = saved;
        new (&d) diagnostic{
            .code = code, .place = {file, line, key, items}, .subject = subject, .words = words};
      });
  translate<am::input_error>("InputError");
  translate<am::domain_error>("DomainError");
  translate<am::solve_error>("SolveError");
  translate<am::file_error>("FileError");
}

}  // namespace python

NB_MODULE(_core, core) {         // NOLINT(performance-unnecessary-value-param)
  nb::set_leak_warnings(false);  // other packages keep our objects until the interpreter is gone
  core.attr("version") = std::string(am::version);
  python::bind_diagnostics(core);
  python::bind_quantities(core);
  python::bind_arrays(core);
  python::bind_inputs(core);
  python::bind_equations(core);
  python::bind_callbacks(core);
  python::bind_tubing(core);
  python::bind_jobs(core);
}
