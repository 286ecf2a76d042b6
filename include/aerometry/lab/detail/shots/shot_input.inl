#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/detail/settings/row_errors.hpp>
#include <aerometry/lab/detail/shots/shot_input.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>

#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE shot_reading shot_input_reader::input(const setting& given,
                                                       const std::string& label,
                                                       const quantity_kind& kind) {
  if (given.has("column")) {
    varies = true;
    auto column = quantity_reader::column(given, kind, campaign_);
    return [label, readings = std::move(column),
            common = read.common_sources(given, kind, unit_of(given, kind)),
            varying = row_errors(given, kind, unit_of_column(given, kind, *campaign_), campaign_)](
               shot_so_far& shot) {
      require(!std::isnan(readings(shot.traces.row())), coded("missing_cell"), "its ",
              naming(label), " is missing");
      auto sources = common;
      varying.add_to(sources, shot.traces.row());
      return measure(label, readings(shot.traces.row()), sources);
    };
  }
  if (label == "shock_speed" && (given.has("stations") || given.has("trace"))) {
    return from_stations(given);
  }
  if (given.has("gauges")) {
    return from_gauges(given, label, kind);
  }
  if (given.has("trace")) {
    return from_trace(given, label);
  }
  return stated(read.positive(given, label, kind));
}

AEROMETRY_INLINE shot_reading shot_input_reader::from_stations(const setting& given) {
  given.allow(trace_keys({"stations", "positions", "attenuation", "end_wall", "least_jump"}));
  const double least_jump = given.has("least_jump") ? given["least_jump"].in_si(dimension::none)
                                                    : arrival_options{}.least_jump;
  const auto in_trace = [&](const setting& source) -> shot_reading {
    note_trace(source);
    return [source, least_jump](shot_so_far& shot) {
      return shot.traces.next_arrival(source, least_jump);
    };
  };
  std::vector<std::pair<measured<double>, shot_reading>> stations;
  const bool bare = given.one_of({"stations", "positions"}) != nullptr && given.has("positions");
  for (const auto& each :
       given[bare || !given.has("stations") ? "positions" : "stations"].items()) {
    if (!bare) {
      each.allow(each.has("trace") ? trace_keys({"position"})
                                   : std::vector<std::string_view>{"position", "arrival", "trace"});
    }
    stations.emplace_back(
        read.single(bare ? each : each["position"], "position", dimension::length),
        each.has("trace") ? in_trace(each)
        : bare || (given.has("trace") && !each.has("arrival"))
            ? in_trace(given)
            : stated(read.single(each["arrival"], "arrival", dimension::time)));
  }
  const auto attenuation = given.has("attenuation")
                               ? std::optional(given["attenuation"].in_si(dimension::none))
                               : std::nullopt;
  const auto end_wall =
      given.has("end_wall")
          ? std::optional(read.single(given["end_wall"], "end_wall", dimension::length))
          : std::nullopt;
  return [given, stations, attenuation, end_wall](shot_so_far& shot) {
    std::vector<timing_station> timed;
    timed.reserve(stations.size());
    for (const auto& [position, arrival] : stations) {
      timed.push_back({position, arrival(shot)});
    }
    const auto timing = given.guard([&] {
      return end_wall ? shock_speed_at(*end_wall, timed, attenuation)
                      : shock_speed_from(timed, attenuation);
    });
    shot.traces.check_precursors((timed.back().arrival - timed[0].arrival).value() /
                                 static_cast<double>(timed.size() - 1));
    shot.traces.warnings.merge(warnings_of(timing.speed));
    std::string speeds;
    for (const auto& speed : timing.intervals) {
      speeds += text(speeds.empty() ? "" : ", ", std::round(speed.value()));
    }
    shot.traces.notes.push_back(text("Shock speeds between the stations: ", speeds,
                                     " m/s; taken as ", summary_of(timing.speed, "m/s"),
                                     end_wall ? ", at the end wall." : ", their mean."));
    return as_input("shock_speed", timing.speed);
  };
}

AEROMETRY_INLINE shot_reading shot_input_reader::from_gauges(const setting& given,
                                                             const std::string& label,
                                                             const quantity_kind& kind) {
  given.allow({"gauges"});
  const auto& gauges = given["gauges"].items();
  if (gauges.size() != 2) {
    given["gauges"].fail("expected two gauges");
  }
  const auto gauge = [&](const setting& each, const char* name) {
    return each.has("trace") ? from_trace(each, label, name)
                             : stated(read.positive(each, name, kind));
  };
  return [label, first = gauge(gauges[0], "first gauge"),
          second = gauge(gauges[1], "second gauge")](shot_so_far& shot) {
    const auto leading = first(shot);
    const auto result = mean_of_gauges(leading, second(shot));
    for (const auto& each : result.warnings.diagnostics()) {
      shot.traces.warnings.add(headed(message(naming(label)), each));
    }
    return as_input(label, result.mean);
  };
}

AEROMETRY_INLINE shot_reading shot_input_reader::from_trace(const setting& given,
                                                            const std::string& key,
                                                            const std::string& gauge) {
  if (!is_one_of(key, {"supply_pressure", "pitot_pressure"})) {
    given["trace"].fail("only shock_speed, supply_pressure and pitot_pressure come from traces");
  }
  given.allow(error_keys(trace_keys({"unit", "scale", "delay", "absolute", "shared", "dof"})));
  note_trace(given);
  uses_window = true;
  const auto label = gauge.empty() ? key : text(key, ", ", gauge);
  const auto scale = given.one_of({"scale", "unit"}) != nullptr && given.has("scale")
                         ? std::optional(read.single(given["scale"], "scale of " + label,
                                                     dimension::pressure_per_volt))
                         : std::nullopt;
  return [given, key, label, scale,
          sources = read.sources(given, dimension::pressure)](shot_so_far& shot) {
    const bool zeroed =
        given.has("absolute") ? !given.flag("absolute") : shot.fill_pressure.has_value();
    const auto mean = shot.traces.window_mean(given, label, zeroed);
    const auto& column = shot.traces.channel_of(given);
    shot.traces.warnings.merge(
        overruled_unit(column, given.has("unit") ? given["unit"].word() : ""));
    const auto own = unit_of_trace(given, column, zeroed);
    auto reading = (mean * own.scale + (zeroed ? 0 : own.offset)) * scale.value_or(1.0);
    if (sources.empty() && scale.value_or(1.0).standard_uncertainty() == 0) {
      shot.traces.warnings.add(
          warning("calibration_not_stated", naming(label),
                  " has only the scatter of its trace as its uncertainty. Give the gauge's "
                  "calibration too, such as bias = \"3 %\"."));
    }
    if (reading <= 0) {
      given.fail(text("the trace gives ", reading.value(),
                      " Pa; one in volts that falls needs a negative scale"));
    }
    reading += measure("calibration of " + label, reading.value(), sources) - reading.value();
    return as_input(
        label, reading + (zeroed && key == "supply_pressure" ? shot.fill_pressure.value_or(0) : 0));
  };
}

AEROMETRY_INLINE unit shot_input_reader::unit_of_trace(const setting& given, const channel& column,
                                                       bool zeroed) {
  const bool volts = given.has("scale");
  const auto spelling = given.has("unit") ? given["unit"].word()
                        : volts && column.unit.empty() && column.source != unit_source::unknown
                            ? "V"
                            : column.unit;
  if (!volts && find_unit(spelling).value_or(unit()).measures == dimension::voltage) {
    given.fail("the trace is in volts; give its scale, such as \"25 MPa/V\"");
  }
  return with_place(
      [&] {
        return message(file_place(given["trace"].word()), ", column '", naming(column.name), "'");
      },
      [&] {
        require(!spelling.empty(), why_no_unit(column));
        return parse_unit(spelling, volts    ? dimension::voltage
                                    : zeroed ? dimension::pressure_difference
                                             : dimension::pressure);
      });
}

}  // namespace aerometry::lab::detail
