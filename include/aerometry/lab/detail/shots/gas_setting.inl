#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/settings/gas_names.hpp>
#include <aerometry/lab/detail/shots/gas_setting.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE void gas_setting::read_name(const std::string& name) {
  auto& meaning = meanings_[name];
  for (const auto& [word, kind] : gas_names()) {
    if (const auto known = meaning.empty() && spelt_alike(word, name)
                               ? std::optional<gas_mixture>(kind)
                               : std::nullopt) {
      for (const auto& each : std::span(known->all_species()).first(known->count_put_in())) {
        meaning[each.name] = known->initial_fraction(each.name);
      }
    }
  }
  const std::map<std::string, std::string> formulas{
      {"hydrogen", "H2"}, {"oxygen", "O2"},    {"neon", "Ne"},        {"krypton", "Kr"},
      {"xenon", "Xe"},    {"methane", "CH4"},  {"acetylene", "C2H2"}, {"ethylene", "C2H4"},
      {"ethane", "C2H6"}, {"propane", "C3H8"}, {"methanol", "CH3OH"}, {"ethanol", "C2H5OH"},
      {"ammonia", "NH3"}};
  if (meaning.empty()) {
    meaning[formulas.contains(folded(name)) ? formulas.at(folded(name)) : name] = 1;
  }
}

AEROMETRY_INLINE void gas_setting::read_parts(const setting& given) {
  std::ignore = given.items(setting::kind::table);
  for (const auto* part : given.in_order()) {
    read_name(part->key());
    if (!part->is(setting::kind::text) || folded(part->word()) != "balance") {
      parts.push_back(part);
    } else if (measures == dimension::pressure) {
      part->fail("running totals have no balance; give the last total");
    } else if (!std::exchange(balance_, part->key()).empty()) {
      part->fail("only one gas can be the balance");
    }
  }
}

AEROMETRY_INLINE std::vector<species> gas_setting::find_species(
    const std::optional<species_file>& thermo, job_writer& out) {
  std::vector<std::string> names;
  for (const auto& each : meanings_) {
    std::ranges::for_each(each.second, [&](const auto& part) { names.push_back(part.first); });
  }
  auto [own, warnings] = thermo ? thermo->for_gases(names) : chosen_species();
  out.warn(warnings);
  for (auto& [name, meaning] : meanings_) {
    gas_fractions<double> spelt;
    for (const auto& [given, share] : meaning) {
      const auto kind = gas_mixture({{given, 1}}, own).all_species()[0];
      if (kind.enthalpy_above_zero == 0) {
        out.say(text("The enthalpy of ", kind.name,
                     " counts from 298.15 K, since its file does not reach 0 K."));
      }
      spelt[kind.name] = share;
    }
    meaning = spelt;
  }
  return own;
}

AEROMETRY_INLINE gas_setting::gas_setting(const setting& table,
                                          const std::optional<species_file>& thermo,
                                          job_writer& out, const setting* also) {
  const auto* given = table.one_of({"gas", "gas_totals"});
  if (given != nullptr && given->has("gamma")) {
    given->allow({"gamma", "molar_mass"});
    mixture = given->guard([&] {
      const auto kind = perfect_species((*given)["gamma"].number(),
                                        (*given)["molar_mass"].in_si(dimension::molar_mass));
      return gas_mixture({{kind.name, 1}}, {kind});
    });
    return;
  }
  measures = table.has("gas_totals") ? dimension::pressure : dimension::none;
  if (given != nullptr && (!given->is(setting::kind::text) || table.has("gas_totals"))) {
    read_parts(*given);
  } else {
    read_name(balance_ = given != nullptr ? given->word() : "air");
  }
  for (const auto* part : parts) {
    const auto is_in_per_cent = [&](const char* key) {
      return part->has(key) && (*part)[key].is(setting::kind::text) &&
             (*part)[key].word().ends_with('%');
    };
    if (is_in_per_cent("value") &&
        (is_in_per_cent("bias") || is_in_per_cent("precision") || is_in_per_cent("standard"))) {
      out.warn(warning("per_cent_of_reading", "The error of ", naming(part->key()),
                       " is taken as a percentage of its share. For percentage points write a "
                       "plain number: 0.0002 for 0.02 points."));
    }
  }
  if (also != nullptr) {
    read_name(also->word());
  }
  (given != nullptr ? *given : table).guard([&] {
    const auto own = find_species(thermo, out);
    const bool is_exact =
        measures == dimension::none && std::ranges::none_of(parts, [](const setting* each) {
          return each->is(setting::kind::table);
        });
    if (!is_exact) {
      gas_fractions<double> all;
      std::ranges::for_each(meanings_, [&](const auto& each) { all[each.first] = 1; });
      mixture = gas_mixture(by_species(all), own);
      return;
    }
    std::vector<double> values;
    std::ranges::for_each(
        parts, [&](const setting* each) { values.push_back(each->in_si(dimension::none)); });
    out.warn(doubts(values));
    mixture = gas_mixture(fractions(values, 0), own);
    parts.clear();
    balance_.clear();
  });
}

AEROMETRY_INLINE diagnostic_list gas_setting::doubts(std::span<const double> values) const {
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  return !values.empty() && balance_.empty() && measures == dimension::none &&
                 std::abs(sum - 1) > 0.002 && std::abs(sum - 100) > 0.2
             ? warning("gas_rescaled", "The parts of the gas sum to ", sum,
                       ", and are scaled to mole fractions.")
             : diagnostic_list();
}

}  // namespace aerometry::lab::detail
