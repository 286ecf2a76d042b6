#pragma once
// The estimate, uncertainty and coverage intervals of a Monte Carlo sample (JCGM 101, 7.6 and 7.7).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/error.hpp>
#include <aerometry/numeric/interval.hpp>
#include <aerometry/uncertainty/source.hpp>

#include <span>

namespace aerometry {

/// The figures of one result's Monte Carlo sample. Both intervals hold the coverage probability.
struct sample_summary {
  double mean = 0;
  double standard_uncertainty = 0;
  interval symmetric;  ///< leaves equal probabilities on both sides
  interval shortest;
  double sampling_error = 0;  ///< the standard deviation of an end of `symmetric`, from run to run
};

namespace detail {

[[nodiscard]] sample_summary summarise(std::span<const double> sample, double probability);

}  // namespace detail
}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/sampling/sample_summary.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
