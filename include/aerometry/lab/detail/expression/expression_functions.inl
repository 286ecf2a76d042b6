#pragma once

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/lab/detail/expression/expression_functions.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/probes/hot_wire.hpp>
#include <aerometry/velocity/pneumometric.hpp>
#include <aerometry/wind_tunnel/flow.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE expression_function::expression_function(std::string_view called,
                                                          std::size_t count)
    : expression_function(called, dimension_rule::alike, std::vector<std::string_view>(count), "",
                          []<class T>(const T* /*arguments*/) -> T {
                            fail(
                                "statistics such as mean and rms are over the rows of a test "
                                "point, so only run_reduce has them");
                          }) {
  needs_test = true;
}

AEROMETRY_INLINE const std::vector<expression_function>& expression_functions() {
  using enum dimension_rule;
#define AEROMETRY_OF(equation) []<class T>(const T* x) -> T { return equation; }
  static const std::vector<expression_function> all{
      {"+", alike, {"", ""}, "", AEROMETRY_OF(x[0] + x[1])},
      {"-", alike, {"", ""}, "", AEROMETRY_OF(x[0] - x[1])},
      {"-", alike, {""}, "", AEROMETRY_OF(-x[0])},
      {"*", product, {"", ""}, "", AEROMETRY_OF(x[0] * x[1])},
      {"/", quotient, {"", ""}, "", AEROMETRY_OF(x[0] / x[1])},
      {"^", power, {"", ""}, "", AEROMETRY_OF(pow(x[0], x[1]))},
      {"pow", power, {"", ""}, "", AEROMETRY_OF(pow(x[0], x[1]))},
      {"sqrt", square_root, {""}, "", AEROMETRY_OF(sqrt(x[0]))},
      {"cbrt", cube_root, {""}, "", AEROMETRY_OF(cbrt(x[0]))},
      {"abs", alike, {""}, "", AEROMETRY_OF(abs(x[0]))},
      {"min", alike, {"", ""}, "", AEROMETRY_OF(x[1] < x[0] ? x[1] : x[0])},
      {"max", alike, {"", ""}, "", AEROMETRY_OF(x[0] < x[1] ? x[1] : x[0])},
      {"<", comparison, {"", ""}, "", AEROMETRY_OF(x[0] < x[1] ? 1.0 : 0.0)},
      {">", comparison, {"", ""}, "", AEROMETRY_OF(x[0] > x[1] ? 1.0 : 0.0)},
      {"<=", comparison, {"", ""}, "", AEROMETRY_OF(x[0] <= x[1] ? 1.0 : 0.0)},
      {">=", comparison, {"", ""}, "", AEROMETRY_OF(x[0] >= x[1] ? 1.0 : 0.0)},
      {"if",
       alike,
       {"", "", ""},
       "",
       AEROMETRY_OF(isnan(x[0])   ? x[0]
                    : x[0] != 0.0 ? x[1]
                                  : x[2])},
      {"mean", 1},
      {"rms", 1},
      {"skewness", 1},
      {"flatness", 1},
      {"covariance", 2},
      {"integral_time", 1},
      {"peak", 3},
      {"peak", 2},
      {"peak", 1},
      {"trough", 3},
      {"trough", 2},
      {"trough", 1},
      {"hypot", alike, {"", ""}, "", AEROMETRY_OF(hypot(x[0], x[1]))},
      {"exp", fixed, {""}, "", AEROMETRY_OF(exp(x[0]))},
      {"log", fixed, {""}, "", AEROMETRY_OF(log(x[0]))},
      {"ln", fixed, {""}, "", AEROMETRY_OF(log(x[0]))},
      {"log2", fixed, {""}, "", AEROMETRY_OF(log2(x[0]))},
      {"log10", fixed, {""}, "", AEROMETRY_OF(log10(x[0]))},
      {"erf", fixed, {""}, "", AEROMETRY_OF(erf(x[0]))},
      {"sin", fixed, {"rad"}, "", AEROMETRY_OF(sin(x[0]))},
      {"cos", fixed, {"rad"}, "", AEROMETRY_OF(cos(x[0]))},
      {"tan", fixed, {"rad"}, "", AEROMETRY_OF(tan(x[0]))},
      {"asin", fixed, {""}, "rad", AEROMETRY_OF(asin(x[0]))},
      {"acos", fixed, {""}, "rad", AEROMETRY_OF(acos(x[0]))},
      {"atan", fixed, {""}, "rad", AEROMETRY_OF(atan(x[0]))},
      {"atan2", alike_angle, {"", ""}, "", AEROMETRY_OF(atan2(x[0], x[1]))},
      {"sinh", fixed, {""}, "", AEROMETRY_OF(sinh(x[0]))},
      {"cosh", fixed, {""}, "", AEROMETRY_OF(cosh(x[0]))},
      {"tanh", fixed, {""}, "", AEROMETRY_OF(tanh(x[0]))},
      {"circle_area", fixed, {"m"}, "m2", AEROMETRY_OF(circle_area(x[0]))},
      {"dynamic_pressure",
       fixed,
       {"kg/m3", "m/s"},
       "Pa",
       AEROMETRY_OF(dynamic_pressure(x[0], x[1]))},
      {"force_coefficient",
       fixed,
       {"N", "Pa", "m2"},
       "",
       AEROMETRY_OF(force_coefficient(x[0], x[1], x[2]))},
      {"moment_coefficient",
       fixed,
       {"N m", "Pa", "m2", "m"},
       "",
       AEROMETRY_OF(moment_coefficient(x[0], x[1], x[2], x[3]))},
      {"drag_coefficient",
       fixed,
       {"N", "kg/m3", "m/s", "m2"},
       "",
       AEROMETRY_OF(drag_coefficient(x[0], x[1], x[2], x[3]))},
      {"pressure_coefficient",
       fixed,
       {"Pa", "Pa", "Pa"},
       "",
       AEROMETRY_OF(pressure_coefficient(x[0], x[1], x[2]))},
      {"reynolds_number",
       fixed,
       {"kg/m3", "m/s", "m", "Pa s"},
       "",
       AEROMETRY_OF(reynolds_number(x[0], x[1], x[2], x[3]))},
      {"air_viscosity", fixed, {"K"}, "Pa s", AEROMETRY_OF(air_viscosity(x[0]))},
      {"air_density",
       fixed,
       {"Paa", "K", ""},
       "kg/m3",
       AEROMETRY_OF(air_density((moist_air<T>{x[0], x[1], x[2]})))},
      {"air_velocity",
       fixed,
       {"Pa", "Paa", "K", ""},
       "m/s",
       AEROMETRY_OF(air_velocity((flow_readings<T>{x[0], x[1], x[2], x[3]})))},
      {"mach_number", fixed, {"Paa", "Paa"}, "", AEROMETRY_OF(mach_number(x[0], x[1]))},
      {"pitot_mach_number", fixed, {"Paa", "Paa"}, "", AEROMETRY_OF(pitot_mach_number(x[0], x[1]))},
      {"static_temperature", fixed, {"K", ""}, "K", AEROMETRY_OF(static_temperature(x[0], x[1]))},
      {"flow_speed", fixed, {"", "K"}, "m/s", AEROMETRY_OF(flow_speed(x[0], x[1]))},
      {"dynamic_pressure_from_mach",
       fixed,
       {"Paa", ""},
       "Pa",
       AEROMETRY_OF(dynamic_pressure_from_mach(x[0], x[1]))},
      {"wire_voltage",
       fixed,
       {"V", "K", "K", "K"},
       "V",
       AEROMETRY_OF(wire_voltage(x[0], (wire_temperatures<T>{x[1], x[2], x[3]})))},
      {"x_wire_u",
       fixed,
       {"m/s", "m/s", "rad", "rad"},
       "m/s",
       AEROMETRY_OF((crossed_wires<T>{x[0], x[1], x[2], x[3]}.along()))},
      {"x_wire_v",
       fixed,
       {"m/s", "m/s", "rad", "rad"},
       "m/s",
       AEROMETRY_OF((crossed_wires<T>{x[0], x[1], x[2], x[3]}.across()))},
  };
#undef AEROMETRY_OF
  return all;
}

}  // namespace aerometry::lab::detail
