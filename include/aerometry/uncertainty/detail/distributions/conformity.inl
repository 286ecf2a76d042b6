#pragma once
// The bodies of uncertainty/conformity.hpp.

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/conformity.hpp>
#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <iterator>
#include <vector>

namespace aerometry::detail {

/// The error of x from its normal sources, or from all the others.
[[nodiscard]] inline measured<double> error_from(const measured<double>& x, bool normal) {
  measured<double> error;
  for (const auto& [origin, sensitivity] : x.gradient().terms()) {
    std::vector<component> parts;
    std::ranges::copy_if(origin->components(), std::back_inserter(parts), [&](const auto& part) {
      return (part.traits->shape == distribution::normal) == normal;
    });
    if (!parts.empty()) {
      error += sensitivity * quantity_of(make_input(origin->label, 0, std::move(parts), true));
    }
  }
  return error;
}

/// That of the true value less the measured one. Its normal sources always make one Student's t, by
/// Welch and Satterthwaite, so a negligible source of another shape changes nothing.
class error_distribution {
 public:
  explicit error_distribution(const measured<double>& x)
      : deviation_(x.standard_uncertainty()), dof_(x.dof()) {
    if (const auto others = error_from(x, false); others.standard_uncertainty() > 0) {
      const auto normal = error_from(x, true);
      const auto pooled = measure("", 0.0, standard(normal.standard_uncertainty(), normal.dof()));
      draws_ = monte_carlo([](auto error) { return error; }, monte_carlo_options(), others + pooled)
                   .sample;
      std::ranges::sort(draws_);
    }
  }

  /// The least risk that it resolves: 100 draws give one to 10 %.
  [[nodiscard]] double least_risk() const {
    return draws_.empty() ? 0 : 100 / static_cast<double>(draws_.size());
  }

  /// The probability of an error outside these limits.
  [[nodiscard]] double outside(double low, double high) const {
    if (!draws_.empty()) {
      const auto inside =
          std::ranges::upper_bound(draws_, high) - std::ranges::lower_bound(draws_, low);
      return 1 - static_cast<double>(inside) / static_cast<double>(draws_.size());
    }
    return deviation_ > 0 ? t_tail(-low / deviation_, dof_) + t_tail(high / deviation_, dof_)
           : low <= 0 && high >= 0 ? 0
                                   : 1;
  }

 private:
  double deviation_;
  double dof_;
  std::vector<double> draws_;
};

inline void require_tolerance(interval tolerance) {
  require(tolerance.low < tolerance.high, "the tolerance runs from ", tolerance.low, " to ",
          tolerance.high, "; it must rise");
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE double conformance_probability(const measured<double>& result,
                                                interval tolerance) {
  detail::require_tolerance(tolerance);
  return 1 - detail::error_distribution(result).outside(tolerance.low - result.value(),
                                                        tolerance.high - result.value());
}

AEROMETRY_INLINE double conformance_probability(const monte_carlo_result& drawn,
                                                interval tolerance) {
  detail::require_tolerance(tolerance);
  detail::require(!drawn.sample.empty(), "the Monte Carlo result holds no sample");
  const auto inside = std::ranges::count_if(
      drawn.sample, [&](double x) { return x >= tolerance.low && x <= tolerance.high; });
  return static_cast<double>(inside) / static_cast<double>(drawn.sample.size() + drawn.rejected);
}

AEROMETRY_INLINE interval acceptance_interval(const measured<double>& typical, interval tolerance,
                                              double risk) {
  detail::require_tolerance(tolerance);
  detail::require(risk > 0 && risk < 1, "the risk is ", risk, "; it must lie between 0 and 1");
  const auto [low, high] = tolerance;
  const double u = typical.standard_uncertainty();
  if (u == 0 || (std::isinf(low) && std::isinf(high))) {
    return tolerance;
  }
  const detail::error_distribution errors(typical);
  detail::require(risk >= errors.least_risk(), "the risk is ", risk,
                  "; with errors that are not normal it must be at least ", errors.least_risk());
  const auto excess = [&, low = low, high = high](double value) {
    return errors.outside(low - value, high - value) - risk;
  };
  // Far enough for any tail, even that of 1 degree of freedom.
  const double far_off = u * 1e3 / std::fmin(risk, 1 - risk);
  double safest = std::isinf(low) ? high - far_off : low + far_off;
  if (std::isfinite(high - low)) {
    safest = std::ranges::min(numbers(evenly_spaced(low, high, 1001)).span(), {}, excess);
  }
  detail::require(excess(safest) <= 0, "no measured value keeps the risk down to ", risk,
                  ": with a standard uncertainty of ", u, " it is at least ",
                  format_number(excess(safest) + risk, 2));
  const auto limit_between = [&](double a, double b) {
    const auto [before, after] = boost::math::tools::bisect(
        excess, a, b, [u](double x, double y) { return y - x <= 1e-12 * u + 1e-15 * std::abs(x); });
    return (before + after) / 2;
  };
  return {std::isinf(low) ? low : limit_between(low - far_off, safest),
          std::isinf(high) ? high : limit_between(safest, high + far_off)};
}

}  // namespace aerometry
