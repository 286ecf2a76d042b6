#pragma once

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/lines/response_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE response_reader::response_reader(const record& data,
                                                  const response_table_options& options)
    : data_(data), options_(options), layout_(data), warnings_(data.warnings) {
  warnings_.merge(layout_.warnings);
  const bool has_phase = layout_.phase.value || options.minimum_phase || !options.needs_phase;
  require(layout_.frequency && layout_.amplitude.value && has_phase, "it has no column for the ",
          !layout_.frequency        ? "frequency"
          : layout_.amplitude.value ? "phase"
                                    : "amplitude",
          "; expected frequency_hz, amplitude and phase_deg (or phase_lag_deg), or three columns "
          "with no header. For amplitudes alone, see ",
          option_named("response_table_options::minimum_phase"));
}

AEROMETRY_INLINE named_response response_reader::read() {
  read_amplitudes(layout_.frequency.value_or(0), layout_.amplitude.value.value_or(0));
  read_errors(layout_.amplitude, false);
  const auto demanded = first_demanded_lag(points_);
  const auto phase = options_.minimum_phase ? std::nullopt : layout_.phase.value;
  if (phase) {
    read_phases(*phase, demanded);
    read_errors(layout_.phase, true);
  }
  auto response = response_from_points(points_, common_);
  if (phase && !heading_words(data_.channels[*phase]).has({"lead"})) {
    check_lead(response, demanded);
  }
  warnings_.merge(response.warnings);
  std::optional<interval> measured_band;
  if (options_.band) {
    const auto table = response.frequencies;
    response = held_outside(response, *options_.band);
    constexpr double rounding = 1e-12;
    measured_band = {
        *std::ranges::lower_bound(numbers(table).span(), options_.band->low * (1 - rounding)),
        *(std::ranges::upper_bound(numbers(table).span(), options_.band->high * (1 + rounding)) -
          1)};
  }
  if (options_.minimum_phase) {
    response = with_minimum_phase(response, *options_.minimum_phase);
  }
  if (const auto gain = options_.static_gain) {
    require_positive(std::abs(*gain), "the size of the static gain");
    require(response.frequencies(0) > 0, "it reaches 0 Hz, and so has its own static gain");
    response = from_zero(std::move(response), *gain, false);
  }
  warnings_.merge(response.warnings);
  response.warnings = warnings_;
  attach_warnings(response);
  response.warnings.merge(by_theory_);  // advice for the job, and no doubt of a fit
  named_response named(std::move(response), data_.source, unit_);
  named.band = measured_band;
  named.assumptions = assumptions_about(data_);
  named.from_two_sensors = data_.find("coherence") && data_.find("amplitude_u95");
  return named;
}

AEROMETRY_INLINE double response_reader::cell(std::size_t column, std::size_t point) const {
  const std::size_t last = data_.length() - 1;
  const auto frequencies = row_of(data_.samples, layout_.frequency.value_or(0));
  return data_.samples(column, frequencies[0] > frequencies[last] ? last - point : point);
}

AEROMETRY_INLINE double response_reader::scale_of(std::size_t column, dimension expected,
                                                  const std::string& usual) const {
  const auto& [name, given, heading] = data_.channels[column];
  try {
    return parse_unit(given.empty() ? usual : given, expected).scale;
  } catch (const input_error& error) {
    fail("column '", name, "': ", error);
  }
}

AEROMETRY_INLINE void response_reader::read_amplitudes(std::size_t frequency,
                                                       std::size_t amplitude) {
  const auto& column = data_.channels[amplitude];
  const auto unit = options_.unit.empty() ? column.unit : options_.unit;
  decibels_ = heading_words(column).has_start({"db"}) || folded(unit).starts_with("db");
  auto ratio = trimmed(unit);
  if (const auto re = ratio.find("re"); decibels_ && re != std::string::npos) {
    ratio = trimmed(ratio.substr(std::min(ratio.find_first_not_of("ref. ", re), ratio.size())));
    to_amplitude_ = take_number(ratio).value_or(1);
  }
  to_amplitude_ *= fraction_of(unit).value_or(1);
  unit_ = contains(ratio, "/") || !(decibels_ || options_.unit.empty()) ? trimmed(ratio) : "";
  std::ignore = unit_ratio(unit_);
  if (decibels_ && folded(unit_).starts_with("db")) {  // dBV/Pa
    unit_ = trimmed(unit_.substr(2));
  }
  const heading_words words(column);
  const bool is_loss = words.has_start({"atten", "loss", "damping"});
  require(decibels_ || !is_loss, "'", column.name, "' is a loss, which must be in dB");
  const bool is_deviation = !decibels_ && words.has_start({"dev"});
  const auto angular = find_compound_unit(data_.channels[frequency].unit).value_or(compound_unit());
  const double to_hertz = angular.measures.unit_text() == "rad/s"
                              ? angular.conversion.scale / (2 * pi)
                              : scale_of(frequency, dimension::frequency, "Hz");
  for (std::size_t i = 0; i < data_.length(); ++i) {
    const double size =
        (is_loss ? -1 : 1) * cell(amplitude, i) + (is_deviation ? 1 / to_amplitude_ : 0);
    require(decibels_ || size > 0, "the amplitude at ", to_hertz * cell(frequency, i), " Hz is ",
            size, "; it must be positive, or its heading say dB");
    points_.push_back({to_hertz * cell(frequency, i),
                       to_amplitude_ * (decibels_ ? std::pow(10.0, size / 20) : size)});
  }
}

AEROMETRY_INLINE void response_reader::read_phases(std::size_t phase,
                                                   const demanded_lag& demanded) {
  const heading_words words(data_.channels[phase]);
  to_radians_ = options_.phase_unit.empty()
                    ? scale_of(phase, dimension::angle, words.has_start({"rad"}) ? "rad" : "deg")
                    : parse_unit(options_.phase_unit, dimension::angle).scale;
  const auto fill = [&] {
    for (std::size_t i = 0; i < points_.size(); ++i) {
      points_[i].phase =
          (words.has_start({"lag", "phaselag"}) ? -1 : 1) * to_radians_ * cell(phase, i);
    }
  };
  fill();
  if (options_.phase_unit.empty() && to_radians_ != 1 && looks_like_radians(points_, demanded)) {
    warnings_.add(
        warning("phase_taken_as_radians", file_place(data_.source),
                ": the phases make no sense in degrees, and are read as radians; settle it with ",
                option_named("response_table_options::phase_unit"), "."));
    to_radians_ = 1;
    mislabelled_ = true;
    fill();
  } else if (options_.phase_unit.empty() && to_radians_ != 1 && could_be_radians(points_)) {
    warnings_.add(warning("phase_may_be_radians", file_place(data_.source),
                          ": its phases are so small that they may be in radians, but are read "
                          "as degrees; settle it with ",
                          option_named("response_table_options::phase_unit"), "."));
  }
}

AEROMETRY_INLINE std::vector<double> response_reader::sizes_in(std::size_t column, bool of_phase) {
  const auto& heading = data_.channels[column];
  const heading_words words(heading);
  const auto coverage = coverage_in(heading);
  if (!coverage) {
    warnings_.add(warning("coverage_assumed", file_place(data_.source), ": '", naming(heading.name),
                          "' does not state its coverage, and is taken as a standard "
                          "uncertainty; put u95 or k=2 in its heading if it is expanded."));
  }
  const bool percent = contains(replaced(replaced(heading.heading, " ", ""), "95%", ""), "%") ||
                       heading.unit == "%" || words.has({"percent", "pct"});
  const bool in_decibels = words.has_start({"db"}) || (decibels_ && !percent);
  const bool follows_phase = mislabelled_ || !options_.phase_unit.empty() || heading.unit.empty();
  const double to_radians =
      !of_phase || follows_phase ? to_radians_ : scale_of(column, dimension::angle, "");
  std::vector<double> sizes;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    const double amplitude = points_[i].amplitude;
    require_non_negative(cell(column, i), "'", heading.name, "' at ", points_[i].frequency, " Hz");
    sizes.push_back(cell(column, i) / coverage.value_or(1) *
                    (of_phase                   ? to_radians
                     : in_decibels              ? amplitude * std::log(10.0) / 20
                     : percent                  ? amplitude / 100
                     : heading.unit == "ppm"    ? amplitude / 1e6
                     : words.has_start({"rel"}) ? amplitude
                                                : to_amplitude_));
  }
  return sizes;
}

AEROMETRY_INLINE void response_reader::read_errors(const part_columns& columns, bool of_phase) {
  const auto add_common = [&](std::size_t column) {
    common_response_error error{of_phase ? "phase of the table" : "amplitude of the table"};
    (of_phase ? error.phase : error.amplitude) = sizes_in(column, of_phase);
    common_.push_back(std::move(error));
  };
  const bool split = columns.bias && columns.precision;
  if (options_.common_errors && columns.uncertainty) {
    return add_common(*columns.uncertainty);
  }
  // Those of a table from run_tube have lost their signs, and are not independent.
  if (layout_.from_theory && columns.uncertainty) {
    by_theory_ = warning(theory_table_code, file_place(data_.source),
                         ": its uncertainties are those of a theory's inputs, and are not read; "
                         "use that rig, or see ",
                         option_named("response_table_options::common_errors"), ".");
    return;
  }
  if (columns.bias) {
    add_common(*columns.bias);
  }
  if (const auto own = split || !columns.uncertainty ? columns.precision : columns.uncertainty) {
    const auto sizes = sizes_in(*own, of_phase);
    for (std::size_t i = 0; i < points_.size(); ++i) {
      (of_phase ? points_[i].phase_uncertainty : points_[i].amplitude_uncertainty) = sizes[i];
    }
  }
}

}  // namespace aerometry::lab::detail
