#pragma once
// The bodies of uncertainty/linearity.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/detail/sampling/random_stream.hpp>
#include <aerometry/uncertainty/linearity.hpp>

#include <array>
#include <tuple>

namespace aerometry::detail {

AEROMETRY_INLINE linearity_check linearity_probe::run(const seeded_equation& seeded) const {
  // Even and odd parts along each direction. The slope comes from a short step.
  constexpr double k = default_coverage_factor;
  constexpr double short_step = 1e-3;
  std::vector<std::array<std::vector<double>, 2>> ends;
  std::vector<std::vector<double>> linear;
  std::vector<root_sum_square> expanded(centre_.size() / group_size_);
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    ends.push_back({change({{d, k}}), change({{d, -k}})});
    auto slope = change({{d, short_step}});
    const auto behind = change({{d, -short_step}});
    for (std::size_t i = 0; i < slope.size(); ++i) {
      slope[i] = k * (slope[i] - behind[i]) / (2 * short_step);
      expanded[i / group_size_].add(d < independent_ && std::isfinite(slope[i]) ? slope[i] : 0.0);
    }
    linear.push_back(std::move(slope));
  }

  linearity_check check;
  std::vector<bool> flagged(directions_.size());
  for (std::size_t d = 0; d < directions_.size(); ++d) {
    const double above = departure(expanded, [&](auto i) { return ends[d][0][i] - linear[d][i]; });
    const double below = departure(expanded, [&](auto i) { return ends[d][1][i] + linear[d][i]; });
    // A composite is named only if none of its parts is.
    flagged[d] = (d < independent_ || check.linear()) &&
                 report(check, directions_[d].label, std::max(above, below));
  }
  // Products of two errors, such as x y at the origin, which no single step sees. The corner at
  // both limits is twice as far out in the product as the 95 % ellipse reaches.
  const auto paired = pairable(flagged);
  for (std::size_t a = 0; a < paired.size(); ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      const std::size_t first = paired[b];
      const std::size_t second = paired[a];
      const auto both = change({{first, k}, {second, k}});
      report(check, directions_[first].label + " together with " + directions_[second].label,
             departure(expanded, [&](auto i) {
               return (both[i] - ends[first][0][i] - ends[second][0][i]) / 2;
             }));
    }
  }
  if (independent_ > max_paired && check.linear()) {
    report(check, "several inputs together", joint_departure(expanded));
  }
  std::stable_sort(check.inputs.begin(), check.inputs.end(),
                   [](const auto& a, const auto& b) { return a.departure > b.departure; });
  for (const auto& [label, size] : check.inputs) {
    check.warnings.add(warning("not_linear", "First order does not hold for ", naming(label),
                               ": within its 95 % limits ", name_,
                               size < 100 ? text(" departs from a straight line by ",
                                                 std::round(100 * size), " % of its uncertainty")
                                          : " is nothing like a straight line, or does not exist",
                               ". ", monte_carlo_advice()));
  }
  if (seeded) {
    compare_slopes(seeded, linear, ends, expanded, check);
  }
  return check;
}

AEROMETRY_INLINE void linearity_probe::compare_slopes(
    const seeded_equation& seeded, const std::vector<std::vector<double>>& linear,
    const std::vector<std::array<std::vector<double>, 2>>& ends,
    const std::vector<root_sum_square>& expanded, linearity_check& check) const {
  std::vector<root_sum_square> all_misses(centre_.size());
  std::vector<nonlinear_input> lost;
  for (std::size_t d = 0; d < independent_; ++d) {
    const auto& label = directions_[d].label;
    std::vector<dual<double, 1>> point(point_.begin(), point_.end());
    displace(point, directions_[d], dual<double, 1>(0, {default_coverage_factor}));
    std::vector<dual<double, 1>> results;
    // At a kink the two differ rightly, and the input is named already.
    if (std::ranges::find(check.inputs, label, &nonlinear_input::label) != check.inputs.end() ||
        !stays_in_domain([&] { results = seeded(point); })) {
      continue;
    }
    // The short step suffers from rounding and the long one from curvature, so either may agree.
    lost.push_back({label, departure(expanded, [&](auto i) {
                      const double exact = results.at(i).derivative(0);
                      const double miss =
                          std::fmin(std::abs(exact - linear[d][i]),
                                    std::abs(exact - (ends[d][0][i] - ends[d][1][i]) / 2));
                      all_misses[i].add(miss);
                      return miss;
                    })});
  }
  // Many small inputs can lose much together. The worst of them then stands for all.
  std::ranges::stable_sort(lost, std::greater(), &nonlinear_input::departure);
  if (!lost.empty() && lost[0].departure <= linearity_tolerance) {
    lost[0].departure = departure(expanded, [&](auto i) { return all_misses[i].value(); });
  }
  for (const auto& [label, size] : lost) {
    if (report(check, label, size)) {
      check.warnings.add(
          warning("lost_slope", "The equation loses its slope in ", naming(label),
                  ": differences show a change that propagate does not, so the uncertainty is "
                  "wrong. A bisection, a loop that stops at a tolerance, "
                  "or value_of does that. Use find_root or lookup_table, or wrap the equation in "
                  "black_box."));
    }
  }
  std::ranges::stable_sort(check.inputs, std::greater(), &nonlinear_input::departure);
}

AEROMETRY_INLINE std::vector<std::size_t> linearity_probe::pairable(
    const std::vector<bool>& flagged) const {
  std::vector<std::size_t> found;
  for (std::size_t d = 0; d < independent_ && independent_ <= max_paired; ++d) {
    if (!flagged[d]) {
      found.push_back(d);
    }
  }
  return found;
}

AEROMETRY_INLINE double linearity_probe::joint_departure(
    const std::vector<root_sum_square>& expanded) const {
  constexpr std::size_t trials = 16;
  std::vector<root_sum_square> even(centre_.size());
  for (std::size_t trial = 0; trial < trials; ++trial) {
    random_stream signs(0, trial);
    std::vector<std::pair<std::size_t, double>> steps;
    for (std::size_t d = 0; d < independent_; ++d) {
      steps.emplace_back(d, std::copysign(1.0, signs.centred()));
    }
    const auto ahead = change(steps);
    std::for_each(steps.begin(), steps.end(), [](auto& step) { step.second = -step.second; });
    const auto behind = change(steps);
    for (std::size_t i = 0; i < even.size(); ++i) {
      even[i].add((ahead[i] + behind[i]) / std::sqrt(static_cast<double>(trials)));
    }
  }
  return departure(expanded, [&](auto i) { return even[i].value(); });
}

AEROMETRY_INLINE void linearity_probe::add_composite_directions() {
  std::vector<std::vector<std::pair<std::size_t, double>>> parts(point_.size());
  for (std::size_t d = 0; d < independent_; ++d) {
    for (const auto& [argument, move] : directions_[d].moves) {
      auto& list = parts[argument];
      if (list.empty() || list.back().first != d) {
        list.emplace_back(d, 0);
      }
      list.back().second += move;
    }
  }
  for (std::size_t j = 0; j < parts.size(); ++j) {
    root_sum_square size;
    std::for_each(parts[j].begin(), parts[j].end(),
                  [&](const auto& part) { size.add(part.second); });
    if (parts[j].size() < 2 || size.value() == 0) {
      continue;
    }
    error_direction composite{text("argument ", j + 1), nullptr, {}};
    for (const auto& [d, weight] : parts[j]) {
      for (const auto& [argument, move] : directions_[d].moves) {
        composite.moves.emplace_back(argument, move * (weight / size.value()));
      }
    }
    directions_.push_back(std::move(composite));
  }
}

AEROMETRY_INLINE std::vector<double> linearity_probe::change(
    const std::vector<std::pair<std::size_t, double>>& steps) const {
  auto point = point_;
  for (const auto& [direction, deviations] : steps) {
    displace(point, directions_[direction], deviations);
  }
  std::vector<double> results(centre_.size(), std::numeric_limits<double>::quiet_NaN());
  std::ignore = stays_in_domain([&] { results = equation_(point); });
  for (std::size_t i = 0; i < centre_.size(); ++i) {
    results.at(i) -= centre_[i];
  }
  return results;
}

AEROMETRY_INLINE bool linearity_probe::report(linearity_check& check, const std::string& label,
                                              double size) {
  if (size > linearity_tolerance) {
    check.inputs.push_back({label, size});
  }
  return size > linearity_tolerance;
}

}  // namespace aerometry::detail
