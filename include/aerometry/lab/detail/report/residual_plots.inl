#pragma once

#include <aerometry/lab/detail/report/residual_plots.hpp>
#include <aerometry/lab/detail/report/response_plots.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE plot residual_plot(const std::string& title, axis across, axis up,
                                    const numbers& x, const numbers& residuals, bool are_separate) {
  const auto [first, last] = std::minmax_element(x.begin(), x.end());
  plot figure(title, std::move(across), std::move(up));
  figure
      .line("measured less fitted", x, residuals,
            x.size() > 300 && !are_separate ? stroke::solid : stroke::points)
      .line("fit", {*first, *last}, {0.0, 0.0}, stroke::dashed);
  return figure;
}

AEROMETRY_INLINE void add_fit_plots(const std::string& name, const axis& across, const axis& up,
                                    const numbers& x, const numbers& y, const numbers& fitted,
                                    report& page, stroke style) {
  std::vector<std::size_t> order(x.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return x[i]; });
  const auto sorted = [&](const numbers& values) {
    return tabulate(order.size(), [&](std::size_t i) { return values[order[i]]; });
  };
  page.add(plot("The " + name, across, up)
               .line("measured", sorted(x), sorted(y), stroke::points)
               .line("fitted", sorted(x), sorted(fitted), style));
  page.add(residual_plot(
      "Residuals of the " + name, across, up, sorted(x),
      sorted(tabulate(x.size(), [&](std::size_t i) { return y[i] - fitted[i]; })), true));
}

AEROMETRY_INLINE void add_response_residuals(const frequency_response& given,
                                             const complex_array& fitted, bool with_phase,
                                             report& page) {
  const auto each = [&](const auto& of) { return tabulate(given.size(), of); };
  const auto add = [&](const char* title, const char* label, const array_1d& residuals,
                       const array_1d& limits) {
    auto figure = residual_plot(title, {"Frequency [Hz]"}, {label}, given.frequencies, residuals);
    if (std::ranges::max(limits) > 0) {
      figure.band("U95 of the points", given.frequencies, scaled(limits, -1), limits);
    }
    page.add(figure);
  };
  const auto limits = given.amplitude.limits().expanded;
  add("Residuals of the amplitude", "Residual [%]",
      each([&](auto i) { return 100 * (std::abs(given.values(i) / fitted(i)) - 1); }),
      each([&](auto i) { return 100 * limits(i) / std::abs(fitted(i)); }));
  if (with_phase) {
    add("Residuals of the phase", "Residual [°]",
        each([&](auto i) { return to_degrees(std::arg(given.values(i) / fitted(i))); }),
        in_degrees(given.phase.limits().expanded));
  }
}

}  // namespace aerometry::lab::detail
