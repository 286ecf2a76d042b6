#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/lines/line_notes.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <variant>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void name_line_model(const measured_line& line, job_writer& out) {
  const auto* known = std::get_if<gas>(&line.ambient.kind);
  out.name_model(text(
      "Bergh and Tijdeman's laminar flow in ", tube_count(line),
      tube_count(line) > 1 ? " rigid tubes of " : " rigid tube of ",
      known != nullptr ? replaced(gas_names().at(static_cast<std::size_t>(*known)).first, "_", " ")
                       : "a gas with stated properties",
      tube_count(line) > line.tubes.size() ? ", some in side branches" : "",
      has_matched_end(line) ? ", with a matched end" : "",
      line.end_corrections ? ", with end corrections" : "",
      line.filter_time_constant > 0 ? ", then a first-order low-pass" : "",
      line.unexplained.empty() ? "" : ", with the error that a fit found in it"));
}

AEROMETRY_INLINE void tell_if_unmeasured(const measured_line& line, job_writer& out) {
  if (line.unexplained.empty()) {
    out.say(
        "This line was never fitted to a measurement, so the band excludes the model's own error. "
        "On measured lines, the unfitted model missed the amplitude by 2 to 15 % RMS with rigid "
        "tubes, and by 23 to 39 % with flexible ones. A fit to a measured response adds it.");
  }
}

}  // namespace aerometry::lab::detail
