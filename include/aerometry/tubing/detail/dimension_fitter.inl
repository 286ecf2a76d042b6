#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/statistics.hpp>
#include <aerometry/tubing/detail/dimension_fitter.hpp>
#include <aerometry/uncertainty/detail/distributions/chance.hpp>
#include <aerometry/uncertainty/fit.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

namespace aerometry::detail {

template <class Line>
[[nodiscard]] auto& dimension_of(Line& line, const free_dimension& free) {
  require(free.tube < tube_count(line), "the line has no tube ", free.tube + 1, " to fit");
  return size_in(tube_at(line, free.tube), free.dimension);
}

AEROMETRY_INLINE dimension_fitter::dimension_fitter(measured_line line,
                                                    const frequency_response& target,
                                                    const std::vector<free_dimension>& free,
                                                    const dimension_fit_options& options)
    : line_(std::move(line)),
      target_(target),
      free_(free),
      options_(options),
      parts_(options.use_phase ? 2 : 1) {
  line_.unexplained = {};
  const std::size_t unknowns = free.size() + (options.fit_delay ? 1 : 0);
  require(unknowns > 0 && parts_ * target.size() > unknowns, "a fit of ", unknowns,
          " dimension(s) needs at least one, and more points than dimensions; there are ",
          target.size());
  require(options.use_phase || !options.fit_delay, "a delay cannot be fitted to amplitudes alone");
  for (std::size_t i = 0; i < target.amplitude.size(); ++i) {
    require_positive(target.amplitude.values()(i), "the measured amplitude at ",
                     target.frequencies(i), " Hz");
  }
  points_ = logarithm(target_);
  add_delay(points_, options.fit_delay ? options.delay.value() : options.delay);
}

AEROMETRY_INLINE dimension_fit dimension_fitter::run() const {
  std::vector<double> guess;
  guess.reserve(gain_index());
  for (const auto& each : free_) {
    guess.push_back(dimension_of(line_, each).value());
  }
  guess.resize(gain_index());
  auto before = curve(guess).values;
  std::transform(before.begin(), before.end(), points_.begin(), before.begin(),
                 [](double a, const auto& b) { return a - b.value(); });
  const auto found = best_fit(guess);
  dimension_fit fit{line_, found.parameters, rms_miss(before), rms_miss(found.residuals)};
  add_errors_of_held_inputs(fit, found);
  const bool has_gain = found.parameters.size() > gain_index();
  fit.gain = has_gain ? exp(fit.dimensions.back()) : 1.0;
  fit.delay =
      options_.fit_delay ? options_.delay.value() + fit.dimensions[free_.size()] : options_.delay;
  fit.dimensions.resize(free_.size());

  fit.warnings = model_warnings(nominal(fit.line), highest_of(target_.frequencies));
  constexpr double good_residual = 0.03;
  if (fit.residual > good_residual &&
      (!found.by_stated_errors || found.sum_of_squares > 2 * found.dof)) {
    fit.warnings.add(warning("poor_fit", "The fit is poor: it misses the measured response by ",
                             format_number(100 * fit.residual, 2),
                             " % RMS. The fitted line carries that as the model's error; "
                             "correcting with the measured response is more accurate.",
                             parts_ == 2 && !options_.fit_delay
                                 ? " If the channels were multiplexed, fit their delay too."
                                 : ""));
  }
  if (const double ratio = fit.gain.value();
      std::abs(ratio - 1) > 0.05 && !is_explained(fit.gain)) {
    fit.warnings.add(warning(
        "gain_mismatch", "The line's sensor reads ", format_number(ratio, 4),
        " times the reference. ",
        gain_mismatch(fit.gain) > 0
            ? "The fitted line's uncertainty holds that; calibrate the sensors to remove it."
            : "That is taken for a difference of unit, and is not in the fitted line's "
              "uncertainty."));
  }
  if (target_.frequencies(0) > highest_of(target_.frequencies) / 4) {
    fit.warnings.add(warning("model_error_extrapolated", about("below"), "The response starts at ",
                             target_.frequencies(0),
                             " Hz; below that the model's error is extrapolated."));
  }
  fit.line.unexplained = model_error(knots_of(found, fit.line), gain_mismatch(fit.gain));
  for (std::size_t k = 0; k < free_.size(); ++k) {
    attach_warnings(fit.warnings, fit.dimensions[k]);
    dimension_of(fit.line, free_[k]) = fit.dimensions[k];
  }
  attach_warnings(fit.warnings, fit.gain, fit.delay);
  return fit;
}

AEROMETRY_INLINE fit_solution dimension_fitter::best_fit(const std::vector<double>& guess) const {
  if (!options_.fit_gain || target_.size() < guess.size() + 5) {
    return solve(guess);
  }
  // The ratio of the lowest points keeps a large gain from leading the dimensions astray.
  auto with_gain = guess;
  with_gain.push_back(points_[0].value() - curve(guess).values[0]);
  std::optional<fit_solution> found;
  try {
    found = solve(with_gain);
  } catch (const solve_error&) {
    return solve(guess);
  }
  const auto& gain = found->parameters.back();
  const bool exact = rms_miss(found->residuals) < 1e-9 && std::abs(gain.value()) < 1e-9;
  const auto parts = misses_of(*found);
  const bool misfit = parts[0].exceed_errors() && serial_correlation(parts[0].values) > 0.7;
  return exact || (misfit && std::abs(gain.value()) < gain.expanded_uncertainty()) ? solve(guess)
                                                                                   : *found;
}

AEROMETRY_INLINE fit_solution dimension_fitter::solve(const std::vector<double>& guess) const {
  std::vector<std::string> labels;
  labels.reserve(guess.size());
  for (const auto& each : free_) {
    labels.push_back(text("fitted ", dimension_name(each.dimension), " of tube ", each.tube + 1));
  }
  labels.resize(gain_index(), "fitted delay");
  labels.resize(guess.size(), "fitted gain");
  std::string below_zero;  // the dimension that a trial last made negative, if any
  const auto trial = [&](const std::vector<double>& p, const coordinate_values&, bool) {
    for (std::size_t k = 0; k < free_.size(); ++k) {
      below_zero = p[k] < 0 ? labels[k] : below_zero;
    }
    return model_values{curve(p)};
  };
  try {
    return fit_response(points_, parts_,
                        {.model = trial,
                         .guess = guess,
                         .relative = amplitude_weights(target_, parts_, true),
                         .labels = labels});
  } catch (const solve_error&) {
    if (below_zero.empty()) {
      throw;
    }
    fail<solve_error>("the best fit would make the ", below_zero,
                      " negative; hold that dimension fixed");
  }
}

AEROMETRY_INLINE linearisation dimension_fitter::curve(const std::vector<double>& p) const {
  auto trial =
      map_line<measured<double>>(line_, [](const auto& x) { return measured<double>(x.value()); });
  measured_list unknowns;
  for (std::size_t k = 0; k < free_.size(); ++k) {
    unknowns.push_back(dimension_of(trial, free_[k]) = measure("dimension", p[k]));
  }
  const auto model = transfer_function(trial, target_.frequencies);
  const std::size_t rows = parts_ * target_.size();
  linearisation result{std::vector<double>(rows), matrix(rows, p.size())};
  for (std::size_t row = 0; row < rows; ++row) {
    const std::size_t i = row / parts_;
    const bool is_phase = row % parts_ == 1;
    result.values[row] = is_phase ? model.phase.values()(i) : std::log(model.amplitude.values()(i));
    if (is_phase ? options_.fit_delay : p.size() > gain_index()) {
      const std::size_t k = is_phase ? free_.size() : gain_index();
      result.jacobian(row, k) = is_phase ? -2 * pi * target_.frequencies(i) : 1.0;
      result.values[row] += result.jacobian(row, k) * p[k];
    }
  }
  for (std::size_t k = 0; k < free_.size(); ++k) {
    const auto of_amplitude = sensitivity(model.amplitude, unknowns[k]);
    const auto of_phase = sensitivity(model.phase, unknowns[k]);
    for (std::size_t row = 0; row < rows; ++row) {
      const std::size_t i = row / parts_;
      result.jacobian(row, k) =
          row % parts_ == 1 ? of_phase(i) : of_amplitude(i) / model.amplitude.values()(i);
    }
  }
  return result;
}

AEROMETRY_INLINE std::array<misses, 2> dimension_fitter::misses_of(
    const fit_solution& found) const {
  const measured_numbers points(points_);
  const point_errors errors({&points});
  std::array<misses, 2> parts;
  for (std::size_t k = 0; k < 2 * target_.size(); ++k) {
    const std::size_t row = parts_ == 2 ? k : k / 2;
    parts[k % 2].values.push_back(found.residuals[row]);
    parts[k % 2].stated.push_back(errors.deviation(row, 0, parts_));
  }
  return parts;
}

AEROMETRY_INLINE std::vector<model_error::knot> dimension_fitter::knots_of(
    const fit_solution& found, const measured_line& fitted) const {
  auto parts = misses_of(found);
  const auto& phases = target_.phase.values();
  if (parts_ == 1 && std::ranges::any_of(phases, [](double phase) { return phase != 0; })) {
    const auto model = transfer_function(fitted, target_.frequencies).phase.values();
    const auto limits = target_.phase.limits().expanded;
    for (std::size_t i = 0; i < target_.size(); ++i) {
      const double lag = 2 * pi * target_.frequencies(i) * options_.delay.value();
      parts[1].values[i] = std::remainder(model(i) - phases(i) - lag, 2 * pi);
      parts[1].stated[i] = limits(i) / default_coverage_factor;
    }
  }
  return knots_for(target_.frequencies, parts,
                   static_cast<double>(found.parameters.size()) / static_cast<double>(parts_));
}

AEROMETRY_INLINE void dimension_fitter::add_errors_of_held_inputs(dimension_fit& fit,
                                                                  const fit_solution& found) const {
  for (std::size_t k = 0; k < free_.size(); ++k) {
    dimension_of(fit.line, free_[k]) = found.parameters[k].value();
  }
  const measured_numbers model(logarithm(transfer_function(fit.line, target_.frequencies)));
  for (std::size_t k = 0; k < fit.dimensions.size(); ++k) {
    fit.dimensions[k] -= measured<double>(0, weighted_variation(model, column_of(found.by_y, k)));
  }
}

}  // namespace aerometry::detail
