#pragma once
// The summary, plots and table of a design.

#include <aerometry/lab/detail/lines/design_file.hpp>
#include <aerometry/lab/job_writer.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline std::string per_cent(double fraction) {
  return format_number(100 * fraction, 3) + " %";
}

/// One column of the comparison.
struct shown_design {
  std::string name;
  line_design design;
  std::optional<flatness_distribution> drawn{};  ///< its flatness, if it has tolerances
};

/// The sizes of the designs side by side, and then their quality.
void show_designs(const design_file& file, const std::vector<shown_design>& designs,
                  job_writer& out);

void add_design_plots(const std::vector<shown_design>& designs, double flat_to, report& page);

[[nodiscard]] std::vector<named_quantity> design_quantities(
    const std::vector<design_choice>& choices, const std::vector<shown_design>& designs);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/lines/design_report.inl>
#endif
