#pragma once
// What a fit leaves over, where a pattern shows that the model is wrong.

#include <aerometry/io/report.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/signal/frequency_response.hpp>

#include <complex>
#include <string>

namespace aerometry::lab::detail {

/// Residuals about a line at zero. They are dots, unless they are of one long series.
[[nodiscard]] plot residual_plot(const std::string& title, axis across, axis up, const numbers& x,
                                 const numbers& residuals, bool are_separate = false);

/// The points with the fit through them, and then the residuals. x may be in any order.
void add_fit_plots(const std::string& name, const axis& across, const axis& up, const numbers& x,
                   const numbers& y, const numbers& fitted, report& page,
                   stroke style = stroke::solid);

/// `fitted` is at the frequencies of `given`. A band about zero shows the points' own U95.
void add_response_residuals(const frequency_response& given, const complex_array& fitted,
                            bool with_phase, report& page);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/report/residual_plots.inl>
#endif
