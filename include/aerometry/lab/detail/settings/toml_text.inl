#pragma once

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/saved/lasting_identity.hpp>
#include <aerometry/lab/detail/saved/saved_traits.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/lab/settings_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <map>

namespace aerometry::lab::detail {

/// The `origins` of a `[correlated]` table, and a `[[correlated.errors]]` for each sort of error,
/// with the size of each of its sources in each quantity.
[[nodiscard]] inline std::string errors_toml(const std::vector<named_quantity>& quantities) {
  traits_list traits;
  std::vector<std::map<identity, std::vector<double>>> sizes;
  for (std::size_t i = 0; i < quantities.size(); ++i) {
    for (const auto& part : quantities[i].quantity.gradient().contributions()) {
      if (part.size != 0) {
        const std::size_t place = traits.place_of(*part.traits);
        sizes.resize(traits.all().size());
        sizes[place].try_emplace(part.source, quantities.size()).first->second[i] = part.size;
      }
    }
  }
  origin_list names;
  std::string toml;
  for (std::size_t k = 0; k < sizes.size(); ++k) {
    const auto& each = traits.all()[k];
    require(!is_skewed(each), "a rig or a transducer cannot keep the skewed error '", each.label,
            "'; save_results can");
    toml += text("\n[[correlated.errors]]\nlabel = ", toml_string(each.label), "\nkind = \"",
                 kind_names.at(static_cast<std::size_t>(each.kind)), "\"\ndistribution = \"",
                 shape_names.at(static_cast<std::size_t>(each.shape)), "\"\n");
    toml += std::isfinite(each.dof) ? "dof = " + format_number(each.dof, 17) + "\n" : "";
    toml +=
        each.inexactness > 0 ? "inexactness = " + format_number(each.inexactness, 17) + "\n" : "";
    toml +=
        each.ensemble != 0 ? "ensemble = " + toml_string(names.written(each.ensemble)) + "\n" : "";
    toml += "sources = [\n";
    for (const auto& [source, parts] : sizes[k]) {
      toml += text("  [", toml_string(names.written(source)), ", ",
                   toml_list(parts, [](double x) { return format_number(x, 17); }), "],\n");
    }
    toml += "]\n";
  }
  require(toml.size() < max_settings_size / 10 * 9,
          "the quantities have too many sources for a settings file; save them with save_results");
  return "origins = " + toml_list(names.origins, toml_string) + "\n" + toml;
}

AEROMETRY_INLINE std::string correlated_toml(const std::vector<named_quantity>& quantities) {
  const auto list = [&](const auto& element) { return toml_list(quantities, element); };
  std::string toml =
      "[correlated]  # in SI\nnames = " +
      list([](const auto& each) { return toml_string(each.name); }) + "\nvalues = " +
      list([](const auto& each) { return format_number(each.quantity.value(), 17); }) +
      "\ncovariance = [\n";
  double dof = infinite_dof;
  for (const auto& row : quantities) {
    toml += "  " + list([&](const auto& each) {
              return format_number(covariance(row.quantity, each.quantity), 17);
            }) +
            ",\n";
    dof = std::min(dof, row.quantity.dof());
  }
  constexpr double as_good_as_infinite = 1e6;
  return toml + "]\n" + (dof < as_good_as_infinite ? text("dof = ", dof, '\n') : "") +
         "warnings = " + toml_list(warnings_of(quantities), toml_string) + "\n" +
         errors_toml(quantities);
}

AEROMETRY_INLINE std::string toml_header(const std::string& comment, bool has_network) {
  // A file states the oldest version that holds it. Networks, and several saved lines, came with 3.
  return text(comment.empty() ? "" : "# " + single_line(comment) + "\n\n",
              "version = ", has_network ? settings_version : 2, "\n\n");
}

}  // namespace aerometry::lab::detail
