#pragma once
// The operators and functions of an expression. Each is written once, and runs on plain numbers
// and on measured values.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// How the dimension of a function's result follows from those of its arguments.
enum class dimension_rule {
  alike,        ///< the arguments are of one dimension, which is the result's
  alike_angle,  ///< the same, but the result is an angle
  comparison,   ///< the same, but the result is 1 or 0
  product,
  quotient,
  power,
  square_root,
  cube_root,
  fixed  ///< each argument has its own unit, and so has the result
};

struct expression_function {
  std::string_view name;
  dimension_rule rule;
  std::vector<std::string_view> arguments;  ///< their SI units if `fixed`; Paa is absolute
  std::string_view result;
  double (*on_numbers)(const double*);
  measured<double> (*on_measured)(const measured<double>*);
  bool needs_test = false;  ///< whether a test takes its calls out: see expression::take_call

  template <class Equation>
  expression_function(std::string_view called, dimension_rule by,
                      std::vector<std::string_view> takes, std::string_view gives,
                      Equation equation)
      : name(called),
        rule(by),
        arguments(std::move(takes)),
        result(gives),
        on_numbers(equation),
        on_measured(equation) {}

  /// A statistic, or a function that a test defines.
  expression_function(std::string_view called, std::size_t count);

  [[nodiscard]] double operator()(const double* x) const { return on_numbers(x); }
  [[nodiscard]] measured<double> operator()(const measured<double>* x) const {
    return on_measured(x);
  }
};

[[nodiscard]] const std::vector<expression_function>& expression_functions();

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/expression/expression_functions.inl>
#endif
