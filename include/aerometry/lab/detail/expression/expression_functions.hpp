#pragma once
// The operators and functions of an expression. Each is written once, and runs on plain numbers
// and on measured values.

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/measured.hpp>

#include <array>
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

/// A quantity on so many rows at once: few enough to stay in the cache.
using row_block = std::array<double, 256>;
/// The arguments of a function on a block. Those beyond its own repeat the first.
using block_arguments = std::array<const row_block*, 4>;

struct expression_function {
  std::string_view name;
  dimension_rule rule;
  std::vector<std::string_view> arguments;  ///< their SI units if `fixed`; Paa is absolute
  std::string_view result;
  double (*on_numbers)(const double*);
  measured<double> (*on_measured)(const measured<double>*);
  void (*on_blocks)(const block_arguments&, row_block&);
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
        on_measured(equation),
        on_blocks([](const block_arguments& x, row_block& y) {
          for (std::size_t i = 0; i < y.size(); ++i) {
            y[i] = Equation()(std::array{(*x[0])[i], (*x[1])[i], (*x[2])[i], (*x[3])[i]}.data());
          }
        }) {}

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
