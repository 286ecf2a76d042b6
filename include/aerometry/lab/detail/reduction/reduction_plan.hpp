#pragma once
// Reads all the tables of a test that make its points and its equations.

#include <aerometry/lab/detail/reduction/points_section.hpp>
#include <aerometry/lab/detail/reduction/still_columns.hpp>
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

  test_plan(const setting& root, given_logs logs, const reduce_options& options, job_writer& out);

  /// Reads the next batch of logs, and adds their points.
  void read_batch();

  /// Frees the logs from `first` up to `end`, whose points can then not be evaluated.
  void release(std::size_t first, std::size_t end);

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

  /// Screens each column in the logs and the points from these on.
  void screen(std::size_t first_log, std::size_t first_point);

  /// Of each column; none for a key, or once the screen has found a fault.
  std::vector<std::optional<column_stillness>> stillness_;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/reduction_plan.inl>
#endif
