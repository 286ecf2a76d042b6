#pragma once

#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/lines/channel_filters.hpp>
#include <aerometry/lab/detail/lines/channel_kind.hpp>
#include <aerometry/lab/detail/lines/line_notes.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/response_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/detail/misfit_size.hpp>
#include <aerometry/tubing/ambient_change.hpp>
#include <aerometry/tubing/validity.hpp>

#include <cmath>

namespace aerometry::lab::detail {

/// A number that is no channel's name is its place, though it may have meant the P7 of the record.
inline void warn_of_place(const std::string& number, const record& data, job_writer& out) {
  const auto& taken = data.channels[data.index_of(number)];
  const auto ends_in_number = [&](const channel& each) {
    return each.name.substr(each.name.find_last_not_of("0123456789") + 1) == number;
  };
  if (const auto meant = std::ranges::find_if(data.channels, ends_in_number);
      meant != data.channels.end() && !ends_in_number(taken)) {
    out.warn(warning("channel_by_place", about("the rig's channels"), "The rig's channel ", number,
                     " is taken by its place, as '", taken.name, "' and not '", meant->name,
                     "'; give the names of the record to be sure."));
  }
}

AEROMETRY_INLINE std::vector<const rig_line*> named_lines(const rig& setup, const record& data,
                                                          job_writer& out) {
  std::vector<const rig_line*> line_of(data.channels.size());
  // A run may lack some taps. But beside a line for all others, a misspelt name would pass unseen.
  const bool may_lack = !setup.lines.empty() && !setup.lines.back().channels.empty();
  for (const auto& line : setup.lines) {
    for (const auto& name : line.channels) {
      if (may_lack && !data.find(name)) {
        out.warn(warning("channel_absent", about("the rig's channels"),
                         "The record lacks some channels of the rig."));
        continue;
      }
      warn_of_place(name, data, out);
      if (std::exchange(line_of[data.index_of(name)], &line) != nullptr) {
        fail<file_error>(file_place(setup.source), ": the channel '", name,
                         "' belongs to two lines");
      }
    }
  }
  return line_of;
}

/// A channel with no unit is taken to be in Pa.
[[nodiscard]] inline std::optional<double> pascals_in(const channel& column) {
  return column.unit.empty() ? 1.0 : conversion(column.unit, "Pa");
}

[[nodiscard]] inline std::optional<pressure_zero> zero_of(const channel& column) {
  for (const auto& each : meanings_of(column.unit)) {
    if (each.zero == unit_zero::vacuum || each.zero == unit_zero::gauge) {
      return each.zero == unit_zero::gauge ? pressure_zero::gauge : pressure_zero::absolute;
    }
  }
  return std::nullopt;
}

AEROMETRY_INLINE channel_planner::channel_planner(const rig& setup, const correct_options& options,
                                                  double rate, job_writer& out)
    : setup_(setup), options_(options), rate_(rate), out_(out) {
  require(!setup.lines.empty() || options.response, setup.source,
          ": it has no line; give [[tube]] or a response");
  require(
      !options.nonlinear || !(options.predict || options.remove_mean || options.regularisation > 0),
      option_named("correct_options::nonlinear"),
      " removes a line from whole pressures, so it goes with no prediction, regularisation or "
      "removal of the mean");
}

AEROMETRY_INLINE channel_plan channel_planner::plan(const channel& column,
                                                    std::span<const double> samples,
                                                    const rig_line* line) {
  const bool named = line != nullptr || !options_.channels.empty();
  if (line == nullptr && !setup_.lines.empty() && setup_.lines.back().channels.empty()) {
    line = &setup_.lines.back();
  }
  const auto* table = table_of(line);
  if (const auto kind = other_than_pressure(column, samples);
      !named && !kind.empty() && !is_made_for(table, column, kind)) {
    out_.warn(warning("channel_passed_through", "'", naming(column.name), "' is ", kind,
                      ", not a pressure signal, and is passed through; name it in ",
                      option_named("correct_options::channels"), " to correct it."));
    return {{}, column.unit};
  }
  if (line == nullptr && table == nullptr) {
    fail<file_error>(file_place(setup_.source), ": no line is given for the channel '", column.name,
                     "'; add one, or see ", option_named("correct_options::channels"));
  }
  auto& known = designed_[{line, column.unit}];
  if (!known.filter) {
    known = options_.nonlinear ? by_slow_flow(table == nullptr ? line : nullptr, column)
            : table != nullptr ? by_table(*table, line, column)
                               : by_theory(*line, column);
    known.reads =
        (table != nullptr ? table->channel_gain : std::nullopt).value_or(setup_.transducer_reads);
    known.gain = table != nullptr ? gain_mismatch_of(*table) : 1.0;
    known.sensor = errors_of_sensor(known);
    if (known.reads != 1 && !std::exchange(told_reads_, true)) {
      out_.say(text("The line's sensor reads ", known.reads, " for a true 1, so the record is ",
                    options_.predict ? "multiplied" : "divided", " by that."));
    }
  }
  return known;
}

AEROMETRY_INLINE bool channel_planner::is_made_for(const named_response* table,
                                                   const channel& column, const std::string& kind) {
  const auto unit = find_unit(column.unit);
  return table != nullptr && unit && kind.ends_with(column.unit) &&
         (unit->measures == dimension::acceleration || unit->measures == dimension::force ||
          conversion(column.unit, unit_ratio(table->unit).output));
}

AEROMETRY_INLINE const named_response* channel_planner::table_of(const rig_line* line) {
  if (!options_.response && (line == nullptr || line->response_file.empty())) {
    return nullptr;
  }
  const auto* key = options_.response ? nullptr : line;
  if (!tables_.contains(key)) {
    tables_[key] =
        with_unit_reduced(options_.response ? *options_.response
                                            : load_response(out_.file_named(line->response_file),
                                                            {}, line->response_options));
    out_.say(tables_[key].assumptions, report_part::inputs);
  }
  return &tables_[key];
}

AEROMETRY_INLINE measured<double> channel_planner::gain_mismatch_of(const named_response& table) {
  if (!table.from_two_sensors || table.channel_gain || !table.unit.empty()) {
    return 1;
  }
  const auto [gain, uncertainty, differs] = estimate_static_gain(table);
  constexpr double too_vague = 0.03;
  if (uncertainty > too_vague) {
    out_.warn(warning("sensor_gains_unknown", file_place(table.source),
                      " cannot show whether its two sensors' gains agree, and no error "
                      "of theirs is included."));
    return 1;
  }
  const double size = mismatch_of_gains(std::log(std::abs(gain)), uncertainty);
  return size > 0 ? measure("gain mismatch", 1.0, standard(size)) : 1.0;
}

AEROMETRY_INLINE record_filter channel_planner::filter_for(const response_model& model,
                                                           const channel& column) {
  return {model,
          rate_,
          {.action = options_.predict ? filter_action::apply : filter_action::remove,
           .cutoff = options_.cutoff,
           .shape = options_.shape,
           .regularisation = options_.regularisation,
           .keep_mean = !options_.transient,
           .transducer_range = range_for(column),
           .order = options_.order}};
}

AEROMETRY_INLINE sensor_errors channel_planner::errors_of_sensor(const channel_plan& plan) {
  const auto factor = conversion("Pa", plan.unit);
  if (!factor && setup_.transducer_offset.standard_uncertainty() > 0) {
    out_.warn(warning(
        "unit_assumed", about("the transducer's offset"),
        "The record gives no pressure unit, so the transducer's offset is added to it as Pa."));
  }
  return {setup_.transducer_gain * plan.gain, factor.value_or(1) * setup_.transducer_offset};
}

AEROMETRY_INLINE channel_plan channel_planner::by_slow_flow(const rig_line* line,
                                                            const channel& column) {
  if (line == nullptr || !line->theory) {
    fail(option_named("correct_options::nonlinear"), " needs the tubes of the line of '",
         column.name, "', and no measured response");
  }
  channel_plan plan{.unit = column.unit, .theory = &*line->theory, .pascals = pascals_in(column)};
  require(plan.pascals.has_value(), option_named("correct_options::nonlinear"),
          " needs pressures, but '", column.name, "' is in ", column.unit);
  require(!zero_of(column) || zero_of(column) == options_.nonlinear, "'", column.name, "' is in ",
          column.unit, ", which counts from another zero than ",
          option_named("correct_options::nonlinear"), " states");
  if (column.unit.empty()) {
    out_.warn(warning("unit_assumed", about("a channel"),
                      "A channel that gives no unit is taken to be in Pa."));
  }
  plan.filter =
      plan.slow
          .emplace(*line->theory, rate_,
                   slow_correction_options{options_.nonlinear.value_or(pressure_zero::absolute),
                                           plan.pascals.value_or(1), options_.cutoff,
                                           options_.shape, options_.order, errors_of_sensor(plan)})
          .smoothing();
  out_.name_model("slow, laminar and isothermal flow in rigid tubes, at any pressure");
  return plan;
}

AEROMETRY_INLINE channel_plan channel_planner::by_theory(const rig_line& line,
                                                         const channel& column) {
  if (!line.theory) {
    fail(setup_.source, ": the line of '", column.name, "' has neither tubes nor a response");
  }
  const auto filter = filter_for(response_of(*line.theory), column);
  out_.warn(check_linearity(*line.theory, evenly_spaced(0, filter.cutoff(), 65)).warnings);
  name_line_model(*line.theory, out_);
  if (line.theory->unexplained.empty() && !std::exchange(told_unmeasured_, true)) {
    tell_if_unmeasured(*line.theory, out_);
  }
  return {.filter = filter,
          .unit = column.unit,
          .theory = &*line.theory,
          .pascals = pascals_in(column),
          .zero = options_.remove_mean ? pressure_zero::gauge : zero_of(column)};
}

AEROMETRY_INLINE std::pair<frequency_response, std::string> channel_planner::in_units_of(
    const named_response& table, const channel& column) {
  const auto [gain, uncertainty, differs] = estimate_static_gain(table);
  if (uncertainty > 0.01 && (differs || !table.unit.empty())) {
    out_.warn(warning(
        "static_gain_extrapolated", file_place(table.source), " starts at ", table.frequencies(0),
        " Hz, so the gain for the mean and the lower frequencies is extrapolated, to ±",
        format_number(100 * default_coverage_factor * uncertainty, 2), " %; see ",
        option_named("response_table_options::static_gain"), "."));
  }
  if (table.unit.empty()) {
    if (differs && std::abs(gain - 1) > 0.005) {
      out_.say(text(table.source, " has a static gain of ", format_number(gain, 4),
                    ", which applies to the mean too."));
    }
    // A large gain changes the unit, unless the record is already a pressure.
    const bool converts = differs && std::abs(std::log2(std::abs(gain))) > 1.5 &&
                          !column.unit.empty() &&
                          (options_.predict || !conversion(column.unit, "Pa"));
    if (converts) {
      out_.warn(warning("gain_unit_unknown", file_place(table.source),
                        " gives no unit for its gain of ", format_number(gain, 4),
                        ", so the result has none; see ",
                        option_named("response_table_options::unit"), "."));
    }
    return {table, converts ? "" : column.unit};
  }
  const unit_ratio sides(table.unit);
  const auto& taken = options_.predict ? sides.input : sides.output;
  const auto factor = column.unit.empty() ? 1.0 : conversion(column.unit, taken);
  if (!factor) {
    fail<file_error>(file_place(table.source), ": it is in ", table.unit, ", but the channel '",
                     column.name, "' is in ", column.unit, " and not ", taken);
  }
  if (column.unit.empty()) {
    out_.warn(warning("unit_assumed", about("a channel"),
                      "A channel that gives no unit is taken to be in ", taken, "."));
  }
  return {
      times(from_zero(table, gain, true, uncertainty), options_.predict ? *factor : 1 / *factor),
      options_.predict ? sides.output : sides.input};
}

AEROMETRY_INLINE channel_plan channel_planner::by_table(const named_response& table,
                                                        const rig_line* line,
                                                        const channel& column) {
  const auto [response, unit] = in_units_of(table, column);
  out_.name_model("the measured response in " + short_name(table.source));
  if (!setup_.bench) {
    return {filter_for(response_of(response), column), unit};
  }
  if (line == nullptr || !line->theory) {
    fail<file_error>(file_place(setup_.source),
                     ": carrying a response from the [bench] needs the tubes of the line of '",
                     column.name, "'");
  }
  name_line_model(*line->theory, out_);
  out_.say(text(table.source, " is carried from the bench's ", setup_.bench->pressure.value(),
                " Pa and ", setup_.bench->temperature.value(), " K to the run's ",
                line->theory->ambient.pressure.value(), " Pa and ",
                line->theory->ambient.temperature.value(), " K."));
  return {filter_for(carried_response(response, *setup_.bench, *line->theory), column), unit};
}

AEROMETRY_INLINE std::optional<double> channel_planner::range_for(const channel& column) {
  if (options_.transducer_range || !setup_.transducer_range) {
    return options_.transducer_range;
  }
  const auto factor = conversion("Pa", column.unit);
  if (!factor) {
    out_.warn(warning("unit_assumed", about("the transducer's range"),
                      "The record gives no pressure unit, so the transducer's range is compared "
                      "with it as Pa; see ",
                      option_named("correct_options::transducer_range"), "."));
  }
  return *setup_.transducer_range * factor.value_or(1);
}

}  // namespace aerometry::lab::detail
