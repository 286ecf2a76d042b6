#pragma once
// The tables `[calibrations]` and `[tables]`, which make functions for a test's expressions.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>
#include <aerometry/probes/calibration.hpp>

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

void read_function_tables(const setting& root, test_setup& setup);

/// A column of a calibration's file, in SI and with any errors that are stated for it.
struct calibration_column {
  std::string name;
  std::optional<si_dimension> measures;
  measured_list values{};

  /// `section` has the `file`, and perhaps its `rows`.
  calibration_column(const setting& given, const setting& section, test_setup& setup,
                     const std::optional<si_dimension>& needed = {});

  [[nodiscard]] axis heading() const {
    return {with_unit(name, measures.value_or(si_dimension()).unit_text())};
  }
};

/// One output of a calibration, as a function that takes any dimensions.
[[nodiscard]] test_function function_of(const std::shared_ptr<const calibration>& fitted,
                                        std::size_t output);

/// An expression with free `parameters`, whose other names are its predictors.
struct curve_model {
  std::vector<std::string> predictors;
  std::vector<std::string> parameters;
  std::vector<si_dimension> measures;  ///< of each parameter, by the unit of its first guess
  calibration_law law;
};

[[nodiscard]] curve_model read_curve_model(const setting& section);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/function_tables.inl>
#endif
