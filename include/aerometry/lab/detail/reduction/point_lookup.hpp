#pragma once
// What a test's points have, by name, and how they fall into sweeps.

#include <aerometry/lab/detail/reduction/reduction_plan.hpp>
#include <aerometry/lab/test_point.hpp>

#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// The quantity for a place that lists its warnings itself.
[[nodiscard]] inline measured<double> without_warnings(const measured<double>& x) {
  return {x.value(), x.gradient().without_doubts()};
}

/// A quantity as people read it. Unless it has a unit of its own, angles are in degrees.
struct shown_quantity {
  std::string name;
  si_dimension measures{};
  const std::vector<std::string>* labels = nullptr;  ///< of a key that is text

  std::optional<written_unit> own_unit{};
  double tolerance = 0;  ///< in SI; finer digits of a value tell nothing

  /// A label, or the number in its unit, with the fewest digits that come within a quarter of its
  /// tolerance.
  [[nodiscard]] cell cell_for(double value) const;

  [[nodiscard]] double scale() const {
    return own_unit ? 1 / own_unit->meaning.scale : measures.is_angle() ? 180 / pi : 1;
  }
  [[nodiscard]] std::string unit() const {
    return own_unit ? own_unit->spelling : measures.is_angle() ? "deg" : measures.unit_text();
  }
  [[nodiscard]] std::string heading() const { return with_unit(name, unit()); }
  [[nodiscard]] std::string written(double value) const {
    return text(name, " = ",
                labels != nullptr ? labels->at(static_cast<std::size_t>(value))
                                  : format_number(scale() * value, 4),
                unit().empty() ? "" : " ", unit());
  }
};

inline constexpr std::size_t most_configurations = 48;

[[nodiscard]] inline std::vector<std::size_t> indices_of(const std::vector<test_point>& points) {
  std::vector<std::size_t> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// Looks up what a point has by name: a key, a quantity, or its `file` or `point` number.
class point_lookup {
 public:
  explicit point_lookup(const test_plan& plan) : plan_(plan) {}

  std::vector<shown_quantity> comparisons;  ///< the differences, and what the survey finds

  /// Chooses how the keys and quantities of these points are shown from now on. Earlier choices
  /// stay.
  void choose_units(const std::vector<test_point>& points);

  /// The same quantity in the unit that was chosen.
  [[nodiscard]] shown_quantity for_reading(shown_quantity quantity) const;

  /// The name of a sweep's result, with its caption in place of its label.
  [[nodiscard]] std::string for_reading(const std::string& name) const;

  void add_comparison(const setting& given, const shown_quantity& quantity);
  void add_comparison(const setting& given, const si_dimension& measures) {
    add_comparison(given, shown_quantity{given.key(), measures});
  }

  [[nodiscard]] const point_key* key(std::string_view name) const;

  [[nodiscard]] std::optional<shown_quantity> find(const std::string& name) const;

  [[nodiscard]] shown_quantity named(const std::string& name, const setting& given) const;

  /// The same, which must not be text.
  [[nodiscard]] shown_quantity numeric(const std::string& name, const setting& given) const;

  /// What a setting such as alpha = "2 deg" or config = "clean" gives for the quantity of its key.
  [[nodiscard]] double value_in(const setting& given) const;

  [[nodiscard]] std::optional<measured<double>> value(const test_point& point,
                                                      const std::string& name) const;

  [[nodiscard]] double number(const test_point& point, const std::string& name) const;

  [[nodiscard]] bool same(const std::string& name, double a, double b) const {
    return key(name) != nullptr ? key(name)->same(a, b) : std::abs(a - b) <= 1e-12 * std::abs(a);
  }
  [[nodiscard]] bool agree(const test_point& a, const test_point& b,
                           const std::vector<std::string>& names) const;

  /// What tells one sweep from another: the other keys, and the file if it holds a sweep.
  [[nodiscard]] std::vector<std::string> besides(const std::string& swept) const;

  /// What tells one curve of a plot from another: the keys that vary, as far as they leave several
  /// points to a curve and at most most_configurations curves.
  [[nodiscard]] std::vector<std::string> configuration(const std::vector<test_point>& points,
                                                       const std::vector<std::size_t>& among,
                                                       const std::string& swept) const;

  /// The indices of the points that agree in these quantities, series by series. There are none if
  /// there would be more than `most`.
  [[nodiscard]] std::vector<std::vector<std::size_t>> series(const std::vector<test_point>& points,
                                                             const std::vector<std::size_t>& among,
                                                             const std::vector<std::string>& names,
                                                             std::size_t most) const;

  /// The same as `label`, in the units for reading and rounded to the keys' tolerances.
  [[nodiscard]] std::string caption(const test_point& point,
                                    const std::vector<std::string>& names) const;

  /// "config = 1, file = 2", as the names of results have it.
  [[nodiscard]] std::string label(const test_point& point,
                                  const std::vector<std::string>& names) const;

 private:
  const test_plan& plan_;
  std::map<std::string, std::pair<written_unit, double>> chosen_;  ///< unit and tolerance, by name
  mutable std::map<std::string, std::string> captions_;  ///< of the labels that were given out
};

/// The quantity that the test sweeps: as the settings say, or the key with the most values (an
/// angle first, and no run number), or the first input that is a column of angles, or the point's
/// number.
[[nodiscard]] shown_quantity swept_quantity(const setting* report, const test_plan& plan,
                                            const point_lookup& lookup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/point_lookup.inl>
#endif
