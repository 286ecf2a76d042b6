#pragma once
// A quantity that the settings take from saved results: { results = "first.json", name = "k" }.

#include <aerometry/lab/results_file.hpp>
#include <aerometry/lab/setting.hpp>

#include <algorithm>
#include <tuple>

namespace aerometry::lab::detail {

/// Its unit is the one that it was saved with. The key `unit` stands in if it has none.
[[nodiscard]] inline named_quantity saved_quantity(const setting& given) {
  given.allow({"results", "name", "unit", "label"});
  const auto saved = read_results(given["results"].file());
  const auto& name = given["name"].word();
  std::ignore = given["name"].guard([&] { return saved.at(name); });
  auto found = *std::ranges::find(saved.quantities, name, &named_quantity::name);
  if (const auto* stated = given.find("unit")) {
    if (!found.unit.empty() && found.unit != stated->word()) {
      stated->fail(text("'", name, "' was saved in ", found.unit));
    }
    found.unit = stated->word();
  }
  return found;
}

}  // namespace aerometry::lab::detail
