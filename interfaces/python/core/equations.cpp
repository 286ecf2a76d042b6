// The library's elementary functions and its equations of one result, each on numbers and on
// arrays.

#include "common.hpp"

#include <aerometry/coefficients/aerodynamic.hpp>
#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/shock_tube/relations.hpp>
#include <aerometry/uncertainty/rows.hpp>
#include <aerometry/velocity/velocity_log.hpp>
#include <aerometry/wind_tunnel/flow.hpp>

namespace python {
namespace {

using operand = std::variant<am::measured_array, measured>;

/// One generic equation, compiled for each kind of argument.
struct equation {
  std::size_t arity = 0;
  std::function<measured(const am::measured_list&)> of_numbers;
  std::function<am::measured_array(const std::vector<am::per_row>&)> of_rows;
  std::function<double(const std::vector<double>&)> of_plain;
};

template <std::size_t Arity, class Generic>
[[nodiscard]] equation compiled(Generic generic) {
  const auto of_list = [=](const auto& x) {
    return am::detail::taking_sequence<Arity>(generic)(x);
  };
  const auto by_rows = [=](const auto&... x) { return am::propagate_rows(generic, x...); };
  return {Arity, of_list,
          [=](const auto& x) { return am::detail::taking_sequence<Arity>(by_rows)(x); }, of_list};
}

using equation_table = std::map<std::string, equation>;

/// Under the names of NumPy's and SciPy's ufuncs.
[[nodiscard]] equation_table ufuncs() {
  using namespace am;  // for the functions of plain numbers
#define OF_ONE(name, result)                                 \
  {                                                          \
    #name, compiled<1>([](const auto& x) { return result; }) \
  }
#define OF_TWO(name, result)                                                \
  {                                                                         \
    #name, compiled<2>([](const auto& x, const auto& y) { return result; }) \
  }
  return {OF_TWO(add, x + y),
          OF_TWO(subtract, x - y),
          OF_TWO(multiply, x * y),
          OF_TWO(divide, x / y),
          OF_TWO(power, pow(x, y)),
          OF_TWO(hypot, hypot(x, y)),
          OF_TWO(arctan2, atan2(x, y)),
          OF_TWO(minimum, fmin(x, y)),
          OF_TWO(maximum, fmax(x, y)),
          OF_TWO(fmod, fmod(x, y)),
          OF_TWO(copysign, copysign(x, y)),
          OF_ONE(absolute, abs(x)),
          OF_ONE(sqrt, sqrt(x)),
          OF_ONE(cbrt, cbrt(x)),
          OF_ONE(exp, exp(x)),
          OF_ONE(exp2, exp2(x)),
          OF_ONE(expm1, expm1(x)),
          OF_ONE(log, log(x)),
          OF_ONE(log2, log2(x)),
          OF_ONE(log10, log10(x)),
          OF_ONE(log1p, log1p(x)),
          OF_ONE(sin, sin(x)),
          OF_ONE(cos, cos(x)),
          OF_ONE(tan, tan(x)),
          OF_ONE(arcsin, asin(x)),
          OF_ONE(arccos, acos(x)),
          OF_ONE(arctan, atan(x)),
          OF_ONE(sinh, sinh(x)),
          OF_ONE(cosh, cosh(x)),
          OF_ONE(tanh, tanh(x)),
          OF_ONE(arcsinh, asinh(x)),
          OF_ONE(arccosh, acosh(x)),
          OF_ONE(arctanh, atanh(x)),
          OF_ONE(erf, erf(x)),
          OF_ONE(erfc, erfc(x)),
          OF_ONE(gamma, tgamma(x)),
          OF_ONE(gammaln, lgamma(x))};  // NOLINT(concurrency-mt-unsafe): signgam is never read
#undef OF_ONE
#undef OF_TWO
}

template <am::density_model Density, am::compressibility Correction>
[[nodiscard]] equation velocity() {
  return compiled<6>([]<class T>(const T& dp, const T& p, const T& t, const T& humidity,
                                 const T& factor, const T& depression) {
    return am::air_velocity<T>({dp, p, t, humidity, factor, depression}, {Density, Correction});
  });
}

[[nodiscard]] equation_table physics() {
  using enum am::compressibility;
  constexpr auto cipm2007 = am::density_model::cipm2007;
#define OF(arity, name)                                                     \
  {                                                                         \
    #name, compiled<arity>([](const auto&... x) { return am::name(x...); }) \
  }
#define OF_GAS(name)                                                                               \
  {                                                                                                \
    #name, compiled<5>(                                                                            \
               []<class T>(const T& mach, const T& p, const T& t, const T& gamma, const T& mass) { \
                 return am::name<T>({p, t, gamma, mass}, mach);                                    \
               })                                                                                  \
  }
  return {OF(1, circle_area),
          OF(1, air_viscosity),
          OF(2, dynamic_pressure),
          OF(3, force_coefficient),
          OF(4, moment_coefficient),
          OF(4, drag_coefficient),
          OF(3, pressure_coefficient),
          OF(4, reynolds_number),
          OF(2, mach_number),
          OF(2, pitot_mach_number),
          OF(2, static_temperature),
          OF(2, flow_speed),
          OF_GAS(incident_step),
          OF_GAS(reflected_step),
          {"shock_mach_number", compiled<5>([]<class T>(const T& spacing, const T& time, const T& t,
                                                        const T& gamma, const T& mass) {
             return am::shock_mach_number<T>({T(1.0), t, gamma, mass},
                                             {spacing, time});  // at any pressure
           })},
          {"air_density", compiled<3>([]<class T>(const T& p, const T& t, const T& humidity) {
             return am::air_density<T>({p, t, humidity});
           })},
          {"air_velocity first_order", velocity<cipm2007, first_order>()},
          {"air_velocity isentropic", velocity<cipm2007, isentropic>()}};
#undef OF
#undef OF_GAS
}

void require_arity(const equation& self, std::size_t count) {
  if (count != self.arity) {
    throw nb::type_error("the equation takes another number of arguments");
  }
}

/// With `marks_gaps`, a row outside the domain gives NaN, as Monte Carlo needs.
[[nodiscard]] numpy_array on_plain_rows(const equation& self, const std::vector<borrowed>& columns,
                                        bool marks_gaps) {
  require_arity(self, columns.size());
  std::vector<double> results(std::ranges::min(columns, {}, &borrowed::size).size(), NAN);
  std::vector<double> row(columns.size());
  for (std::size_t i = 0; i < results.size(); ++i) {
    std::ranges::transform(columns, row.begin(),
                           [i](const borrowed& each) { return each.data()[i]; });
    const auto evaluate = [&] { results[i] = self.of_plain(row); };
    if (marks_gaps) {
      std::ignore = am::detail::stays_in_domain(evaluate);
    } else {
      evaluate();
    }
  }
  return to_numpy(std::move(results));
}

}  // namespace

void bind_equations(nb::module_& core) {
  nb::class_<equation>(core, "Equation")
      .def("of_numbers",
           [](const equation& self, const am::measured_list& arguments) {
             require_arity(self, arguments.size());
             return self.of_numbers(arguments);
           })
      .def("of_rows",
           [](const equation& self, const std::vector<operand>& arguments) {
             require_arity(self, arguments.size());
             const nb::gil_scoped_release unlocked;
             std::vector<am::per_row> rows(arguments.size());
             std::ranges::transform(arguments, rows.begin(), [](const operand& each) {
               return std::visit([](const auto& content) { return am::per_row(content); }, each);
             });
             return self.of_rows(rows);
           })
      .def("of_plain", on_plain_rows);
  // On an array of objects, NumPy calls the method that is named as the ufunc is.
  auto type = nb::borrow<nb::class_<measured>>(nb::type<measured>());
  for (const auto& [name, each] : ufuncs()) {
    if (each.arity == 1) {
      type.def(name.c_str(),
               [function = each.of_numbers](const measured& x) { return function({x}); });
    }
  }
  core.def("ufuncs", ufuncs);
  core.def("physics", physics);
  core.def("velocity_warnings", [](const std::array<am::measured_array, 6>& x, bool isentropic) {
    return am::reduce_velocity(
               {x[0], x[1], x[2], x[3], x[4], x[5]},
               {am::density_model::cipm2007,
                isentropic ? am::compressibility::isentropic : am::compressibility::first_order})
        .warnings.diagnostics();
  });
  core.attr("air_heat_capacity_ratio") = am::perfect_gas<double>().heat_capacity_ratio;
  core.attr("air_molar_mass") = am::perfect_gas<double>().molar_mass;
}

}  // namespace python
