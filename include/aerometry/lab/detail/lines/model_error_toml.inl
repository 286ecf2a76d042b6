#pragma once

#include <aerometry/lab/detail/lines/model_error_toml.hpp>
#include <aerometry/lab/detail/saved/lasting_identity.hpp>
#include <aerometry/lab/detail/settings/correlated_settings.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::string model_error_toml(const model_error& error, const std::string& owner) {
  if (error.empty()) {
    return {};
  }
  const auto column = [knots = error.knots()](double model_error::knot::*part) {
    return toml_list(knots, [part](const auto& each) { return format_number(each.*part, 17); });
  };
  origin_list names;
  const auto sources =
      toml_list(error.sources(), [&](identity id) { return toml_string(names.written(id)); });
  return text("\n[", owner,
              "model_error]  # standard uncertainties, relative and in rad\nfrequency = ",
              column(&model_error::knot::frequency),
              "\namplitude = ", column(&model_error::knot::amplitude),
              "\nphase = ", column(&model_error::knot::phase),
              "\ngain_mismatch = ", format_number(error.gain_mismatch(), 17),
              "\norigins = ", toml_list(names.origins, toml_string), "\nsources = ", sources, '\n');
}

AEROMETRY_INLINE model_error read_model_error(const setting& given) {
  given.allow({"frequency", "amplitude", "phase", "gain_mismatch", "origins", "sources"});
  const auto frequencies = given["frequency"].numbers();
  const auto amplitudes = given["amplitude"].numbers();
  const auto phases = given["phase"].numbers();
  if (amplitudes.size() != frequencies.size() || phases.size() != frequencies.size()) {
    given.fail("it needs an amplitude and a phase for each frequency");
  }
  std::vector<model_error::knot> knots;
  for (std::size_t j = 0; j < frequencies.size(); ++j) {
    knots.push_back({frequencies[j], amplitudes[j], phases[j]});
  }
  const double gain = given.has("gain_mismatch") ? given["gain_mismatch"].number() : 0.0;
  std::vector<identity> sources;
  if (const auto* saved = given.find("sources")) {
    const origin_list origins{words_of(given["origins"])};
    for (const auto& each : saved->items()) {
      sources.push_back(each.guard([&] { return origins.read(each.word()); }));
    }
  }
  return given.guard([&] { return model_error(knots, gain, sources); });
}

}  // namespace aerometry::lab::detail
