#pragma once
// Reads a value with its uncertainty, as papers and certificates write it (GUM 7.2.2 and 7.2.4).

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/uncertainty/measured.hpp>

#include <optional>
#include <string>
#include <string_view>

namespace aerometry {

/// An input from "1.23(4)", "1.23 ± 0.04", "1.23 +/- 3 %" or "(1.23 ± 0.04)e-5", with a systematic
/// error. Unless `coverage_factor` says otherwise, digits in brackets are a standard uncertainty,
/// as in the GUM, and a number after ± is expanded at K = 2, as this library prints it.
[[nodiscard]] measured<double> parse_measured(std::string label, std::string_view text,
                                              std::optional<double> coverage_factor = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/uncertainty/detail/text/parse.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
