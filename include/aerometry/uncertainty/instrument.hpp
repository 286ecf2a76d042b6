#pragma once
// One specification of errors for all the readings of an instrument.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>
#include <aerometry/uncertainty/rows.hpp>

#include <string>
#include <vector>

namespace aerometry {

/// An instrument's specification, evaluated anew for each reading. Its systematic errors are common
/// to all its readings, in every range; its random ones are not. A `shared` source, such as the
/// standard that it was calibrated against, is common to other instruments too.
///
///   const auto accuracy = bias(percent(0.05) + percent_of(0.02, 6300.0));
///   const instrument gauge("gauge", accuracy, precision(0.7));
///   const auto p = gauge.read("p", 950.0);
class instrument {
 public:
  instrument(const std::string& name, const std::vector<error_source>& sources) {
    for (const auto& source : sources) {
      sources_.push_back(source.is_shared() ? source
                                            : source.named(name + " " + source.label()).repeated());
    }
  }
  template <std::same_as<error_source>... Sources>
  explicit instrument(const std::string& name, const Sources&... sources)
      : instrument(name, std::vector<error_source>{sources...}) {}

  /// One reading as a labelled input. Throws input_error if it is beyond the specified ranges.
  [[nodiscard]] measured<double> read(std::string label, double reading) const {
    return measure(std::move(label), reading, sources_);
  }
  /// A log of readings, which share their systematic errors with those from `read`.
  [[nodiscard]] measured_array read_rows(std::string label, const numbers& readings) const {
    return measure_rows(std::move(label), readings, sources_);
  }
  /// The sources, to give this instrument's errors to from_readings or `measure`.
  [[nodiscard]] const std::vector<error_source>& sources() const { return sources_; }

 private:
  std::vector<error_source> sources_;
};

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
