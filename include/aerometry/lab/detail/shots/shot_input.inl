#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/lab/detail/settings/quantity_by_row.hpp>
#include <aerometry/lab/detail/shots/shot_input.hpp>
#include <aerometry/lab/heat_flux.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>

#include <cmath>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void shot_inputs::add(const setting& given, const quantity_kind& kind,
                                       const std::string& prefix) {
  readings_.push_back(in_any_form(given, keys.emplace_back(prefix + given.key()), kind));
  read.note_unit(given, keys.back(), kind, campaign_);
}

AEROMETRY_INLINE void shot_inputs::add_any(const setting& given, const quantity_kind& kind,
                                           const std::string& prefix) {
  const auto& key = keys.emplace_back(prefix + given.key());
  readings_.push_back(key == "output" && given.has("trace") ? from_step(given)
                                                            : stated_or_column(given, key, kind));
}

AEROMETRY_INLINE measured_list shot_inputs::of_shot(shot_so_far& shot) const {
  measured_list x;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const double value = x.emplace_back(readings_[i](shot)).value();
    shot.fill_pressure = keys[i] == "fill_pressure" ? value : shot.fill_pressure;
  }
  return x;
}

AEROMETRY_INLINE shot_reading shot_inputs::stated_or_column(const setting& given,
                                                            const std::string& label,
                                                            const quantity_kind& kind) {
  if (given.has("column")) {
    varies = true;
    auto reading = quantity_by_row(given, kind, read, campaign_);
    read.note_unit(given, label, kind, campaign_);
    return [label, of_row = std::move(reading)](shot_so_far& shot) {
      return of_row(label, shot.traces.row());
    };
  }
  return stated(read.single(given, label, kind));
}

AEROMETRY_INLINE shot_reading shot_inputs::in_any_form(const setting& given,
                                                       const std::string& label,
                                                       const quantity_kind& kind) {
  if (given.has("column")) {
    return stated_or_column(given, label, kind);
  }
  if (label == "shock_speed" &&
      (given.has("stations") || given.has("trace") || given.has("intervals"))) {
    return from_stations(given);
  }
  if (label == "heat_flux" && given.has("trace")) {
    return from_heating(given);
  }
  if (given.has("gauges")) {
    return from_gauges(given, label, kind);
  }
  if (given.has("trace")) {
    return from_trace(given, label);
  }
  return stated(read.positive(given, label, kind));
}

AEROMETRY_INLINE shot_inputs::station_list shot_inputs::stations_by_timers(const setting& given) {
  given.allow({"intervals", "spacings", "positions", "attenuation", "end_wall"});
  const bool by_positions =
      given.one_of({"spacings", "positions"}) != nullptr && given.has("positions");
  const auto& places = given[by_positions ? "positions" : "spacings"].items();
  const auto& intervals = given["intervals"].items();
  if (intervals.empty() || places.size() != intervals.size() + (by_positions ? 1 : 0)) {
    given["intervals"].fail("there must be one for each spacing, or between each two positions");
  }
  station_list stations{
      {by_positions ? read.single(places[0], "position", dimension::length) : 0.0, stated(0.0)}};
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    stations.emplace_back(
        by_positions
            ? read.single(places[k + 1], "position", dimension::length)
            : stations.back().first + read.positive(places[k], "spacing", dimension::length),
        stated_or_column(intervals[k], text("interval ", k + 1), dimension::time));
  }
  return stations;
}

AEROMETRY_INLINE shot_inputs::station_list shot_inputs::stations_of(const setting& given) {
  given.allow(trace_keys({"stations", "positions", "attenuation", "end_wall", "least_jump"}));
  const double least_jump = given.has("least_jump") ? given["least_jump"].in_si(dimension::none)
                                                    : arrival_options{}.least_jump;
  const auto in_trace = [&](const setting& source) -> shot_reading {
    note_trace(source);
    return [source, least_jump](shot_so_far& shot) {
      return shot.traces.next_arrival(source, least_jump);
    };
  };
  station_list stations;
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
            : stated_or_column(each["arrival"], "arrival", dimension::time));
  }
  return stations;
}

AEROMETRY_INLINE shot_reading shot_inputs::from_stations(const setting& given) {
  const bool by_timers = given.has("intervals");
  const auto stations = by_timers ? stations_by_timers(given) : stations_of(given);
  const auto attenuation = given.has("attenuation")
                               ? std::optional(given["attenuation"].in_si(dimension::none))
                               : std::nullopt;
  const auto end_wall =
      given.has("end_wall")
          ? std::optional(read.single(given["end_wall"], "end_wall", dimension::length))
          : std::nullopt;
  return [given, stations, by_timers, attenuation, end_wall](shot_so_far& shot) {
    std::vector<timing_station> timed;
    timed.reserve(stations.size());
    for (const auto& [position, arrival] : stations) {
      timed.push_back(
          {position, arrival(shot) + (by_timers && !timed.empty() ? timed.back().arrival : 0.0)});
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

AEROMETRY_INLINE shot_reading shot_inputs::from_step(const setting& given) {
  given.allow(error_keys(trace_keys({"unit", "shared", "dof"})));
  note_trace(given);
  return [given, is_in_end_wall = gauge_is_in_end_wall,
          sources = read.common_sources(given, dimension::voltage,
                                        unit_of(given, dimension::voltage))](shot_so_far& shot) {
    const auto& column = shot.traces.channel_of(given);
    const auto spelling = given.has("unit") ? given["unit"].word() : column.unit;
    if (spelling.empty()) {
      given.fail(text(why_no_unit(column), R"(; give the trace's unit, such as unit = "V")"));
    }
    const auto step = shot.traces.step_in(given, is_in_end_wall) *
                      given.guard([&] { return parse_unit(spelling, dimension::voltage).scale; });
    return as_input("output", step + variation(measure("recorder", step.value(), sources)));
  };
}

AEROMETRY_INLINE shot_reading shot_inputs::from_heating(const setting& given) {
  given.allow(trace_keys({"thermal_product", "scale", "thickness", "diffusivity", "delay"}));
  note_trace(given);
  uses_window = true;
  surface_gauge gauge{read.positive(given["thermal_product"], "thermal_product", dimension::none)};
  if (given.has("thickness") || given.has("diffusivity")) {
    gauge.substrate = {
        given["thickness"].in_si(dimension::length),
        quantity_kind(parse_compound_unit("m2/s").measures).in_si(given["diffusivity"])};
  }
  const auto scale = given.has("scale")
                         ? std::optional(read.single(given["scale"], "scale of heat_flux",
                                                     parse_compound_unit("K/V").measures))
                         : std::nullopt;
  return [given, gauge, scale](shot_so_far& shot) {
    auto own = gauge;
    own.scale = given.guard(
        [&] { return kelvins_for(shot.traces.channel_of(given), scale, "the key 'scale'"); });
    return as_input("heat_flux", shot.traces.mean_heat_flux(given, own));
  };
}

AEROMETRY_INLINE shot_reading shot_inputs::from_gauges(const setting& given,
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

AEROMETRY_INLINE shot_reading shot_inputs::from_trace(const setting& given, const std::string& key,
                                                      const std::string& gauge) {
  if (!is_one_of(key, {"supply_pressure", "pitot_pressure"})) {
    given["trace"].fail(
        "only shock_speed, supply_pressure, pitot_pressure and heat_flux come from traces");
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
    reading += zeroed && key == "supply_pressure" ? shot.fill_pressure.value_or(0) : 0;
    shot.traces.note_pressure(given, key, reading.value(), own.scale * scale.value_or(1.0).value());
    return as_input(label, reading);
  };
}

AEROMETRY_INLINE unit shot_inputs::unit_of_trace(const setting& given, const channel& column,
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
