#pragma once
// Coverage factors from Student's t.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>

#include <boost/math/distributions/normal.hpp>
#include <boost/math/distributions/students_t.hpp>

namespace aerometry {
namespace detail {

/// Keeps Boost.Math in double, which halves its compile time.
using boost_policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

/// The t that is exceeded with probability `tail`. A template, so that only its users compile it.
template <class Real = double>
[[nodiscard]] Real t_quantile(Real tail, Real dof) {
  if (std::isinf(dof)) {
    return -quantile(boost::math::normal_distribution<Real, boost_policy>(), tail);
  }
  return -quantile(boost::math::students_t_distribution<Real, boost_policy>(dof), tail);
}

}  // namespace detail

/// A coverage probability: r.expanded_uncertainty(confidence(0.99)).
class confidence {
 public:
  explicit confidence(double probability) : probability_(probability) {
    detail::require(probability > 0 && probability < 1, "the coverage probability is ", probability,
                    "; it must lie between 0 and 1");
  }

  /// Student's t at these degrees of freedom, which need not be whole (GUM G.3).
  template <plain_number Number>
  [[nodiscard]] double coverage_factor(Number dof) const {
    detail::require(dof > 0, "the degrees of freedom are ", dof, "; they must be positive");
    using real = std::conditional_t<plain_number<Number>, double, Number>;
    return detail::t_quantile<real>((1 - probability_) / 2, static_cast<double>(dof));
  }

 private:
  double probability_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
