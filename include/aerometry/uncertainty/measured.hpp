#pragma once
// A `measured` is a value with its sensitivity to every labelled input behind it. A result is again
// a `measured`, so stages chain and quantities with a common source stay correlated:
//
//   const auto x = measure("x", 2.0, bias(0.1));
//   x * x;   // 4.00 ± 0.40
//   x - x;   // 0 ± 0

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/cmath.hpp>
#include <aerometry/numeric/elementary.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/propagation/gradient.hpp>
#include <aerometry/uncertainty/format.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <concepts>
#include <ostream>
#include <span>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace aerometry {

template <std::floating_point T = double>
class measured;

namespace detail {
template <class T>
inline constexpr int derivative_order<measured<T>> = 1;
}

/// Gives the coverage factor for some degrees of freedom, as `confidence` does.
template <class Rule>
concept coverage_rule = requires(const Rule& rule) {
  { rule.coverage_factor(1.0) } -> std::convertible_to<double>;
};

/// A value with its first-order uncertainty, made by `measure` or computed from other such values.
/// Comparisons see the value alone. An operation with no finite value, or with no slope at an
/// uncertain operand, throws domain_error.
template <std::floating_point T>
class measured {
 public:
  /// The type of the value. Uncertainties are always double.
  using value_type = T;

  // Not defaulted: GCC 12 crashes on the implicit noexcept when a nested aggregate omits a
  // measured.
  measured() noexcept {}  // NOLINT(modernize-use-equals-default)
  /// An exact number.
  template <class Number>
    requires std::convertible_to<Number, double>
  measured(Number value) : value_(static_cast<T>(value)) {}
  template <std::floating_point Other>
  measured(const measured<Other>& other)
      : value_(static_cast<T>(other.value())), gradient_(other.gradient()) {}
  /// For the library's own use.
  measured(T value, detail::gradient&& gradient) : value_(value), gradient_(std::move(gradient)) {}
  measured(T value, const detail::gradient& gradient) : value_(value), gradient_(gradient) {}
  measured(detail::input_ptr origin, const detail::doubts& doubted)
      : value_(static_cast<T>(origin->value)) {
    gradient_.add(std::move(origin), 1);
    gradient_.doubt(doubted);
  }

  /// The best estimate.
  [[nodiscard]] T value() const { return value_; }
  /// The combined standard uncertainty u, of systematic and random errors together.
  [[nodiscard]] double standard_uncertainty() const { return gradient_.uncertainty().combined(); }

  /// B, the 95 % limit of the systematic error.
  [[nodiscard]] double bias_limit() const {
    return default_coverage_factor * gradient_.uncertainty().systematic;
  }
  /// P, the 95 % limit of the random error.
  [[nodiscard]] double precision_limit() const {
    return default_coverage_factor * gradient_.uncertainty().random;
  }
  /// U = K u. At the default K = 2 this is AIAA's sqrt(B² + P²).
  [[nodiscard]] double expanded_uncertainty(double factor = default_coverage_factor) const {
    detail::require(factor >= 1 && factor < 50, "the coverage factor is ", factor,
                    "; it must be from 1 to 50 (for a probability, pass confidence(0.95))");
    return factor * standard_uncertainty();
  }
  /// U = t u, with the factor that a rule such as confidence(0.99) gives for dof().
  template <coverage_rule Rule>
  [[nodiscard]] double expanded_uncertainty(const Rule& rule) const {
    return rule.coverage_factor(dof()) * standard_uncertainty();
  }
  /// Effective degrees of freedom; infinite if every source's are.
  [[nodiscard]] double dof() const { return gradient_.dof(); }

  /// For the library's own use.
  [[nodiscard]] const detail::gradient& gradient() const { return gradient_; }

  measured& operator+=(const measured& x) { return update(value_ + x.value_, 1, x, 1); }
  measured& operator-=(const measured& x) { return update(value_ - x.value_, 1, x, -1); }
  measured& operator*=(const measured& x) { return update(value_ * x.value_, x.value_, x, value_); }
  measured& operator/=(const measured& x) {
    if (x.value_ == 0) {
      detail::fail<domain_error>("division of ", value_, " by zero");
    }
    return update(value_ / x.value_, 1 / x.value_, x, -value_ / x.value_ / x.value_);
  }

  /// Adds factor × x, without the copy of x that `+= factor * x` makes.
  measured& add_multiple(T factor, const measured& x) {
    return update(value_ + factor * x.value_, 1, x, factor);
  }

  friend measured operator+(const measured& x) { return x; }
  friend measured operator-(const measured& x) { return chain(x, -x.value_, T(-1)); }
  friend measured operator+(measured a, const measured& b) { return std::move(a += b); }
  friend measured operator-(measured a, const measured& b) { return std::move(a -= b); }
  friend measured operator*(measured a, const measured& b) { return std::move(a *= b); }
  friend measured operator/(measured a, const measured& b) { return std::move(a /= b); }

  /// f(x) from its value and slope.
  friend measured chain(const measured& x, T value, T slope) {
    return chain(x, measured(), value, slope, T(0));
  }
  friend measured chain(const measured& x, const measured& y, T value, T by_x, T by_y) {
    auto result = x;
    return std::move(result.update(value, by_x, y, by_y));
  }

  /// The length of (x, y). At the origin it has a kink, which is an error only once the uncertainty
  /// of something that depends on it is asked for: hypot(hypot(x, y), 1) does not.
  friend measured hypot(const measured& x, const measured& y) {
    if (x.value_ != 0 || y.value_ != 0 || !(x.varies() || y.varies())) {
      return hypot<measured, measured>(x, y);
    }
    auto length = chain(x, y, T(0), T(0), T(0));
    length.gradient_.mark_kink();
    return length;
  }

 private:
  [[nodiscard]] bool varies() const { return gradient_.kinked() || standard_uncertainty() > 0; }

  /// A slope that does not exist is an error for an uncertain operand. For an exact one it counts
  /// as 0, and `result` notes that.
  [[nodiscard]] double usable(T slope, detail::gradient& result) const {
    if (std::isfinite(slope)) [[likely]] {
      return static_cast<double>(slope);
    }
    if (standard_uncertainty() > 0) {
      detail::fail<domain_error>("a function has slope ", slope, " at the uncertain value ", value_,
                                 ", so first order gives no uncertainty; use monte_carlo");
    }
    result.doubt_slopes_to(gradient_);
    return 0;
  }

  measured& update(T value, T by_this, const measured& other, T by_other) {
    if (!std::isfinite(value)) [[unlikely]] {
      detail::fail<domain_error>("an operation on ", value_, " gave ", value,
                                 ": it is outside the function's domain or range");
    }
    const double this_slope = usable(by_this, gradient_);
    const double other_slope = other.usable(by_other, gradient_);
    if (&other == this) {
      gradient_.scale(this_slope + other_slope);
    } else {
      if (this_slope != 1) {
        gradient_.scale(this_slope);
      }
      gradient_.add(other.gradient_, other_slope);
    }
    value_ = value;
    return *this;
  }

  T value_ = 0;
  detail::gradient gradient_;
};

namespace detail {

/// The measured that is this input itself.
[[nodiscard]] inline measured<double> quantity_of(input_ptr origin, const doubts& doubted = {}) {
  return {std::move(origin), doubted};
}

/// A reading with identities from `first` on: its own, then one for each source. With `splits`, it
/// does to them what error_source::for_both_signs would.
[[nodiscard, gnu::always_inline]] inline input_builder make_reading(
    std::string&& label, double value, std::span<const error_source> sources, identity first,
    bool splits = false) {
  require_finite(value, label);
  input_builder made(first, std::move(label), value, (splits ? 2 : 1) * sources.size());
  made->is_reading = true;
  for (const auto& source : sources) {
    source.size().validate(made->label, source.label());
    made->shares_sources = made->shares_sources || source.is_shared();
    ++first;
    if (splits && source.splits_by_sign()) [[unlikely]] {
      made.add(source.along().at(value, made->label, first));
      made.add(source.across().at(value, made->label, first));
    } else {
      made.add(source.at(value, made->label, first));
    }
  }
  return made;
}

[[nodiscard, gnu::noinline]] inline measured<double> measure_with(
    std::string&& label, double value, std::span<const error_source> sources) {
  const identity first = new_identities(sources.size() + 1);
  return quantity_of(make_reading(std::move(label), value, sources, first, value < 0).finish());
}

/// The one input that x is a multiple of.
[[nodiscard]] inline term sole_term(const measured<double>& x) {
  const auto terms = x.gradient().terms();
  require(terms.size() == 1 && terms[0].sensitivity != 0, "the quantity of value ", x.value(),
          terms.empty() ? " is a bare number" : " is a result",
          ", not an input; make it with measure() or as_input()");
  return terms[0];
}

/// An input again, which budgets show in one row with the others of its group. `group` is static.
[[nodiscard]] inline measured<double> grouped(const measured<double>& x, const char* group) {
  return quantity_of(in_group(sole_term(x).origin, group));
}

/// The label of an input. A function of one input is not that input, and has none.
[[nodiscard]] inline std::string label_of(const measured<double>& x) {
  const auto [origin, scale] = sole_term(x);
  require(scale == 1 && origin->value == x.value(), "the quantity of value ", x.value(),
          " is a function of ", origin->label,
          ", not an input; pass that input, or use as_input()");
  return origin->label;
}

}  // namespace detail

/// A labelled input. Its sources combine by root sum square; with none it is exact, and results
/// still have a sensitivity to it.
[[nodiscard]] inline measured<double> measure(std::string label, double value,
                                              const std::vector<error_source>& sources) {
  return detail::measure_with(std::move(label), value, sources);
}
template <std::same_as<error_source>... Sources>
[[nodiscard]] measured<double> measure(std::string label, double value, const Sources&... sources) {
  if constexpr (sizeof...(sources) == 1) {
    return detail::measure_with(std::move(label), value, {&sources..., 1});
  } else {
    return detail::measure_with(std::move(label), value,
                                std::array<error_source, sizeof...(sources)>{sources...});
  }
}

/// Makes a result an input of the next stage. It keeps its errors and correlations, but a budget
/// shows it as one row and no longer looks behind it.
[[nodiscard]] inline measured<double> as_input(std::string label, const measured<double>& result) {
  const auto& slopes = result.gradient();
  return detail::quantity_of(detail::make_composite(std::move(label), result.value(),
                                                    slopes.components(), slopes.all_terms()),
                             slopes.doubted());
}

/// The warnings of a quantity and of everything behind it, each once.
[[nodiscard]] inline diagnostic_list warnings_of(const measured<double>& quantity) {
  return quantity.gradient().doubted().warnings();
}

/// The quantity with further warnings, which pass to all that is computed from it.
[[nodiscard]] inline measured<double> with_warnings(const measured<double>& quantity,
                                                    const diagnostic_list& warnings) {
  auto slopes = quantity.gradient();
  slopes.doubt(detail::doubts(warnings));
  return {quantity.value(), std::move(slopes)};
}

namespace detail {

/// Gives a result's warnings to its quantities, which may be arrays.
template <class... Quantities>
void attach_warnings(const diagnostic_list& warnings, Quantities&... quantities) {
  if (!warnings.empty()) {
    ((quantities = with_warnings(quantities, warnings)), ...);
  }
}

}  // namespace detail

/// The values, without their uncertainties.
[[nodiscard]] inline std::vector<double> values_of(std::span<const measured<double>> quantities) {
  std::vector<double> values;
  for (const auto& each : quantities) {
    values.push_back(each.value());
  }
  return values;
}

/// ∂result/∂input, also through as_input and means. Throws domain_error if it is not finite.
[[nodiscard]] inline double sensitivity(const measured<double>& result,
                                        const measured<double>& input) {
  const auto [origin, scale] = detail::sole_term(input);
  return result.gradient().total_sensitivity_to(*origin) / scale;
}

/// ∂ln(result)/∂ln(input).
[[nodiscard]] inline double relative_sensitivity(const measured<double>& result,
                                                 const measured<double>& input) {
  detail::require(result.value() != 0, "a result of 0 has no relative sensitivity");
  return sensitivity(result, input) * input.value() / result.value();
}

/// The correlation coefficient; 0 if either quantity is exact.
[[nodiscard]] inline double correlation(const measured<double>& a, const measured<double>& b) {
  const auto parts_a = a.gradient().contributions();
  const auto parts_b = b.gradient().contributions();
  const double u_a = detail::combine_by_kind(parts_a).combined();
  const double u_b = detail::combine_by_kind(parts_b).combined();
  if (u_a == 0 || u_b == 0) {
    return 0;
  }
  double sum = 0;
  auto other = parts_b.begin();
  for (const auto& part : parts_a) {
    while (other != parts_b.end() && other->source < part.source) {
      ++other;
    }
    if (other != parts_b.end() && other->source == part.source) {
      sum += (part.size / u_a) * (other->size / u_b);
    }
  }
  return std::clamp(sum, -1.0, 1.0);
}

/// The covariance that comes from the sources that both quantities depend on.
[[nodiscard]] inline double covariance(const measured<double>& a, const measured<double>& b) {
  return correlation(a, b) * a.standard_uncertainty() * b.standard_uncertainty();
}

/// The value with its expanded uncertainty, unless the options ask for another coverage factor.
[[nodiscard]] inline std::string to_string(const measured<double>& x,
                                           const format_options& options = {}) {
  return format_uncertain(x.value(), x.expanded_uncertainty(options.coverage_factor), options);
}

/// As to_string. If the stream is set to show at least as many digits, both numbers follow it.
/// Fewer would hide the uncertainty.
template <class T>
std::ostream& operator<<(std::ostream& out, const measured<T>& x) {
  constexpr std::streamsize unset_precision = 6;
  const auto style = out.flags() & std::ios::floatfield;
  const auto leading = [](double number) { return std::floor(std::log10(std::abs(number))); };
  const double last_digit =
      (style == std::ios::fixed ? 0
                                : leading(static_cast<double>(x.value())) + (style == 0 ? 1 : 0)) -
      static_cast<double>(out.precision());
  const double limit = x.expanded_uncertainty();
  if ((out.precision() == unset_precision && style == 0) ||
      (limit > 0 && last_digit >= leading(limit))) {
    return out << to_string(x);
  }
  std::ostringstream both;  // so that a width is that of the whole
  both.flags(out.flags());
  both.precision(out.precision());
  both.imbue(out.getloc());
  both << x.value() << " ± " << std::noshowpos << limit;
  return out << both.str();
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
