#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/lab/detail/settings/column_values.hpp>
#include <aerometry/lab/expression.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>

namespace aerometry::lab::detail {

[[nodiscard]] inline column_values one_column(const record& data, const std::string& name,
                                              const std::string& stated,
                                              const std::optional<si_dimension>& needed) {
  const auto& header = data.channels[data.index_of(name)];
  column_values found{
      name, {data[name].begin(), data[name].end()}, {}, {}, overruled_unit(header, stated)};
  const auto spelling = !stated.empty() ? stated : needed ? unit_for(header, *needed) : header.unit;
  if (spelling.empty()) {
    require(header.source != unit_source::unknown, "column '", name, "': ", why_no_unit(header));
    return found;
  }
  auto meanings = stated.empty() && !needed ? meanings_in(header) : known_meanings_of(spelling);
  if (needed) {
    const auto fitting = meaning_for(meanings, *needed);
    require(fitting.has_value(), "column '", name, "' is in ", meanings[0].measures.name(),
            ", where ", needed->name(), " is needed");
    meanings = {*fitting};
  }
  std::erase_if(meanings, [](const auto& each) { return !each.is_likely; });
  if (meanings.size() > 1) {
    found.doubts.add(
        doubt_between(text("The unit '", spelling, "' of the column ", name), meanings));
  }
  found.conversion = meanings.at(0).conversion;
  found.measures = meanings[0].measures;
  return found;
}

[[nodiscard]] inline column_values from_columns(const record& data, const std::string& written) {
  const expression formula(written);
  column_values found{written, std::vector<double>(data.length(), NAN)};
  std::vector<column_values> columns;
  std::vector<quantity_type> types;
  for (const auto& name : formula.names()) {
    const auto& each = columns.emplace_back(one_column(data, name, "", {}));
    types.push_back({each.measures.value_or(si_dimension()), each.measures ? "" : name});
    found.doubts.merge(each.doubts);
  }
  if (const auto measures = formula.type_for(types, {}).measures; !measures.unit_text().empty()) {
    found.measures = measures;
  }
  for (std::size_t row = 0; row < data.length(); ++row) {
    std::ignore = stays_in_domain([&] {
      found.numbers[row] = formula.evaluate_with<double>(
          [&](std::size_t k) { return columns[k].conversion.to_si(columns[k].numbers[row]); });
    });
  }
  return found;
}

AEROMETRY_INLINE column_values values_named_by(const setting& given, const record& data,
                                               const std::optional<si_dimension>& needed) {
  const auto& written = (given.is(setting::kind::table) ? given["column"] : given).word();
  const auto stated = given.has("unit") ? given["unit"].word() : "";
  return given.guard([&] {
    if (data.find(written) || written.find_first_of("+-*/^(") == std::string::npos) {
      return one_column(data, written, stated, needed);
    }
    auto found = from_columns(data, written);
    if (!stated.empty()) {
      require(!found.measures, "the expression has a unit from its columns, so it takes no other");
      const auto own = needed ? parse_unit_of(stated, *needed) : parse_compound_unit(stated);
      found.measures = own.measures;
      found.conversion = own.conversion;
    }
    require(!needed || !found.measures || found.measures->matches(*needed), "the expression is in ",
            found.measures.value_or(si_dimension()).name(), ", where ",
            needed.value_or(si_dimension()).name(), " is needed");
    return found;
  });
}

}  // namespace aerometry::lab::detail
