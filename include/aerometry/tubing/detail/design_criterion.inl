#pragma once

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/dual.hpp>
#include <aerometry/tubing/detail/design_criterion.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE design_errors::design_errors(measured_line line,
                                              const std::vector<design_choice>& choices) {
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

AEROMETRY_INLINE design_criterion::design_criterion(const measured_line& line,
                                                    const std::vector<design_choice>& choices,
                                                    const design_options& options,
                                                    std::size_t frequencies)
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

AEROMETRY_INLINE void design_criterion::evaluate(const std::vector<double>& sizes,
                                                 sampled_curves& out) {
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

AEROMETRY_INLINE std::vector<double> design_criterion::slopes(
    const std::vector<double>& sizes, const std::vector<std::size_t>& rows,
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

AEROMETRY_INLINE bool design_criterion::sweep_at(const std::vector<double>& sizes,
                                                 std::size_t count) {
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

AEROMETRY_INLINE void design_criterion::link_constants(std::size_t parameter) {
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

AEROMETRY_INLINE void design_criterion::set_limits(const std::vector<double>& sizes) {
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

AEROMETRY_INLINE double design_criterion::limit_slope(std::size_t i, std::size_t k,
                                                      double size) const {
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

}  // namespace aerometry::detail
