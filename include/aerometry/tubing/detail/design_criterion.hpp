#pragma once
// A design's goal and constraints as curves over frequency, with their exact gradients.

#include <aerometry/numeric/detail/minimax.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/tubing/design_settings.hpp>

#include <map>
#include <vector>

namespace aerometry::detail {

/// The independent errors of a line in which some sizes are still to be chosen.
class design_errors {
 public:
  /// One standard deviation of an error moves a parameter of the line by this much.
  struct move {
    std::size_t parameter;  ///< in the order of map_line
    double size;
    const error_source* tolerance = nullptr;  ///< for a chosen dimension, whose size it follows
    std::size_t choice = 0;
  };

  std::vector<std::vector<move>> directions;
  /// The parameters of the choices, in their order; then the others that are uncertain.
  std::vector<std::size_t> varying;

  /// The choices must outlive this.
  design_errors(measured_line line, const std::vector<design_choice>& choices) {
    std::map<identity, std::vector<move>> by_source;
    for (std::size_t k = 0; k < choices.size(); ++k) {
      set_dimension(line, choices[k], measured<double>(1.0));
      auto marked = map_line<double>(line, [](const auto&) { return 0.0; });
      set_dimension(marked, choices[k], 1.0);
      const auto marks = parameters_of(marked);
      varying.push_back(place_of_largest(marks.size(), [&](std::size_t j) { return marks[j]; }));
      for (const auto& each : choices[k].tolerances) {
        const double size = choices[k].between ? choices[k].between->low : choices[k].one_of[0];
        by_source[each.at(size, "", new_identities()).source].push_back({varying[k], 0, &each, k});
      }
    }
    const auto parameters = parameters_of(line);
    for (std::size_t j = 0; j < parameters.size(); ++j) {
      if (parameters[j].standard_uncertainty() > 0) {
        varying.push_back(j);
        for (const auto& part : parameters[j].gradient().contributions()) {
          by_source[part.source].push_back({j, part.size});
        }
      }
    }
    for (auto& [source, moves] : by_source) {
      directions.push_back(std::move(moves));
    }
  }
};

class design_criterion {
 public:
  design_criterion(const measured_line& line, const std::vector<design_choice>& choices,
                   const design_options& options, std::size_t frequencies)
      : line_(nominal(line)),
        choices_(choices),
        options_(options),
        errors_(line, choices),
        frequencies_(band_frequencies(options.flat_to, frequencies)),
        weights_(slope_weights(frequencies_)),
        amplitude_(frequencies),
        phase_(frequencies),
        limit_(frequencies),
        amplitude_slopes_(errors_.varying.size(), frequencies),
        phase_slopes_(errors_.varying.size(), frequencies),
        row_of_(parameters_of(line_).size()) {
    for (std::size_t row = 0; row < errors_.varying.size(); ++row) {
      row_of_[errors_.varying[row]] = row;
    }
    const bool by_uncertainty = options.goal == design_goal::least_uncertainty;
    curves_ = by_uncertainty ? std::vector{curve::uncertainty}
                             : std::vector{curve::above_one, curve::below_one};
    cost_curves_ = curves_.size();
    if (options.phase_limit) {
      curves_.insert(curves_.end(), {curve::lead, curve::lag});
    }
    if (options.least_amplitude) {
      curves_.push_back(curve::too_faint);
    }
  }

  void evaluate(const std::vector<double>& sizes, sampled_curves& out) {
    const bool finite = sweep_at(sizes, uses_errors() ? errors_.varying.size() : 0);
    out.length = frequencies_.size();
    out.cost_values = cost_curves_ * out.length;
    out.values.resize(curves_.size() * out.length);
    auto value = out.values.begin();
    for (const curve kind : curves_) {
      for (std::size_t i = 0; i < out.length; ++i) {
        const double height = height_of(kind, amplitude_[i], limit_[i], phase_[i]);
        *value++ = finite && height < out_of_bounds ? height : out_of_bounds;
      }
    }
  }

  /// The gradient of each of these values by the sizes `wanted`.
  [[nodiscard]] std::vector<double> slopes(const std::vector<double>& sizes,
                                           const std::vector<std::size_t>& rows,
                                           const std::vector<std::size_t>& wanted) {
    using probe = dual<double, 1>;
    sweep_at(sizes, uses_errors() ? errors_.varying.size() : choices_.size());
    for (std::size_t k = 0; k < choices_.size() && options_.phase_limit; ++k) {
      take_out_delay(phase_slopes_[k]);
    }
    std::vector<double> found;
    found.reserve(rows.size() * wanted.size());
    for (const std::size_t row : rows) {
      const std::size_t i = row % frequencies_.size();
      const bool needs_limit = uses_errors() && row < cost_curves_ * frequencies_.size();
      for (const std::size_t k : wanted) {
        const probe height = height_of(
            curves_[row / frequencies_.size()], probe(amplitude_[i], {amplitude_slopes_[k][i]}),
            probe(limit_[i], {needs_limit ? limit_slope(i, k, sizes[k]) : 0.0}),
            probe(phase_[i], {phase_slopes_[k][i]}));
        found.push_back(height.derivative(0) * per_size(k));
      }
    }
    return found;
  }

 private:
  enum class curve { above_one, below_one, uncertainty, lead, lag, too_faint };
  static constexpr double out_of_bounds = 1e100;
  /// Constraints are aimed inside their limits by this fraction, so that any grid finds them met.
  static constexpr double margin = 2e-4;

  [[nodiscard]] bool uses_errors() const { return options_.goal != design_goal::flattest; }
  /// ∂parameter/∂size
  [[nodiscard]] double per_size(std::size_t k) const { return choices_[k].as_diameter ? 0.5 : 1; }

  /// `limit` is the U95 of the amplitude, and `phase` the departure from linear.
  template <real_scalar T>
  [[nodiscard]] T height_of(curve kind, const T& amplitude, const T& limit, const T& phase) const {
    switch (kind) {
      case curve::above_one:
        return amplitude - 1.0 + limit;
      case curve::below_one:
        return 1.0 - amplitude + limit;
      case curve::uncertainty:
        return limit / amplitude;
      case curve::too_faint:
        return 1.0 + margin - amplitude / *options_.least_amplitude;
      default:
        return (kind == curve::lead ? phase : -phase) / *options_.phase_limit - 1.0 + margin;
    }
  }

  void take_out_delay(std::span<double> phase) const {
    add_scaled(phase, -dot_product(phase, numbers(weights_).span()), numbers(frequencies_).span());
  }

  /// The response, with its slopes by the first `count` of the varying parameters.
  bool sweep_at(const std::vector<double>& sizes, std::size_t count) {
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      set_dimension(line_, choices_[k], sizes[k]);
    }
    links_.clear();
    for (std::size_t row = 0; row < count; ++row) {
      link_constants(errors_.varying[row]);
    }
    const bool finite = sweep_frequencies(constants_of(line_), span_of(frequencies_),
                                          {.amplitude = amplitude_,
                                           .phase = phase_,
                                           .links = links_,
                                           .amplitude_slopes = &amplitude_slopes_,
                                           .phase_slopes = &phase_slopes_});
    if (options_.phase_limit) {
      take_out_delay(phase_);
    }
    if (uses_errors()) {
      set_limits(sizes);
    }
    return finite;
  }

  void link_constants(std::size_t parameter) {
    using probe = dual<double, 1>;
    std::size_t next = 0;
    const auto constants = constants_of(map_line<probe>(
        line_, [&](double x) { return probe(x, {next++ == parameter ? 1.0 : 0.0}); }));
    next = 0;
    for_each_constant(constants, [&](const probe& constant, bool by_logarithm) {
      if (constant.derivative(0) != 0) {
        links_.push_back(
            {next, constant.derivative(0) / (by_logarithm ? constant.value() : 1.0), false});
      }
      ++next;
    });
    links_.push_back({0, 0, true});
  }

  [[nodiscard]] double move_size(const design_errors::move& move, double size) const {
    return move.tolerance->standard_at(size, "") * per_size(move.choice);
  }

  void set_limits(const std::vector<double>& sizes) {
    std::ranges::fill(limit_, 0.0);
    std::vector<double> change(limit_.size());
    for (auto& moves : errors_.directions) {
      std::ranges::fill(change, 0.0);
      for (auto& each : moves) {
        each.size = each.tolerance != nullptr ? move_size(each, sizes[each.choice]) : each.size;
        add_scaled(change, each.size, amplitude_slopes_[row_of_[each.parameter]]);
      }
      for (std::size_t i = 0; i < limit_.size(); ++i) {
        limit_[i] += square(change[i]);
      }
    }
    std::ranges::for_each(limit_, [](double& x) { x = default_coverage_factor * std::sqrt(x); });
  }

  /// ∂U95/∂parameter of choice k. U95 is the slope of |H| along the worst combination of errors, so
  /// this is a second derivative; and a tolerance in per cent grows with its size.
  [[nodiscard]] double limit_slope(std::size_t i, std::size_t k, double size) const {
    using probe = dual<double, 1>;
    std::vector<double> worst(row_of_.size());
    double by_growth = 0;
    for (const auto& moves : errors_.directions) {
      double change = 0;
      for (const auto& each : moves) {
        change += each.size * amplitude_slopes_[row_of_[each.parameter]][i];
      }
      const double weight = change == 0 ? 0 : square(default_coverage_factor) * change / limit_[i];
      for (const auto& each : moves) {
        worst[each.parameter] += weight * each.size;
        if (each.tolerance != nullptr && each.choice == k && size > 0) {
          const double fraction = each.tolerance->size().at(size, "").fraction();
          by_growth += weight * amplitude_slopes_[k][i] *
                       each.tolerance->with_size(tolerance(0, fraction)).standard_at(1, "");
        }
      }
    }
    std::size_t next = 0;
    const auto moving = map_line<dual<probe, 1>>(line_, [&](double x) {
      const std::size_t j = next++;
      return dual<probe, 1>(probe(x, {j == errors_.varying[k] ? 1.0 : 0.0}), {probe(worst[j])});
    });
    return by_growth + line_response(moving, frequencies_(i)).amplitude.derivative(0).derivative(0);
  }

  pressure_line<double> line_;
  const std::vector<design_choice>& choices_;
  const design_options& options_;
  design_errors errors_;
  array_1d frequencies_;
  array_1d weights_;
  std::vector<double> amplitude_;
  std::vector<double> phase_;
  std::vector<double> limit_;
  jacobian_rows amplitude_slopes_;
  jacobian_rows phase_slopes_;
  std::vector<std::size_t> row_of_;  ///< each varying parameter's, in those
  std::vector<constant_link> links_;
  std::vector<curve> curves_;
  std::size_t cost_curves_ = 0;
};

}  // namespace aerometry::detail
