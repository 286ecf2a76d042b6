#pragma once
// Reads all the tables of a test that make its points and its equations.

#include <aerometry/lab/detail/reduction/points_section.hpp>
#include <aerometry/lab/detail/reduction/survey_plan.hpp>
#include <aerometry/lab/detail/reduction/wake_section.hpp>

#include <optional>
#include <vector>

namespace aerometry::lab::detail {

struct test_plan {
  test_setup setup;
  test_points points;
  std::optional<surface_section> surface;
  std::optional<wake_section> wake;
  std::optional<slot> angle_of_attack;
  std::vector<survey_item> survey;
  slot_list shown;  ///< the results, the taps' Cp and the inputs, in the order of a point's values
  std::size_t main_results = 0;  ///< how many of those come before the taps
  std::size_t results = 0;       ///< and how many before the inputs

  test_plan(const setting& root, std::vector<record> logs, const reduce_options& options,
            job_writer& out);

  /// Of a point's value k.
  [[nodiscard]] const slot_description& describe(std::size_t k) const {
    return setup.model.slots()[shown[k]];
  }

 private:
  void read_sections(const setting& root);

  /// Where the settings tell the Mach number.
  void require_low_speed(const setting& section, const setting* walls);

  void tell_of_doubtful_units() const;

  void warn_of_exact_columns();
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduction_plan.inl>
#endif
