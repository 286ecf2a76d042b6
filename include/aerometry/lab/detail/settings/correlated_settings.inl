#pragma once

#include <aerometry/lab/detail/saved/lasting_identity.hpp>
#include <aerometry/lab/detail/saved/saved_traits.hpp>
#include <aerometry/lab/detail/settings/correlated_settings.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/correlated.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string> words_of(const setting& list) {
  std::vector<std::string> words;
  for (const auto& each : list.items()) {
    words.push_back(each.word());
  }
  return words;
}

/// The quantities again, from the errors that were saved with their covariance.
[[nodiscard]] inline measured_list with_saved_errors(const setting& block,
                                                     const std::vector<std::string>& names,
                                                     const measured_list& plain) {
  const origin_list origins{words_of(block["origins"])};
  std::vector<std::vector<component>> components(names.size());
  for (const auto& error : block["errors"].items()) {
    error.allow({"label", "kind", "distribution", "dof", "inexactness", "ensemble", "sources"});
    const auto traits = error.guard([&] {
      return checked_traits({error["label"].word(),
                             named_in<error_kind>(kind_names, error["kind"].word()),
                             named_in<distribution>(shape_names, error["distribution"].word()),
                             error.has("dof") ? error["dof"].number() : infinite_dof,
                             error.has("inexactness") ? error["inexactness"].number() : 0.0,
                             error.has("ensemble") ? origins.read(error["ensemble"].word()) : 0});
    });
    for (const auto& source : error["sources"].items()) {
      const auto& parts = source.items();
      if (parts.size() != 2 || parts[1].items().size() != names.size()) {
        source.fail("a source needs its identity, and a size for each name");
      }
      const identity id = source.guard([&] { return origins.read(parts[0].word()); });
      const auto sizes = parts[1].numbers();
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (sizes[i] != 0) {
          components[i].push_back({traits, id, sizes[i]});
        }
      }
    }
  }
  measured_list inputs;
  for (std::size_t i = 0; i < names.size(); ++i) {
    inputs.push_back(
        quantity_of(make_input(names[i], plain[i].value(), std::move(components[i]), true)));
    for (std::size_t j = 0; j <= i; ++j) {
      if (std::abs(covariance(inputs[i], inputs[j]) - covariance(plain[i], plain[j])) >
          1e-6 * plain[i].standard_uncertainty() * plain[j].standard_uncertainty()) {
        block["covariance"].fail("it does not agree with the [[correlated.errors]] for '" +
                                 names[i] +
                                 "'; after editing it, remove those, and it counts as a bias");
      }
    }
  }
  return inputs;
}

AEROMETRY_INLINE std::map<std::string, measured<double>> read_correlated(const setting& block) {
  block.allow({"names", "values", "covariance", "dof", "warnings", "origins", "errors"});
  const auto names = words_of(block["names"]);
  const auto& rows = block["covariance"].items();
  auto covariance = unset_array(rows.size(), rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const auto row = rows[i].numbers();
    if (row.size() != rows.size()) {
      rows[i].fail("the covariance matrix must be square");
    }
    std::copy(row.begin(), row.end(), row_of(covariance, i).begin());
  }
  auto inputs = block.guard([&] {
    return from_covariance(names, block["values"].numbers(), covariance, {dof_of(block)});
  });
  if (block.has("errors")) {
    inputs = with_saved_errors(block, names, inputs);
  }
  const auto warnings = block.has("warnings") ? words_of(block["warnings"]) : diagnostic_list();
  std::map<std::string, measured<double>> by_name;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!by_name.emplace(names[i], with_warnings(inputs[i], warnings)).second) {
      block["names"].fail("'" + names[i] + "' appears twice");
    }
  }
  return by_name;
}

}  // namespace aerometry::lab::detail
