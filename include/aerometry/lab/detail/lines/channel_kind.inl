#pragma once

#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/lab/detail/lines/channel_kind.hpp>
#include <aerometry/lab/detail/lines/response_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <optional>

namespace aerometry::lab::detail {

/// Whether the samples are whole numbers that rise by one fixed step, perhaps wrapping round.
[[nodiscard]] inline bool is_counter(std::span<const double> samples) {
  if (samples.size() < 8 || !(samples[1] > samples[0])) {
    return false;
  }
  const double step = samples[1] - samples[0];
  std::size_t wraps = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    const double change = samples[i] - samples[i - 1];
    if (samples[i] != std::trunc(samples[i]) ||
        (change != step && (change >= 0 || ++wraps > samples.size() / 50))) {
      return false;
    }
  }
  return true;
}

AEROMETRY_INLINE std::string other_than_pressure(const channel& column,
                                                 std::span<const double> samples) {
  const heading_words words(column);
  const auto& first = words.first();
  const bool called_pressure = words.has_start({"press", "tap", "druck"}) ||
                               is_one_of(first, {"p", "cp", "dp"}) ||
                               (first.size() > 1 && first[0] == 'p' && is_digit(first[1]));
  // In "tap_K", the letter need not be a unit.
  const bool doubtful =
      called_pressure && column.name == column.heading && column.name.ends_with(column.unit);
  const auto unit = doubtful ? std::nullopt : find_unit(column.unit);
  if (unit && unit->measures == dimension::pressure) {
    return {};
  }
  if (unit && unit->measures != dimension::voltage && unit->measures != dimension::none) {
    return text("in ", column.unit);
  }
  if (called_pressure) {
    return {};
  }
  if (words.has_start({"temp", "thermo"}) || folded(column.name) == "t" ||
      is_one_of(first, {"tamb", "tinf", "ttot", "tstat", "tair", "t0", "tt"}) ||
      (first.starts_with("tc") && first.size() > 2 && is_digit(first[2])) ||
      (first == "t" &&
       words.has_start({"amb", "inf", "tot", "stat", "air", "wall", "room", "tunnel"}))) {
    return "a temperature";
  }
  if (words.has(
          {"alpha", "beta", "aoa", "angle", "yaw", "pitch", "roll", "incidence", "azimuth"}) &&
      !words.has_start({"probe", "hole", "port"})) {
    return "an angle";
  }
  if (is_one_of(folded(column.name), {"theta", "phi", "psi"}) && !unit) {
    return "an angle";
  }
  if (is_one_of(setting_key(column.name),
                {"mach", "re", "reynolds", "rho", "density", "uinf", "vinf"})) {
    return "a condition of the flow";
  }
  const bool counts = is_one_of(first, {"count", "counter", "frame", "index", "sample", "scan",
                                        "trigger", "packet", "seq", "encoder"}) ||
                      words.has({"counter", "rpm", "humidity", "rh"});
  return counts || is_counter(samples) ? "a count or a setting" : "";
}

}  // namespace aerometry::lab::detail
