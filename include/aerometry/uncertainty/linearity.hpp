#pragma once
// Whether first order can be trusted, at the price of a few evaluations on plain numbers.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/black_box.hpp>
#include <aerometry/uncertainty/detail/sampling/directions.hpp>
#include <aerometry/uncertainty/propagate.hpp>

#include <array>
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace aerometry {

/// A departure from the straight line above this fraction of U95 makes first order doubtful.
inline constexpr double linearity_tolerance = 0.1;

/// An input, or a pair of them, over whose range the equation is not straight.
struct nonlinear_input {
  std::string label;
  /// The largest departure from first order at the input's 95 % limits, over the result's U95.
  /// Infinite if first order gives no uncertainty, or a limit is outside the equation's domain.
  double departure = 0;
};

/// The result of check_linearity, with a warning for each input that fails.
struct linearity_check {
  std::vector<nonlinear_input> inputs;  ///< those above linearity_tolerance, the worst first
  diagnostic_list warnings;

  /// Whether first order holds for every input.
  [[nodiscard]] bool linear() const { return inputs.empty(); }
};

namespace detail {

/// The results at a point, or none if it is outside the equation's domain.
using plain_equation = std::function<std::vector<double>(const std::vector<double>&)>;

/// The same on duals, for the slopes that propagate would find.
using seeded_equation =
    std::function<std::vector<dual<double, 1>>(const std::vector<dual<double, 1>>&)>;

/// How the linearity check takes an equation's results.
struct judged_results {
  std::string name = "the result";
  std::size_t group_size = 1;  ///< so many span one plane, such as a complex number's
  double least_size = 0;       ///< each is rounded as if it were at least this: 1 for a logarithm
};

class linearity_probe {
 public:
  linearity_probe(plain_equation equation, const measured_list& arguments,
                  const judged_results& judged)
      : equation_(std::move(equation)),
        directions_(error_directions(arguments, joining::all)),
        point_(values_of(arguments)),
        centre_(equation_(point_)),
        name_(judged.name),
        group_size_(judged.group_size),
        least_size_(judged.least_size),
        independent_(directions_.size()) {
    add_composite_directions();
  }

  /// With `seeded`, its slopes are compared with those from differences.
  [[nodiscard]] linearity_check run(const seeded_equation& seeded = {}) const;

 private:
  /// Beyond this many directions, pairs would take too many evaluations.
  static constexpr std::size_t max_paired = 24;

  [[nodiscard]] std::vector<std::size_t> pairable(const std::vector<bool>& flagged) const;

  /// For many directions: moves all at once, by one deviation each with random signs, and takes the
  /// RMS of the even part of the change. That is the root sum square of all products of two errors,
  /// and a single one counts twice as much in the test of pairs.
  [[nodiscard]] double joint_departure(const std::vector<root_sum_square>& expanded) const;

  /// An argument with many small errors reaches further than any one of them moves it. This adds
  /// the direction in which it reaches its own limit, with the others following as they correlate.
  void add_composite_directions();

  /// The change of the results over some steps; NaN outside the domain.
  [[nodiscard]] std::vector<double> change(
      const std::vector<std::pair<std::size_t, double>>& steps) const;

  template <class Residual>
  [[nodiscard]] double departure(const std::vector<root_sum_square>& expanded,
                                 const Residual& residual) const {
    double worst = 0;
    for (std::size_t group = 0; group < expanded.size(); ++group) {
      root_sum_square size;
      double rounding = 0;
      for (std::size_t i = group * group_size_; i < (group + 1) * group_size_; ++i) {
        size.add(residual(i));
        rounding += 1e-11 * std::max(std::abs(centre_[i]), least_size_);
      }
      if (!std::isfinite(size.value())) {
        return std::numeric_limits<double>::infinity();
      }
      if (size.value() > rounding) {
        worst = std::max(worst, size.value() / expanded[group].value());
      }
    }
    return worst;
  }

  /// Adds the inputs whose exact slopes give neither the `linear` changes at their limits, nor
  /// those found at the `ends`.
  void compare_slopes(const seeded_equation& seeded, const std::vector<std::vector<double>>& linear,
                      const std::vector<std::array<std::vector<double>, 2>>& ends,
                      const std::vector<root_sum_square>& expanded, linearity_check& check) const;

  static bool report(linearity_check& check, const std::string& label, double size);

  plain_equation equation_;
  std::vector<error_direction> directions_;
  std::vector<double> point_;
  std::vector<double> centre_;
  std::string name_;
  std::size_t group_size_;
  double least_size_;
  std::size_t independent_;  ///< the directions before the composite ones
};

/// `Seeds` is whether the equation takes duals too.
template <bool Seeds, class Equation>
[[nodiscard]] linearity_check check_sequence(const Equation& equation,
                                             const measured_list& arguments) {
  const auto plain = [&](const std::vector<double>& x) {
    return flatten_results<double>(equation(x));
  };
  seeded_equation seeded;
  if constexpr (Seeds) {
    seeded = [&](const auto& x) { return flatten_results<dual<double, 1>>(equation(x)); };
  }
  using result = std::invoke_result_t<const Equation&, const std::vector<double>&>;
  return linearity_probe(plain, arguments, {.group_size = complex_result<result> ? 2U : 1U})
      .run(seeded);
}

}  // namespace detail

/// Moves each input to its 95 % limits, and names those for which the equation is not straight. The
/// equation takes a std::vector, and is run on plain numbers alone.
template <class Equation>
[[nodiscard]] linearity_check check_linearity(const Equation& equation,
                                              const measured_list& arguments) {
  return detail::check_sequence<false>(equation, arguments);
}

/// The same for a generic equation, which also names the inputs whose slope is lost on the way, as
/// in a bisection.
template <class Equation>
[[nodiscard]] linearity_check check_slopes(const Equation& equation,
                                           const measured_list& arguments) {
  return detail::check_sequence<true>(equation, arguments);
}

/// For separate arguments. A generic equation is checked as by check_slopes.
template <class Equation, quantity... Arguments>
[[nodiscard]] linearity_check check_linearity(const Equation& equation,
                                              const Arguments&... arguments) {
  return detail::check_sequence<
      std::invocable<const Equation&, detail::repeat<dual<double, 1>, Arguments>...>>(
      detail::taking_sequence<sizeof...(Arguments)>(equation), measured_list{arguments...});
}

/// The standard uncertainty of a single result with the next terms of the Taylor series, for
/// normal errors (GUM 5.1.2, note). It takes one evaluation for each pair of inputs.
template <class Equation, quantity... Arguments>
[[nodiscard]] double second_order_uncertainty(const Equation& equation,
                                              const Arguments&... arguments) {
  using first = dual<double, 1>;
  using second = dual<first, 1>;
  using third = dual<second, 1>;
  const measured_list quantities{arguments...};
  const auto directions = detail::error_directions(quantities, detail::joining::all);
  const auto values = values_of(quantities);
  double variance = 0;
  for (const auto& i : directions) {
    for (const auto& j : directions) {
      std::vector<third> point(values.begin(), values.end());
      detail::displace(point, i, third::variable(second(0.0), 0));
      detail::displace(point, j, third(second(first::variable(0, 0), {first(1.0)})));
      const third result = detail::taking_sequence<sizeof...(Arguments)>(equation)(point);
      const second by_i = result.derivative(0);
      const double f_i = value_of(by_i);
      const double f_ij = by_i.derivative(0).value();
      const double f_ijj = by_i.derivative(0).derivative(0);
      variance += (&i == &j ? f_i * f_i : 0.0) + f_ij * f_ij / 2 + f_i * f_ijj;
    }
  }
  if (!(variance >= 0) || std::isinf(variance)) {
    detail::fail<domain_error>("the Taylor series gives a variance of ", variance,
                               "; use monte_carlo");
  }
  return std::sqrt(variance);
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/linearity.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
