#pragma once
// Coverage factors from Student's t.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/released_includes.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/uncertainty/detail/distributions/quantiles.hpp>

namespace aerometry {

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
    const double factor = detail::t_quantile((1 - probability_) / 2, static_cast<double>(dof));
    if (std::isinf(factor)) {
      detail::fail<domain_error>("the coverage factor overflows at ", dof, " degrees of freedom");
    }
    return factor;
  }

 private:
  double probability_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
