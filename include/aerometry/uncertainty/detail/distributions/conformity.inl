#pragma once
// The bodies of uncertainty/conformity.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/conformity.hpp>
#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>

#include <algorithm>
#include <boost/math/tools/roots.hpp>
#include <cmath>
#include <vector>

namespace aerometry::detail {

/// That of the true value less the measured one.
class error_distribution {
 public:
  explicit error_distribution(const measured<double>& x)
      : deviation_(x.standard_uncertainty()), dof_(x.dof()) {
    const auto parts = x.gradient().contributions();
    if (std::ranges::any_of(parts, [](const auto& part) {
          return part.size != 0 && part.traits->shape != distribution::normal;
        })) {
      draws_ =
          monte_carlo([](auto error) { return error; }, monte_carlo_options(), variation(x)).sample;
      std::ranges::sort(draws_);
    }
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
  return static_cast<double>(inside) / static_cast<double>(drawn.sample.size());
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
