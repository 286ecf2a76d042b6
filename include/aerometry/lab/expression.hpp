#pragma once
// An equation given as text, which runs on the same engine as a compiled one.
//
//   const expression lift("L / (q * S)");       // its names() are L, q and S
//   const auto cl = lift.evaluate(measured_list{force, pressure, area});

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/expression/dimension_check.hpp>
#include <aerometry/lab/detail/expression/expression_parser.hpp>
#include <aerometry/numeric/detail/small_vector.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The deepest nesting of brackets, calls, signs and powers in an expression.
inline constexpr std::size_t max_expression_depth = 64;
/// The longest expression, in bytes.
inline constexpr std::size_t max_expression_length = 20'000;

/// What an expression can run on.
template <class T>
concept expression_scalar = std::same_as<T, double> || std::same_as<T, measured<double>>;

/// Numbers, names, + - * / ^, comparisons, pi, if, the usual functions and the library's equations.
/// Its errors are input_errors that show the place.
class expression {
 public:
  explicit expression(std::string text) : expression(std::move(text), {}) {}

  /// For the library's own use.
  expression(std::string text, const std::vector<const detail::expression_function*>& own);

  /// The names that it uses, in the order in which they first appear.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// The dimension of the result, from that of each name. Throws where they do not fit.
  [[nodiscard]] si_dimension dimension_for(const std::vector<si_dimension>& of_names) const;

  /// The result for a value of each name, in SI. Throws domain_error where a function has none.
  template <expression_scalar T>
  [[nodiscard]] T evaluate(const std::vector<T>& values) const {
    require_count(values.size());
    return evaluate_with<T>([&](std::size_t name) -> const T& { return values[name]; });
  }

  /// For the library's own use.
  template <expression_scalar T, std::invocable<std::size_t> ValueOf>
  [[nodiscard]] T evaluate_with(const ValueOf& value_of_name) const {
    if (steps_.size() == 1 && !names_.empty()) {
      return value_of_name(0);
    }
    detail::small_vector<T, 8> stack;
    for (const auto& step : steps_) {
      if (step.function == nullptr) {
        stack.push_back(step.name ? value_of_name(*step.name) : T(step.number));
        continue;
      }
      const std::size_t first = stack.size() - step.function->arguments.size();
      stack[first] =
          has_branches_ ? apply_in_branch(step, &stack[first]) : apply(step, &stack[first]);
      stack.resize(first + 1);
    }
    if (has_branches_ && isnan(stack.back())) {
      detail::fail<domain_error>(
          detail::coded("no_finite_result"),
          "the expression has no finite value in the branch that 'if' takes");
    }
    return std::move(stack.back());
  }
  /// Whether it is a name and nothing else.
  [[nodiscard]] bool is_name() const { return steps_.size() == 1 && steps_[0].name; }
  /// For the library's own use. Returns whether every step was finite on every row.
  [[nodiscard]] bool evaluate_on(std::span<const detail::row_block* const> of_names,
                                 detail::row_block& result) const;
  /// For the library's own use.
  [[nodiscard]] detail::quantity_type type_for(const std::vector<detail::quantity_type>& of_names,
                                               const detail::assumption_callback& assume) const;
  /// For the library's own use.
  struct call {
    const detail::expression_function* function;
    std::string text;
    std::vector<std::pair<std::string, expression>> arguments;
  };

  /// For the library's own use.
  /// Replaces an outermost call that needs a test by a name, which is the call's text.
  [[nodiscard]] std::optional<call> take_call();

  /// For the library's own use.
  [[noreturn]] void fail_at_name(std::size_t name, const std::string& cause) const;

 private:
  void require_count(std::size_t given) const;

  void forget_unused_names();

  template <expression_scalar T>
  [[nodiscard]] static T apply(const detail::expression_step& step, const T* arguments) {
    try {
      T result = (*step.function)(arguments);
      if (isfinite(result)) {
        return result;
      }
    } catch (const domain_error&) {
      // Worded below, with the function's name.
    }
    const auto& function = *step.function;
    std::vector<double> values;
    std::string listed;
    for (std::size_t k = 0; k < function.arguments.size(); ++k) {
      values.push_back(value_of(arguments[k]));
      listed += detail::text(k > 0 ? " and " : "", values.back());
    }
    detail::fail<domain_error>(
        detail::coded("no_finite_result"), "'", function.name, "' has no finite ",
        std::isfinite(function(values.data())) ? "slope" : "value", " for ", listed);
  }

  /// NaN stands for a failure, which counts only if its branch is taken.
  template <expression_scalar T>
  [[nodiscard]] static T apply_in_branch(const detail::expression_step& step, const T* arguments) {
    const auto& function = *step.function;
    if (function.name == "if") {
      return function(arguments);
    }
    T result(NAN);
    if (std::none_of(arguments, arguments + function.arguments.size(),
                     [](const T& x) { return isnan(x); })) {
      std::ignore = detail::stays_in_domain([&] { result = function(arguments); });
    }
    return isfinite(result) ? result : T(NAN);
  }

  std::string text_;
  bool has_branches_ = false;
  std::vector<detail::expression_step> steps_;
  std::vector<std::string> names_;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/expression/expression.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
