#pragma once
// A pressure line: tubes in series from the tap to the transducer, each ending in a volume and
// perhaps in side branches.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/gas/gas_properties.hpp>
#include <aerometry/numeric/detail/released_members.hpp>
#include <aerometry/numeric/error.hpp>
#include <aerometry/signal/model_error.hpp>

#include <algorithm>
#include <ranges>
#include <span>
#include <tuple>
#include <variant>
#include <vector>

namespace aerometry {

/// The most tubes in one line, with those of its branches.
inline constexpr std::size_t max_tubes = 1000;
/// How deep branches may lie within branches.
inline constexpr std::size_t max_branch_depth = 6;

/// A cavity at the end of a tube, such as the transducer's, in which the pressure is uniform.
template <real_scalar T>
struct volume {
  T size{};                     ///< m³; 0 for a plain change of bore
  T polytropic_index = T(1.0);  ///< k: 1 is isothermal, γ adiabatic
  T diaphragm_factor{};         ///< σ, the relative growth of the volume with relative pressure
  T wall_area{};  ///< m². If it is given, the heat that the walls take sets k at each frequency.
};

/// What follows the last tube of a line or of a branch.
enum class tube_end {
  closed,
  matched  ///< the bore goes on for ever, as in an infinite-line probe, so nothing is reflected
};

/// A rigid, straight tube of round bore.
template <real_scalar T>
struct tube {
  T length{};  ///< m
  T radius{};  ///< m, inner
  volume<T> end_volume{};
  std::size_t count = 1;  ///< equal tubes side by side into that one volume: a manifold
  /// Chains of tubes that start at its far end. (Empty braces here would crash g++ 12.)
  std::vector<std::vector<tube>> branches = std::vector<std::vector<tube>>(0);
  tube_end end = tube_end::closed;
  /// In radii: so much more tube at that end, without its volume. See with_end_corrections.
  T inlet_correction{};
  T outlet_correction{};
};

namespace detail {

template <class T>
inline constexpr auto released_members<volume<T>> =
    std::tuple{&volume<T>::size, &volume<T>::polytropic_index, &volume<T>::diaphragm_factor};
template <class T>
inline constexpr auto released_members<tube<T>> =
    std::tuple{&tube<T>::length, &tube<T>::radius, &tube<T>::end_volume};

/// Where a tube lies in its line.
template <class Tube>
struct tube_place {
  std::size_t number = 0;        ///< from 0
  std::size_t depth = 0;         ///< 0 between the tap and the transducer
  const Tube* before = nullptr;  ///< the tube that feeds it; null at the tap
  std::size_t feeder = 0;        ///< its number
  const Tube* after = nullptr;   ///< the next of its chain
  bool starts_branch = false;
};

/// Calls visit(tube, place) for the tubes of a chain, and then for each branch of each in the same
/// way. That is the order of their numbers. Returns the next number.
template <std::ranges::random_access_range Chain, class Visit>
std::size_t for_each_tube(Chain& chain, const Visit& visit,
                          const tube_place<std::ranges::range_value_t<Chain>>& start = {}) {
  require(start.depth <= max_branch_depth, "branches may lie at most ", max_branch_depth,
          " deep within one another");
  require(start.depth == 0 || !chain.empty(), "a branch of tube ", start.feeder + 1,
          " has no tube");
  auto place = start;
  for (std::size_t j = 0; j < chain.size(); ++j) {
    place.after = j + 1 < chain.size() ? &chain[j + 1] : nullptr;
    visit(chain[j], place);
    place = {place.number + 1, place.depth, &chain[j], place.number};
  }
  std::size_t next = place.number;
  for (std::size_t j = 0; j < chain.size(); ++j) {
    for (auto& branch : chain[j].branches) {
      next = for_each_tube(branch, visit,
                           {next, start.depth + 1, &chain[j], start.number + j, nullptr, true});
    }
  }
  return next;
}

template <real_scalar T>
void validate_tube(const tube<T>& each, const tube_place<tube<T>>& place) {
  const std::size_t j = place.number + 1;
  const auto& cavity = each.end_volume;
  require_positive(each.length, "the length of tube ", j);
  require_positive(each.radius, "the radius of tube ", j);
  require_non_negative(cavity.size, "the volume after tube ", j);
  require_positive(cavity.polytropic_index, "the polytropic index of volume ", j);
  require_non_negative(cavity.diaphragm_factor, "the diaphragm factor of volume ", j);
  require_non_negative(cavity.wall_area, "the wall area of volume ", j);
  require(cavity.wall_area == 0.0 || cavity.polytropic_index == 1.0, "volume ", j,
          " may have a wall area or a polytropic index, but not both");
  require_finite(T(each.inlet_correction + each.outlet_correction), "an end correction of tube ",
                 j);
  require(each.count > 0, "the count of tube ", j, " is 0");
  require(each.end == tube_end::closed || place.after == nullptr, "tube ", j,
          " leads to another, so its end cannot be matched");
}

}  // namespace detail

/// Tubes in order from the tap to the transducer, and the gas in them at its mean state.
template <real_scalar T>
struct pressure_line {
  gas_properties<T> ambient;
  std::vector<tube<T>> tubes;
  T filter_time_constant{};  ///< RC of a low-pass stage after the transducer [s]; 0 for none
  /// What a fit found the theory to get wrong. transfer_function and monte_carlo add it to their
  /// bands.
  model_error unexplained{};
  /// Whether each end that opens into something wider has the usual correction, besides its own.
  bool end_corrections = false;

  /// Throws if a dimension or the gas is not physical.
  void validate() const {
    ambient.validate();
    const std::size_t count = detail::for_each_tube(tubes, detail::validate_tube<T>);
    detail::require(count > 0 && count <= max_tubes, "the line has ", count,
                    " tubes; it must have from 1 to ", max_tubes);
    detail::require_non_negative(filter_time_constant, "the filter's time constant");
  }
};

namespace detail {

template <class T>
inline constexpr auto released_members<pressure_line<T>> = std::tuple{
    &pressure_line<T>::ambient, &pressure_line<T>::tubes, &pressure_line<T>::filter_time_constant};

/// How many numbers of a tube and its volume map_line converts.
inline constexpr std::ptrdiff_t numbers_per_tube = 8;

template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] std::vector<tube<U>> map_tubes(const std::vector<tube<T>>& chain, Convert& convert) {
  std::vector<tube<U>> mapped;
  mapped.reserve(chain.size());
  for (const auto& each : chain) {
    const auto& cavity = each.end_volume;
    mapped.push_back({convert(each.length),
                      convert(each.radius),
                      {convert(cavity.size), convert(cavity.polytropic_index),
                       convert(cavity.diaphragm_factor), convert(cavity.wall_area)},
                      each.count,
                      {},
                      each.end,
                      convert(each.inlet_correction),
                      convert(each.outlet_correction)});
    for (const auto& branch : each.branches) {
      mapped.back().branches.push_back(map_tubes<U>(branch, convert));
    }
  }
  return mapped;
}

/// The same line with convert(x) in place of each number x, converted in a fixed order that ends
/// with the tubes.
template <real_scalar U, real_scalar T, class Convert>
[[nodiscard]] pressure_line<U> map_line(const pressure_line<T>& line, Convert&& convert) {
  pressure_line<U> mapped{{convert(line.ambient.pressure), convert(line.ambient.temperature)},
                          {},
                          convert(line.filter_time_constant)};
  if (const auto* own = std::get_if<custom_gas<T>>(&line.ambient.kind)) {
    mapped.ambient.kind = custom_gas<U>{convert(own->molar_mass), convert(own->heat_capacity_ratio),
                                        convert(own->viscosity), convert(own->conductivity)};
  } else {
    mapped.ambient.kind = std::get<gas>(line.ambient.kind);
  }
  mapped.tubes = map_tubes<U>(line.tubes, convert);
  mapped.end_corrections = line.end_corrections;
  return mapped;
}

/// The line's numbers, in the order of map_line.
template <real_scalar T>
[[nodiscard]] std::vector<T> parameters_of(const pressure_line<T>& line) {
  std::vector<T> parameters;
  std::ignore = map_line<double>(line, [&](const T& x) {
    parameters.push_back(x);
    return 0.0;
  });
  return parameters;
}

template <real_scalar U, real_scalar T>
[[nodiscard]] pressure_line<U> with_parameters(const pressure_line<T>& line,
                                               const std::vector<U>& parameters) {
  std::size_t next = 0;
  return map_line<U>(line, [&](const T& /*old*/) { return parameters[next++]; });
}

/// Whether it is tubes in series and no more.
template <real_scalar T>
[[nodiscard]] bool is_plain_series(const pressure_line<T>& line) {
  return !line.end_corrections && std::ranges::all_of(line.tubes, [](const tube<T>& each) {
    return each.count == 1 && each.branches.empty() && each.end == tube_end::closed &&
           each.end_volume.wall_area == 0.0 && each.inlet_correction == 0.0 &&
           each.outlet_correction == 0.0;
  });
}

template <real_scalar T>
[[nodiscard]] bool has_matched_end(const pressure_line<T>& line) {
  bool found = false;
  for_each_tube(line.tubes, [&](const tube<T>& each, const auto& /*place*/) {
    found = found || each.end == tube_end::matched;
  });
  return found;
}

/// m, of the gas's molecules.
[[nodiscard]] inline double mean_free_path(const gas_properties<double>& gas) {
  return gas.viscosity() / gas.pressure * std::sqrt(pi / 2 * gas.gas_constant() * gas.temperature);
}

/// m, of all tubes and branches.
[[nodiscard]] inline double whole_length(const pressure_line<double>& line) {
  double length = 0;
  for_each_tube(line.tubes,
                [&](const auto& each, const auto& /*place*/) { length += each.length; });
  return length;
}

}  // namespace detail

/// The number of tubes, with those of the branches.
template <real_scalar T>
[[nodiscard]] std::size_t tube_count(const pressure_line<T>& line) {
  return detail::for_each_tube(line.tubes, [](const auto& /*tube*/, const auto& /*place*/) {});
}

/// The tube with this number from 0. The line's own come first, and then the branches in their
/// order, each followed by its own branches. Fits, designs and messages number them so.
template <class Line>
  requires requires(Line& line) { line.tubes; }
[[nodiscard]] auto& tube_at(Line& line, std::size_t number) {
  auto* found = number < line.tubes.size() ? &line.tubes[number] : nullptr;
  if (found == nullptr) {
    detail::for_each_tube(line.tubes, [&](auto& each, const auto& place) {
      found = place.number == number ? &each : found;
    });
  }
  if (found == nullptr) {
    detail::fail("the line has no tube ", number + 1);
  }
  return *found;
}

/// The line's values, without their uncertainties.
template <real_scalar T>
[[nodiscard]] pressure_line<double> nominal(const pressure_line<T>& line) {
  return detail::map_line<double>(line,
                                  [](const T& x) { return static_cast<double>(value_of(x)); });
}

/// Where the line breaks the assumptions of Bergh and Tijdeman's model, up to a frequency [Hz].
[[nodiscard]] diagnostic_list model_warnings(const pressure_line<double>& line,
                                             double max_frequency);

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/tubing/detail/line.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
