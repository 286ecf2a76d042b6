#pragma once
// The tables of a shock-tunnel shot.

#include <aerometry/lab/detail/gas_names.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/shock_tunnel/conditions.hpp>
#include <aerometry/shock_tunnel/shot_inputs.hpp>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

[[nodiscard]] inline nozzle_contour read_contour(const setting& given) {
  given.allow({"throat_diameter", "half_angle", "contour"});
  if (const auto* contour = given.find("contour")) {
    given.allow({"contour"});
    std::vector<contour_point> points;
    for (const auto& point : contour->items()) {
      if (point.items().size() != 2) {
        point.fail("a point is [position, diameter]");
      }
      points.push_back(
          {point.items()[0].in_si(dimension::length), point.items()[1].in_si(dimension::length)});
    }
    return contour->guard([&] { return nozzle_contour(points); });
  }
  return given.guard([&] {
    return nozzle_contour(conical_nozzle{given["throat_diameter"].in_si(dimension::length),
                                         given["half_angle"].in_si(dimension::angle)});
  });
}

[[nodiscard]] inline tunnel_model read_tunnel_model(const setting& root, job_writer& out) {
  tunnel_model model;
  if (const auto* mixture = root.find("gas");
      mixture != nullptr && mixture->is(setting::kind::table)) {
    std::map<std::string, double> fractions;
    double sum = 0;
    for (const auto& part : mixture->items(setting::kind::table)) {
      sum += fractions[part.key()] = part.in_si(dimension::none);
    }
    if (std::abs(sum - 1) > 0.002 && std::abs(sum - 100) > 0.2) {
      out.warn({text("The parts of the gas sum to ", sum, ", and are scaled to mole fractions.")});
    }
    model.test_gas = mixture->guard([&] { return gas_mixture(fractions); });
  } else {
    model.test_gas = root.choose("gas", gas_names());
  }
  using enum nozzle_model;
  model.nozzle = root.choose<nozzle_model>(
      "nozzle_model",
      {{"equilibrium", equilibrium}, {"frozen", frozen}, {"finite-rate", finite_rate}});
  using enum rate_set;
  model.rates = root.choose<rate_set>(
      "rates", {{"park1993", park1993}, {"park2001", park2001}, {"gupta1990", gupta1990}});
  if (root.has("nozzle")) {
    model.contour = read_contour(root["nozzle"]);
  }
  if (model.nozzle != finite_rate && (root.has("nozzle") || root.has("rates"))) {
    out.warn({"The nozzle's shape and the rates are used only by nozzle_model = \"finite-rate\"."});
  }
  if (root.has("pitot_coefficient")) {
    model.pitot_coefficient = root["pitot_coefficient"].number();
  }
  model.allow_cold_exit = root.flag("allow_cold_exit");
  return model;
}

/// One of a shot's five inputs: the same for every shot, or from a column of the campaign.
class shot_input {
 public:
  shot_input(const setting& given, dimension measures, const quantity_reader& read,
             const record* campaign, job_writer& out)
      : key(given.key()) {
    if (given.has("column")) {
      readings_ = quantity_reader::column(given, measures, campaign);
      sources_ = read.sources(given, measures);
    } else if (given.has("stations") && key == "shock_speed") {
      fixed_ = as_input(key, from_stations(given, read, out));
    } else if (given.has("gauges")) {
      fixed_ = as_input(key, from_gauges(given, measures, read, out));
    } else {
      fixed_ = read.positive(given, key, measures);
    }
  }

  [[nodiscard]] bool varies() const { return !fixed_; }
  [[nodiscard]] measured<double> at(std::size_t shot) const {
    require(fixed_ || !std::isnan(readings_(shot)), "its ", key, " is missing");
    return fixed_ ? *fixed_ : measure(key, readings_(shot), sources_);
  }

  std::string key;

 private:
  static measured<double> from_stations(const setting& given, const quantity_reader& read,
                                        job_writer& out) {
    given.allow({"stations", "attenuation"});
    std::vector<timing_station> stations;
    for (const auto& station : given["stations"].items()) {
      station.allow({"position", "arrival"});
      stations.push_back({read.single(station["position"], "position", dimension::length),
                          read.single(station["arrival"], "arrival", dimension::time)});
    }
    const auto timing = given.guard([&] {
      return shock_speed_from(stations,
                              given.has("attenuation")
                                  ? std::optional(given["attenuation"].in_si(dimension::none))
                                  : std::nullopt);
    });
    std::string speeds;
    for (const auto& speed : timing.intervals) {
      speeds += text(speeds.empty() ? "" : ", ", std::round(speed.value()));
    }
    out.say("Shock speeds between the stations: " + speeds + " m/s; taken as " +
            summary_of(timing.speed, "m/s") + ".");
    return timing.speed;
  }

  static measured<double> from_gauges(const setting& given, dimension measures,
                                      const quantity_reader& read, job_writer& out) {
    given.allow({"gauges"});
    const auto& gauges = given["gauges"].items();
    if (gauges.size() != 2) {
      given["gauges"].fail("expected two gauges");
    }
    const auto result = mean_of_gauges(read.positive(gauges[0], "first gauge", measures),
                                       read.positive(gauges[1], "second gauge", measures));
    out.warn(result.warnings, given.key() + ": ");
    return result.mean;
  }

  std::optional<measured<double>> fixed_;
  array_1d readings_;
  std::vector<error_source> sources_;
};

}  // namespace aerometry::lab::detail
