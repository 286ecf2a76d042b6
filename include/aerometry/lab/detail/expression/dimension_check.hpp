#pragma once
// Follows the dimensions through the steps of an expression.

#include <aerometry/lab/detail/expression/expression_parser.hpp>
#include <aerometry/lab/detail/expression/zero_check.hpp>

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// What is known of a quantity before it has a value.
struct quantity_type {
  si_dimension measures{};
  std::string unitless{};  ///< an input behind it that was given no unit, if there is one
  zero_use zero{};
  diagnostic_list doubts{};  ///< about the units in its own expression
};

/// Told of an input with no unit that is taken to be in SI, and of the dimension that was needed.
using assumption_callback = std::function<void(const std::string&, const si_dimension&)>;

/// Whether a quantity can stand where a dimension is needed. One with no units behind it can.
[[nodiscard]] bool fits(const quantity_type& given, const si_dimension& needed,
                        const assumption_callback& assume);

class dimension_check {
 public:
  dimension_check(std::string_view whole, assumption_callback assume)
      : whole_(whole), assume_(std::move(assume)) {}

  [[nodiscard]] quantity_type run(const std::vector<expression_step>& steps,
                                  const std::vector<quantity_type>& of_names) const;

 private:
  struct operand : quantity_type {
    std::optional<double> constant{};
  };

  [[nodiscard]] static operand number_in(const expression_step& step, diagnostic_list& doubts);

  [[nodiscard]] si_dimension dimension_of(const expression_step& step,
                                          std::span<const operand> x) const;

  /// A 0 is of any dimension.
  [[nodiscard]] si_dimension common(const expression_step& step, const operand& a,
                                    const operand& b) const;

  [[nodiscard]] si_dimension power_of(const expression_step& step, const operand& base,
                                      const operand& exponent) const;

  [[nodiscard]] static bool is_about(double factor, double value) {
    return std::abs(factor / value - 1) < 1e-3;
  }

  /// `alpha * pi / 180` is a habit, and would convert an angle twice.
  void refuse_second_conversion(const expression_step& step, const operand& x, double factor) const;

  /// `alpha * 180 / pi` is a number of degrees, and no longer an angle in radians.
  [[nodiscard]] static si_dimension in_degrees_if(const si_dimension& measures, double factor);

  std::string_view whole_;
  assumption_callback assume_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/expression/dimension_check.inl>
#endif
