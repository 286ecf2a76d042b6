#pragma once
// The bodies of tubing/design.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/tubing/design.hpp>
#include <aerometry/tubing/detail/design_search.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

namespace aerometry::detail {

inline void require_constraints_met(const line_quality& quality, const design_options& options,
                                    bool searched) {
  const bool phase = quality.phase_departure.value() > options.phase_limit.value_or(HUGE_VAL);
  if (!phase && quality.least_amplitude >= options.least_amplitude.value_or(0)) {
    return;
  }
  std::string asked;
  std::string nearest;
  const auto add = [&](const std::string& limit, const std::string& reached) {
    asked += text(asked.empty() ? "" : " together with ", limit);
    nearest += text(nearest.empty() ? "" : " and ", reached);
  };
  if (options.phase_limit) {
    add(text("phase_limit = ", to_degrees(*options.phase_limit), "°"),
        text("departs from linear phase by ",
             format_number(to_degrees(quality.phase_departure.value()), 3), "°"));
  }
  if (options.least_amplitude) {
    add(text("least_amplitude = ", *options.least_amplitude),
        text("falls to an amplitude of ", format_number(quality.least_amplitude, 3)));
  }
  fail(coded("constraint_not_met"), about(options.phase_limit ? "phase_limit" : "least_amplitude"),
       searched ? text("no line within the ranges and stock sizes",
                       options.total_length ? " and total_length" : "", " meets ")
                : "nothing is free, and the line does not meet ",
       asked, " up to flat_to = ", options.flat_to, " Hz; ", searched ? "the nearest " : "it ",
       nearest);
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE line_design design_line(measured_line line,
                                         const std::vector<design_choice>& choices,
                                         design_options options) {
  detail::require_positive(options.flat_to, "flat_to");
  detail::require_positive(options.phase_limit.value_or(1), "phase_limit");
  if (options.goal == design_goal::least_uncertainty && !options.least_amplitude) {
    options.least_amplitude = usable_amplitude;
  }
  const double floor = options.least_amplitude.value_or(0.5);
  detail::require(floor > 0 && floor < 0.999 + 1e-12, detail::naming("least_amplitude"), " is ",
                  floor,
                  "; it must be above 0 and at most 0.999, since every line passes 1 at 0 Hz");
  const detail::design_space space(nominal(line), choices, options.total_length);
  const auto build = [&](const std::vector<double>& sizes) {
    measured_list dimensions;
    for (std::size_t k = 0; k < choices.size(); ++k) {
      dimensions.push_back(measure(detail::label_of(choices[k]), sizes[k], choices[k].tolerances));
      detail::set_dimension(line, choices[k], dimensions.back());
    }
    return dimensions;
  };
  build(space.sizes(std::vector(choices.size(), 1.0)));
  line.validate();
  detail::require(
      options.goal != design_goal::least_uncertainty ||
          std::ranges::any_of(detail::parameters_of(line),
                              [](const auto& x) { return x.standard_uncertainty() > 0; }),
      "the goal is the least uncertainty, but no dimension has a tolerance");
  const double resonances = detail::resonances_within(options.flat_to, space.longest(),
                                                      line.ambient.sound_speed().value());
  detail::require(resonances <= max_design_resonances, "a line of ", space.longest(), " m has ",
                  std::ceil(resonances), " resonances below flat_to = ", options.flat_to,
                  " Hz; a design may span ", max_design_resonances);

  auto dimensions = choices.empty()
                        ? measured_list()
                        : build(detail::design_search(line, space, options, resonances).run());
  auto quality = assess_line(line, options.flat_to);
  detail::require_constraints_met(quality, options, !choices.empty());
  return {std::move(line), std::move(dimensions), std::move(quality)};
}

}  // namespace aerometry
