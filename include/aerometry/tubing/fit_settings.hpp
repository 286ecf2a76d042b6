#pragma once
// What goes into fit_dimensions, and what comes out.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/tubing/transfer_function.hpp>

#include <array>

namespace aerometry {

/// What can be fitted of a tube. The volume is the one at its end.
enum class tube_dimension { radius, length, volume };

/// One unknown of fit_dimensions.
struct free_dimension {
  tube_dimension dimension = tube_dimension::radius;
  std::size_t tube = 0;  ///< from 0, as tube_at counts
};

/// What fit_dimensions compares.
struct dimension_fit_options {
  bool use_phase = true;  ///< false fits the amplitude alone
  /// Fits the ratio of the two sensors' gains too, if there are points to spare. Turn it off only
  /// for a response that is known to tend to exactly 1.
  bool fit_gain = true;
  /// s, by which the line's channel lagged the reference in the recorder. A channel that a
  /// multiplexer samples later shows the signal earlier, and so has a negative delay.
  measured<double> delay = 0;
  bool fit_delay = false;  ///< from `delay` as first guess
  /// The calibration of the line's transducer, if it is accounted for elsewhere. A gain ratio that
  /// it does not explain becomes the fitted line's gain mismatch.
  measured<double> transducer_gain = 1;
};

/// The result of fit_dimensions. The dimensions are in SI, in the order in which they were named.
struct dimension_fit {
  measured_line line;        ///< with the fitted dimensions and the model's error
  measured_list dimensions;  ///< correlated with each other and with the line's other inputs
  /// The RMS of ln(H_model / H_measured): nearly the relative miss in amplitude and the miss in
  /// phase [rad], combined.
  double residual_before = 0;
  double residual = 0;
  diagnostic_list warnings{};
  measured<double> gain = 1;   ///< of the line's sensor over the reference's; no part of `line`
  measured<double> delay = 0;  ///< s; no part of `line`
};

namespace detail {

/// In the order of tube_dimension.
inline constexpr std::array tube_dimension_names{"radius", "length", "volume"};

[[nodiscard]] inline const char* dimension_name(tube_dimension dimension) {
  return tube_dimension_names.at(static_cast<std::size_t>(dimension));
}

template <class Tube>
[[nodiscard]] auto& size_in(Tube& tube, tube_dimension dimension) {
  return dimension == tube_dimension::radius   ? tube.radius
         : dimension == tube_dimension::length ? tube.length
                                               : tube.end_volume.size;
}

template <>
inline constexpr auto released_members<dimension_fit> =
    std::tuple{&dimension_fit::line, &dimension_fit::dimensions, &dimension_fit::residual_before,
               &dimension_fit::residual, &dimension_fit::warnings};

}  // namespace detail

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
