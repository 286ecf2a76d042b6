// Measured, whose arithmetic stays in C++ for its speed, and what is asked of one quantity.

#include "common.hpp"

#include <aerometry/io/budget_chart.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/uncertainty/budget.hpp>
#include <aerometry/uncertainty/coverage.hpp>
#include <aerometry/uncertainty/student_limit.hpp>

namespace python {
namespace {

[[nodiscard]] nb::object in_numpy(const char* name) {
  return nb::module_::import_("aerometry._dispatch").attr(name);
}

/// An operator between two numbers. Anything else is left to the ufunc of this name.
template <bool Reflected, class Operation>
void add_operator(nb::class_<measured>& type, const char* name, const char* ufunc,
                  Operation operation) {
  const auto method = [ufunc, operation](nb::pointer_and_handle<measured> self,
                                         nb::handle other) -> nb::object {
    const auto with = [&](const measured& operand) {
      return nb::cast(Reflected ? operation(operand, *self.p) : operation(*self.p, operand));
    };
    if (PyFloat_Check(other.ptr()) || PyLong_Check(other.ptr())) {
      return with(nb::cast<double>(other));
    }
    if (nb::isinstance<measured>(other)) {
      return with(*nb::inst_ptr<measured>(other));
    }
    return Reflected ? in_numpy("operate")(ufunc, other, self.h)
                     : in_numpy("operate")(ufunc, self.h, other);
  };
  const bool compares = std::same_as<decltype(operation(measured(), measured())), bool>;
  const auto signature = std::string("def ") + name +
                         (compares ? "(self, other: object, /) -> typing.Any"
                                   : "(self, other: typing.Any, /) -> typing.Any");
  type.def(name, method, nb::arg().none(), nb::sig(signature.c_str()));
}

template <class Operation>
void add_arithmetic(nb::class_<measured>& type, const std::string& name, const char* ufunc,
                    Operation operation) {
  add_operator<false>(type, ("__" + name + "__").c_str(), ufunc, operation);
  add_operator<true>(type, ("__r" + name + "__").c_str(), ufunc, operation);
}

void bind_operators(nb::class_<measured>& type) {
  add_arithmetic(type, "add", "add", std::plus<>());
  add_arithmetic(type, "sub", "subtract", std::minus<>());
  add_arithmetic(type, "mul", "multiply", std::multiplies<>());
  add_arithmetic(type, "truediv", "divide", std::divides<>());
  add_arithmetic(type, "pow", "power",
                 [](const measured& a, const measured& b) { return pow(a, b); });
  const auto compare = [&](const char* name, const char* ufunc, auto comparison) {
    add_operator<false>(type, name, ufunc, [=](const measured& a, const measured& b) {
      return comparison(a.value(), b.value());
    });
  };
  compare("__eq__", "equal", std::equal_to());
  compare("__ne__", "not_equal", std::not_equal_to());
  compare("__lt__", "less", std::less());
  compare("__le__", "less_equal", std::less_equal());
  compare("__gt__", "greater", std::greater());
  compare("__ge__", "greater_equal", std::greater_equal());
  type.def("__neg__", [](const measured& x) { return -x; })
      .def("__pos__", [](const measured& x) { return x; })
      .def("__abs__", [](const measured& x) { return abs(x); })
      .def("__bool__", [](const measured& x) { return x.value() != 0; })
      .def("__hash__", [](const measured& x) { return nb::hash(nb::float_(x.value())); });
  type.def("__mod__",
           [](nb::handle x, nb::handle y) { return in_numpy("operate")("remainder", x, y); })
      .def(
          "__format__",
          [](nb::handle x, const nb::str& spec) { return nb::str(in_numpy("formatted")(x, spec)); })
      .def("__float__", [](const measured& /*x*/) -> double {
        throw nb::type_error(
            "a float would lose the uncertainty. Use NumPy's functions, take .value, "
            "or wrap the function in aerometry.black_box");
      });
  for (const auto* name : {"array_ufunc", "array_function"}) {
    type.def(("__" + std::string(name) + "__").c_str(),
             [name](nb::handle /*self*/, const nb::args& rest, const nb::kwargs& named) {
               return in_numpy(name)(*rest, **named);
             });
  }
  type.attr("__pandas_priority__") = 5000;  // above a DataFrame's
}

void bind_budget(nb::module_& core) {
  using am::budget_row;
  using am::uncertainty_budget;
  nb::class_<budget_row>(core, "BudgetRow",
                         "One input's part in the uncertainty of a result. Limits are at 95 %.")
      .def_ro("label", &budget_row::label)
      .def_ro("value", &budget_row::value)
      .def_ro("u95", &budget_row::expanded_uncertainty, "The input's own.")
      .def_ro("sensitivity", &budget_row::sensitivity)
      .def_ro("relative_sensitivity", &budget_row::relative_sensitivity)
      .def_ro("bias", &budget_row::bias)
      .def_ro("precision", &budget_row::precision)
      .def_ro("contribution", &budget_row::contribution)
      .def_ro("share", &budget_row::share, "Of the result's variance, as a fraction.");
  nb::class_<uncertainty_budget>(
      core, "Budget", "A result's uncertainty, input by input. Print it, or show it in Jupyter.")
      .def_ro("result", &uncertainty_budget::result)
      .def_ro("rows", &uncertainty_budget::rows, "The largest contribution first.")
      .def_ro("correlation_share", &uncertainty_budget::correlation_share,
              "Of the variance; negative if shared errors cancel.")
      .def_prop_ro(
          "table",
          [](const uncertainty_budget& account) {
            return to_columns(am::streamed_table(am::to_table(account, 17)));
          },
          "Its columns with every digit, for pandas.DataFrame.")
      .def("__repr__", printed<uncertainty_budget>)
      .def("_repr_html_", [](const uncertainty_budget& account) {
        std::ostringstream out;
        out << am::budget_chart(am::summary_of(account.result), account);
        am::write_html(out, am::to_table(account));
        return out.str();
      });
  core.def("budget", am::budget, "result"_a,
           "The budget over every labelled input behind the result.");
}

}  // namespace

void bind_quantities(nb::module_& core) {
  nb::class_<measured> type(
      core, "Measured",
      "A value with its uncertainty, from `measure` or computed from other such values.\n\n"
      "It is immutable. Comparisons and hashes see the value alone.");
  type.def(nb::init<double>(), "value"_a, "An exact number.")
      .def_prop_ro("value", &measured::value, "The best estimate.")
      .def_prop_ro("u", &measured::standard_uncertainty, "The combined standard uncertainty.")
      .def_prop_ro(
          "u95", [](const measured& x) { return x.expanded_uncertainty(); },
          "The expanded uncertainty, at K = 2.")
      .def_prop_ro("bias", &measured::bias_limit, "B, the 95 % limit of the systematic error.")
      .def_prop_ro("precision", &measured::precision_limit,
                   "P, the 95 % limit of the random error.")
      .def_prop_ro("dof", &measured::dof,
                   "Effective degrees of freedom, by Welch and Satterthwaite.")
      .def_prop_ro(
          "warnings", [](const measured& x) { return am::warnings_of(x).diagnostics(); },
          "Those of it and of all behind it.")
      .def(
          "expanded",
          [](const measured& x, double probability) {
            return x.expanded_uncertainty(am::confidence(probability));
          },
          "probability"_a = 0.95,
          "The expanded uncertainty by Student's t at its degrees of freedom.")
      .def("__repr__", [](const measured& x) { return am::summary_of(x); })
      .def("__copy__", [](const measured& x) { return x; })
      .def("__deepcopy__", [](const measured& x, nb::handle /*memo*/) { return x; })
      .def("__reduce__", pickled_by<measured>("unpack_quantity"));
  bind_operators(type);
  bind_budget(core);
  core.def("unpack_quantity",
           [](const nb::bytes& bytes) { return am::lab::unpack_quantity(view_of(bytes)); });
  core.def("to_text",
           [](const measured& x, int digits) { return am::to_string(x, {.digits = digits}); });
  core.def("as_input", am::as_input, "label"_a, "result"_a,
           "The result as one row of later budgets. It keeps its errors and correlations.");
  core.def("sensitivity", [](const measured& result, const measured& input) {
    return am::sensitivity(result, input);
  });
  core.def("correlation", am::correlation, "a"_a, "b"_a,
           "The correlation coefficient; 0 if either is exact.");
  core.def("covariance", am::covariance, "a"_a, "b"_a, "That of the errors that both depend on.");
}

}  // namespace python
