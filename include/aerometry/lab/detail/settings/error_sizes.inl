#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/settings/error_sizes.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::vector<std::string_view> error_keys(std::vector<std::string_view> more) {
  more.insert(more.end(), {"bias", "precision", "standard", "rectangular", "triangular", "arcsine",
                           "resolution"});
  return more;
}

AEROMETRY_INLINE double dof_of(const setting& given) {
  if (given.has("dof") && !given.has("standard") && !given.has("covariance")) {
    given["dof"].fail("degrees of freedom belong to a 'standard' uncertainty");
  }
  // Any number stands in for a column, which row_errors reads.
  return !given.has("dof")                                              ? infinite_dof
         : given["dof"].is(setting::kind::table) && given.has("column") ? 1
                                                                        : given["dof"].number();
}

AEROMETRY_INLINE error_source source_for(const setting& key, const setting& given) {
  const double dof = dof_of(given);

  const auto& name = key.key();
  return given.guard([&] {
    return name == "bias"          ? bias(0)
           : name == "precision"   ? precision(0)
           : name == "standard"    ? standard(0, dof)
           : name == "rectangular" ? rectangular(0)
           : name == "triangular"  ? triangular(0)
           : name == "arcsine"     ? arcsine(0)
                                   : resolution(0);
  });
}

AEROMETRY_INLINE tolerance size_reader::term(std::string_view words) const {
  const auto of = words.find(" of ");
  const auto [number, unit_text] = split_quantity(words.substr(0, of));
  require_non_negative(number, "the uncertainty");
  const auto fraction = fraction_of(unit_text);
  if (fraction && !kind.percent_is_absolute) {
    if (of != std::string_view::npos && trimmed(words.substr(of + 4)) != "reading") {
      return *fraction * number * term(words.substr(of + 4)).offset();
    }
    require(value_unit.offset == 0,
            "a percentage of a temperature in °C or °F is ambiguous, as is one of a gauge pressure "
            "with its ambient; give a difference, or the value in K or Pa");
    return {0, *fraction * number};
  }
  require(of == std::string_view::npos, "only a percentage can be 'of' a full scale");
  require(!unit_text.empty() || value_unit.scale == 1 || number == 0, coded("wrong_unit"),
          "the uncertainty needs a unit, since the value is not in SI; if the end of a column's "
          "name only looks like a unit, state unit = \"1\"");
  auto difference = kind;
  difference.measures =
      kind.measures == dimension::pressure ? dimension::pressure_difference : kind.measures;
  return unit_text.empty()
             ? number
             : unit{kind.measures, difference.unit_named(unit_text).scale}.to_si(number);
}

AEROMETRY_INLINE tolerance size_reader::sum(const setting& given, double factor) const {
  const std::string whole =
      given.is(setting::kind::text) ? given.word() : format_exact(given.number());
  return given.guard([&] {
    tolerance total;
    for (std::size_t start = 0, end = 0; end != std::string::npos; start = end + 3) {
      end = whole.find(" + ", start);
      total = total + term(std::string_view(whole).substr(start, end - start));
    }
    return tolerance(factor * total.offset(), factor * total.fraction());
  });
}

AEROMETRY_INLINE error_size size_reader::size(const setting& given) const {
  const double factor = given.key() == "resolution" ? 0.5 : 1;
  if (!given.is(setting::kind::list)) {
    return sum(given, factor);
  }
  std::vector<tolerance_range> ranges;
  for (const auto& range : given.items()) {
    range.allow({"up_to", "limit"});
    ranges.push_back({kind.in_si(range["up_to"]), sum(range["limit"], factor)});
  }
  return given.guard([&] { return by_range(ranges); });
}

AEROMETRY_INLINE unit unit_of(const setting& given, quantity_kind kind) {
  if (const auto* named = given.find("unit")) {
    return named->guard([&] { return kind.unit_named(named->word()); });
  }
  const auto* value = given.find("value");
  if (value == nullptr || !value->is(setting::kind::text)) {
    return {};
  }
  return value->guard([&] {
    const auto spelling = split_quantity(value->word()).unit_text;
    return spelling.empty() ? unit{} : kind.unit_named(spelling);
  });
}

}  // namespace aerometry::lab::detail
