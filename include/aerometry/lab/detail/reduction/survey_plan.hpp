#pragma once
// What a test finds across its points, once they are reduced: `[slopes]`, `[references]`,
// `[integrals]`, `[fits]`, `[boundary_layer]`, and the results that use any of those.

#include <aerometry/lab/detail/reduction/reduction_setup.hpp>

#include <map>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

struct survey_item {
  enum class kind { slope, reference, integral, fit, layer, result };

  kind what;
  const setting* given;
  std::vector<std::string> defines;
  std::vector<std::string> needs{};
  std::map<std::string, expression> formulas{};  ///< by their keys; a result's is "of"
};

/// The items, each after those that it needs. The other results go into the model.
[[nodiscard]] std::vector<survey_item> read_results_and_survey(const setting& root,
                                                               test_setup& setup);

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/reduction/survey_plan.inl>
#endif
