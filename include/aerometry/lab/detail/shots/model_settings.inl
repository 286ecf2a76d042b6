#pragma once

#include <aerometry/lab/detail/shots/model_settings.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string_view> tube_keys(std::vector<std::string_view> more) {
  more.insert(more.begin(),
              {"gas", "fill_pressure", "fill_temperature", "shock_speed", "chemistry", "ions",
               "dense_gas", "gas_totals", "thermo", "shock_mach_number", "driver", "repeats"});
  return quantity_reader::root_keys(std::move(more));
}

AEROMETRY_INLINE std::vector<std::string_view> nozzle_keys() {
  return {"nozzle_model",
          "supply_pressure",
          "supply_temperature",
          "pitot_pressure",
          "area_ratio",
          "test_window",
          "nozzle",
          "rates",
          "relaxation",
          "pitot_coefficient",
          "allow_cold_exit",
          "code_uncertainty",
          "compare_models",
          "cone",
          "nose",
          "probe_ratio",
          "heat_flux"};
}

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

AEROMETRY_INLINE shock_model read_shock_model(const setting& root, const gas_mixture& test_gas,
                                              job_writer& out) {
  shock_model model{test_gas};
  model.chemistry = root.choose<shock_chemistry>(
      "chemistry",
      {{"equilibrium", shock_chemistry::equilibrium}, {"frozen", shock_chemistry::frozen}});
  model.ions = root.flag("ions");
  model.dense_gas = root.flag("dense_gas");
  if (model.ions && model.chemistry == shock_chemistry::frozen) {
    out.warn(warning("key_unused", about("ions"),
                     "ions is not used, since a frozen gas does not ionise."));
  }
  return model;
}

AEROMETRY_INLINE tunnel_model read_tunnel_model(const setting& root, const shock_model& tube,
                                                job_writer& out) {
  tunnel_model model{.test_gas = tube.test_gas,
                     .chemistry = tube.chemistry,
                     .ions = tube.ions,
                     .dense_gas = tube.dense_gas};
  std::vector<std::pair<std::string, nozzle_model>> nozzles;
  nozzles.reserve(nozzle_models.size());
  for (const auto nozzle : nozzle_models) {
    nozzles.emplace_back(nozzle_model_name(nozzle), nozzle);
  }
  model.nozzle = root.choose("nozzle_model", nozzles);
  model.relaxation = root.choose<relaxation_set>(
      "relaxation", {{"park1993", relaxation_set::park1993},
                     {"park1993-with-no", relaxation_set::park1993_with_no},
                     {"millikan-white", relaxation_set::millikan_white}});
  using enum rate_set;
  model.rates = root.choose<rate_set>(
      "rates", {{"park1993", park1993}, {"park2001", park2001}, {"gupta1990", gupta1990}});
  if (root.has("nozzle")) {
    model.contour = read_contour(root["nozzle"]);
  }
  if (!model.has_rates() && (root.has("nozzle") || root.has("rates"))) {
    out.warn(warning(
        "key_unused", about("nozzle"),
        "The nozzle's shape and the rates are used only by nozzle_model = \"finite-rate\" and "
        "\"two-temperature\"."));
  }
  if (model.nozzle != nozzle_model::two_temperature && root.has("relaxation")) {
    out.warn(warning("key_unused", about("relaxation"),
                     "relaxation is used only by nozzle_model = \"two-temperature\"."));
  }
  if (root.has("pitot_coefficient")) {
    model.pitot_coefficient = root["pitot_coefficient"].number();
  }
  model.allow_cold_exit = root.flag("allow_cold_exit");
  return model;
}

/// A choice as the settings wrote it, or else its default.
[[nodiscard]] inline std::string chosen_word(const setting& root, const char* key,
                                             const char* usual) {
  const auto* given = root.find(key);
  return given == nullptr ? usual : given->is(setting::kind::text) ? given->word() : "the mixture";
}

AEROMETRY_INLINE std::string gas_in_words(const setting& root, const shock_model& model) {
  const bool frozen = model.chemistry == shock_chemistry::frozen;
  return text(chosen_word(root, root.has("gas_totals") ? "gas_totals" : "gas", "air"), ", with ",
              frozen ? "frozen" : "equilibrium", " chemistry",
              model.ions && !frozen ? ", ions" : "", model.dense_gas ? " and a co-volume" : "");
}

AEROMETRY_INLINE std::string tunnel_in_words(const setting& root, const tunnel_model& model) {
  return text("a one-dimensional, inviscid tunnel in ",
              gas_in_words(root, {model.test_gas, model.chemistry, model.ions, model.dense_gas}),
              "; the nozzle is ", nozzle_model_name(model.nozzle),
              model.has_rates() ? ", with the rates " + chosen_word(root, "rates", "park1993") : "",
              model.nozzle == nozzle_model::two_temperature
                  ? " and the relaxation " + chosen_word(root, "relaxation", "park1993")
                  : "",
              model.has_rates() && !root.has("nozzle") ? ", in the default contour" : "",
              model.pitot_coefficient
                  ? text("; the Pitot pressure is ", *model.pitot_coefficient, " ρu²")
                  : "");
}

}  // namespace aerometry::lab::detail
