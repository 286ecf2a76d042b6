#pragma once
// An uncertain frequency response H(f), for signals that vary as exp(+2πi f t): a lag is a
// negative phase.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/array.hpp>
#include <aerometry/numeric/complex.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <complex>

namespace aerometry {

/// The amplitude down to which a record is usually corrected (McCarthy and Jones 2019, §4.2).
inline constexpr double usable_amplitude = 0.4;

/// Plain complex numbers, one for each frequency.
using complex_array = xt::xtensor<std::complex<double>, 1>;

/// H at a set of frequencies, with its uncertainty. Amplitude and phase depend on the same inputs,
/// so their covariance is kept, at one frequency and between frequencies.
struct frequency_response {
  array_1d frequencies;      ///< Hz
  complex_array values;      ///< H
  measured_array amplitude;  ///< |H|
  measured_array phase;      ///< rad, continuous from 0 Hz
  diagnostic_list warnings{};

  /// The number of frequencies.
  [[nodiscard]] std::size_t size() const { return frequencies.size(); }

  /// H at one frequency, as correlated real and imaginary parts.
  [[nodiscard]] complex<measured<double>> operator[](std::size_t i) const {
    return polar(amplitude[i], phase[i]);
  }
};

namespace detail {

[[nodiscard]] inline complex_array unset_complex_array(std::size_t size) {
  return complex_array(complex_array::shape_type{size});
}

/// Throws unless the parts of a response belong together, as those that the library makes do.
void require_consistent(const frequency_response& response);

/// Gives the response's warnings to its arrays, and lists theirs.
void attach_warnings(frequency_response& response);

/// The response with these arrays, which must have the same inputs.
[[nodiscard]] frequency_response make_response(array_1d frequencies, measured_array amplitude,
                                               measured_array phase);

/// a × b, or a / b if `divide`, at the frequencies of both.
[[nodiscard]] frequency_response chained(const frequency_response& a, const frequency_response& b,
                                         bool divide = false);

/// Far above any gas or transducer, and low enough that nothing overflows.
inline constexpr double max_frequency = 1e12;  // Hz

void require_frequency(double frequency);

/// Checks every frequency on the way.
double highest_of(const numbers& frequencies);

}  // namespace detail

/// ∂H/∂input at each frequency.
[[nodiscard]] complex_array sensitivity(const frequency_response& response,
                                        const measured<double>& input);

/// The complex U_H of McCarthy and Jones 2019, Eqs. 31-33. It sums complex squares, which can
/// cancel, and omits correlations: use it to compare with their tool, not as an uncertainty.
[[nodiscard]] complex_array mccarthy_jones_uncertainty(const frequency_response& response);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/signal/detail/frequency_response.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
