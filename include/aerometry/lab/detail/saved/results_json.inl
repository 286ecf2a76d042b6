#pragma once

#include <aerometry/lab/detail/saved/results_json.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <boost/crc.hpp>

#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

namespace aerometry::lab::detail {

/// Version 2 adds the skewed distributions. A file with none of them is written as version 1.
inline constexpr int results_version = 2;

/// CRC-32 of the keys and values, so that a file may be laid out anew but not changed.
inline void add_to_checksum(boost::crc_32_type& sum, const json& value) {
  if (value.is_number()) {
    const auto bits = std::bit_cast<std::uint64_t>(value.get<double>() + 0.0);
    for (unsigned shift = 0; shift < 64; shift += 8) {
      sum.process_byte(static_cast<unsigned char>(bits >> shift));
    }
  } else if (value.is_string()) {
    const auto& words = value.get_ref<const std::string&>();
    sum.process_bytes(words.c_str(), words.size() + 1);
  } else if (value.is_structured()) {
    for (auto each = value.begin(); each != value.end(); ++each) {
      if (value.is_object()) {
        add_to_checksum(sum, each.key());
      }
      add_to_checksum(sum, *each);
    }
    sum.process_byte(1);
  }
}

[[nodiscard]] inline std::uint32_t checksum_of(const json& value) {
  boost::crc_32_type sum;
  add_to_checksum(sum, value);
  return static_cast<std::uint32_t>(sum.checksum());
}

AEROMETRY_INLINE json results_encoder::encode(const std::vector<named_quantity>& quantities) {
  json results = json::object();
  for (const auto& each : quantities) {
    require(!results.contains(each.name), "two results are named '", each.name, "'");
    results[each.name] = result(each, results.size());
  }
  auto file = tables();
  file["format"] = results_format;
  file["version"] = std::ranges::any_of(traits_.all(), is_skewed) ? results_version : 1;
  file["results"] = std::move(results);
  const auto checksum = checksum_of(file);
  file["checksum"] = checksum;
  return file;
}

AEROMETRY_INLINE json results_encoder::tables() {
  json errors = json::array();
  for (const auto& each : traits_.all()) {
    errors.push_back(error(each));
  }
  return {
      {"origins", names_.origins}, {"errors", std::move(errors)}, {"inputs", std::move(inputs_)}};
}

AEROMETRY_INLINE std::size_t results_encoder::place_of(const input& origin) {
  const auto [place, added] = places_.try_emplace(origin.id, inputs_.size());
  if (added) {
    inputs_.push_back(of_input(origin));
  }
  return place->second;
}

AEROMETRY_INLINE json results_encoder::terms_of(const gradient& slopes) {
  json terms = json::array();
  for (const auto& [origin, sensitivity] : slopes.terms()) {
    terms.push_back({place_of(*origin), sensitivity});
  }
  return terms;
}

AEROMETRY_INLINE json results_encoder::slopeless_of(const doubts& doubted) {
  json slopeless = json::array();
  for (const identity id : doubted.slopeless()) {
    slopeless.push_back(name_of(id));
  }
  return slopeless;
}

AEROMETRY_INLINE json results_encoder::result(const named_quantity& named, std::size_t position) {
  const auto& x = named.quantity;
  require_finite(x.value(), "the result '", named.name, "'");
  require_finite(x.expanded_uncertainty(), "the uncertainty of '", named.name, "'");
  return {{"position", position},
          {"value", x.value()},
          {"u95", x.expanded_uncertainty()},
          {"unit", named.unit},
          {"warnings", warnings_of(x)},
          {"sensitivities", terms_of(x.gradient())},
          {"no_slope_to", slopeless_of(x.gradient().doubted())}};
}

AEROMETRY_INLINE json results_encoder::of_input(const input& origin) {
  json sources = json::array();
  for (const auto& part : origin.components()) {
    sources.push_back({names_.written(part.source), place_of(*part.traits), part.size});
    if (for_copy_ && origin.is_reading) {
      sources.back().push_back(part.gain);
    }
  }
  json behind = json::array();
  for (const auto& [id, sensitivity] : origin.behind()) {
    behind.push_back(json::array({names_.written(id), sensitivity}));
  }
  return {{"id", names_.written(origin.id)},
          {"label", origin.label},
          {"value", origin.value},
          {"sources", std::move(sources)},
          {"behind", std::move(behind)}};
}

AEROMETRY_INLINE json results_encoder::error(const source_traits& traits) {
  json entry{{"label", traits.label},
             {"kind", kind_names.at(static_cast<std::size_t>(traits.kind))},
             {"distribution", shape_names.at(static_cast<std::size_t>(traits.shape))},
             {"dof", std::isinf(traits.dof) ? json() : json(traits.dof)},
             {"inexactness", traits.inexactness},
             {"ensemble", traits.ensemble == 0 ? json() : json(names_.written(traits.ensemble))}};
  if (is_skewed(traits)) {
    entry["relative_deviation"] = traits.relative_deviation;
    entry["unit_samples"] = traits.unit_samples;
  }
  return entry;
}

AEROMETRY_INLINE decoded_tables::decoded_tables(const json& file) : names{file.at("origins")} {
  for (const auto& each : file.at("errors")) {
    errors.push_back(
        checked_traits({each.at("label"), named_in<error_kind>(kind_names, each.at("kind")),
                        named_in<distribution>(shape_names, each.at("distribution")),
                        each.at("dof").is_null() ? infinite_dof : each.at("dof").get<double>(),
                        each.at("inexactness"),
                        each.at("ensemble").is_null() ? 0 : names.read(each.at("ensemble")),
                        each.value("relative_deviation", 0.0),
                        each.value("unit_samples", std::vector<double>())}));
  }
  for (const auto& each : file.at("inputs")) {
    std::vector<component> components;
    bool has_gains = false;
    for (const auto& part : each.at("sources")) {
      has_gains = part.size() > 3;
      components.push_back({item_at(errors, part.at(1)), names.read(part.at(0)), part.at(2),
                            has_gains ? part[3].get<double>() : 0.0});
    }
    std::vector<hidden_term> behind;
    for (const auto& hidden : each.at("behind")) {
      behind.push_back({names.read(hidden.at(0)), hidden.at(1)});
    }
    inputs.push_back(make_composite(each.at("label"), each.at("value"), std::move(components),
                                    std::move(behind), names.read(each.at("id")), has_gains));
  }
}

AEROMETRY_INLINE gradient decoded_tables::gradient_of(const json& terms) const {
  gradient slopes;
  for (const auto& term : terms) {
    slopes.add(item_at(inputs, term.at(0)), term.at(1));
  }
  slopes.settle();
  return slopes;
}

AEROMETRY_INLINE doubts decoded_tables::doubts_of(const diagnostic_list& warnings,
                                                  const json& slopeless) const {
  std::vector<identity> ids;
  for (const auto& id : slopeless) {
    ids.push_back(names.read(id));
  }
  return doubts(warnings, ids);
}

AEROMETRY_INLINE std::vector<named_quantity> decode_results(json file) {
  require(
      file.is_object() && file.contains("format") && file["format"] == std::string(results_format),
      "it is not a file of save_results");
  const auto& version = file.at("version");
  require(version.is_number() && version >= 1, "it is damaged: its version is not a number from 1");
  require(version <= results_version, "it has version ", version.dump(),
          " of the format, from a newer aerometry; this one reads up to version ", results_version);
  const auto stated = file.at("checksum");
  file.erase("checksum");
  require(stated == checksum_of(file), "it is damaged or was edited: its checksum does not match");
  const decoded_tables known(file);
  std::multimap<double, named_quantity> by_position;
  for (const auto& [name, each] : file.at("results").items()) {
    auto slopes = known.gradient_of(each.at("sensitivities"));
    slopes.doubt(
        known.doubts_of(each.at("warnings").get<diagnostic_list>(), each.at("no_slope_to")));
    by_position.emplace(
        each.at("position").get<double>(),
        named_quantity{name, {each.at("value").get<double>(), std::move(slopes)}, each.at("unit")});
  }
  std::vector<named_quantity> quantities;
  quantities.reserve(by_position.size());
  for (auto& [position, each] : by_position) {
    quantities.push_back(std::move(each));
  }
  return quantities;
}

AEROMETRY_INLINE void require_shallow(std::string_view text, int limit) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    i += quoted && c == '\\' ? 1 : 0;
    quoted = quoted != (c == '"');
    depth += quoted ? 0 : c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    require(depth <= limit, "it is damaged: it is nested deeper than the limit of ", limit);
  }
}

}  // namespace aerometry::lab::detail
