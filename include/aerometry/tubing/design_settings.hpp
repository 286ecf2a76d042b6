#pragma once
// What goes into design_line, and what comes out.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/interval.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/tubing/fit_settings.hpp>
#include <aerometry/tubing/line_quality.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry {

/// The most dimensions that one design may choose.
inline constexpr std::size_t max_design_choices = 24;
/// The most tubes in a line that is designed.
inline constexpr std::size_t max_design_tubes = 24;
/// The most stock sizes of one dimension.
inline constexpr std::size_t max_stock_sizes = 200;
/// The most resonances that the longest allowed line may have in the band.
inline constexpr double max_design_resonances = 40;

/// An interval or none, which can be written as `{low, high}`.
struct size_range : std::optional<interval> {
  using optional::optional;
  size_range(double low, double high) : optional(interval{low, high}) {}
};

/// A dimension that design_line may choose, in SI: from a range, or from stock sizes.
struct design_choice {
  tube_dimension dimension = tube_dimension::radius;
  std::size_t tube = 0;  ///< from 0, as tube_at counts
  size_range between{};
  std::vector<double> one_of{};
  std::vector<error_source> tolerances{};  ///< of making it, whatever size is chosen
  bool as_diameter = false;                ///< a radius whose sizes and tolerances are diameters
};

/// What design_line minimises, as its largest value over the band.
enum class design_goal {
  flattest,          ///< the departure of |H| from 1
  robust,            ///< that departure plus the U95 of |H|: the flattest under the tolerances
  least_uncertainty  ///< the U95 of |H| over |H|, which is that of a corrected amplitude
};

/// The band, the goal and the constraints of a design. Constraints apply to the nominal line.
struct design_options {
  double flat_to = 0;  ///< Hz, the end of the band
  design_goal goal = design_goal::flattest;
  std::optional<double> total_length{};  ///< m, from the tap to the transducer
  std::optional<double> phase_limit{};   ///< rad; see line_quality::phase_departure
  /// Of |H| in the band. For least_uncertainty the default is usable_amplitude, below which a
  /// correction stops; for the other goals there is none.
  std::optional<double> least_amplitude{};
  progress_callback progress{};
};

/// The result of design_line.
struct line_design {
  measured_line line;        ///< each chosen dimension is an input with its tolerances
  measured_list dimensions;  ///< those inputs, in the order of the choices
  line_quality quality;
};

namespace detail {

[[nodiscard]] inline const char* dimension_name(const design_choice& choice) {
  return choice.as_diameter ? "diameter" : dimension_name(choice.dimension);
}

/// As a rig file labels it: "tube 2 radius".
[[nodiscard]] inline std::string label_of(const design_choice& choice) {
  return text("tube ", choice.tube + 1, ' ', dimension_name(choice));
}

/// The length, radius, diameter or volume that a choice is about.
template <real_scalar T>
[[nodiscard]] T dimension_of(const pressure_line<T>& line, const design_choice& choice) {
  return size_in(tube_at(line, choice.tube), choice.dimension) * (choice.as_diameter ? 2 : 1);
}
template <real_scalar T>
void set_dimension(pressure_line<T>& line, const design_choice& choice, const T& size) {
  size_in(tube_at(line, choice.tube), choice.dimension) = choice.as_diameter ? size / 2 : size;
}

}  // namespace detail
}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
