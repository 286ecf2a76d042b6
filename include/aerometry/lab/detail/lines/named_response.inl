#pragma once
// The bodies of lab/named_response.hpp.

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/named_response.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/signal/response_model.hpp>
#include <aerometry/uncertainty/series.hpp>

#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

AEROMETRY_INLINE unit_ratio::unit_ratio(const std::string& spelling) {
  // The slash of "m/s2" belongs to one side: the first, unless that leaves the second unknown.
  auto slash = spelling.find('/');
  if (const auto last = spelling.rfind('/'); last != slash && find_unit(spelling.substr(0, last))) {
    slash = last;
  }
  const auto side = [](std::string_view part) {
    return unbracketed(trimmed(part)).value_or(std::string(trimmed(part)));
  };
  output = side(spelling.substr(0, slash));
  input = slash != std::string::npos ? side(spelling.substr(slash + 1)) : "";
  require(spelling.empty() || (!output.empty() && !input.empty()), "the response's unit is '",
          spelling, "'; it must be an output over an input, such as V/Pa");
}

AEROMETRY_INLINE std::optional<double> conversion(const std::string& from, const std::string& to) {
  const auto a = from.empty() ? meaning_list() : meanings_of(from);
  const auto b =
      a.empty() || to.empty() ? std::nullopt : meaning_for(meanings_of(to), a[0].measures);
  return from == to ? std::optional(1.0)
         : b && b->measures.powers == a[0].measures.powers
             ? std::optional(a[0].conversion.scale / b->conversion.scale)
             : std::nullopt;
}

AEROMETRY_INLINE frequency_response times(const frequency_response& response, double factor) {
  if (factor == 1) {
    return response;
  }
  return chained(response, make_response(response.frequencies,
                                         measured_array(std::vector(response.size(), factor)),
                                         measured_array(std::vector(response.size(), 0.0))));
}

AEROMETRY_INLINE named_response measured_rows(named_response response) {
  if (const auto band = response.band) {
    std::vector<std::size_t> rows;
    for (std::size_t i = 0; i < response.size(); ++i) {
      if (response.frequencies(i) >= band->low && response.frequencies(i) <= band->high) {
        rows.push_back(i);
      }
    }
    const auto warnings = response.warnings;
    static_cast<frequency_response&>(response) = make_response(
        tabulate(rows.size(), [&](std::size_t k) { return response.frequencies(rows[k]); }),
        take(response.amplitude, rows), take(response.phase, rows));
    response.warnings = warnings;
  }
  return response;
}

AEROMETRY_INLINE named_response with_unit_reduced(const named_response& response) {
  const unit_ratio sides(response.unit);
  const auto factor = conversion(sides.output, sides.input);
  auto reduced = response;
  if (factor) {
    static_cast<frequency_response&>(reduced) = times(response, *factor);
    reduced.unit.clear();
  }
  return reduced;
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE named_response chain_responses(const named_response& first,
                                                const named_response& second, chain_link link) {
  using namespace detail;
  const bool divides = link == chain_link::over;
  auto a = with_unit_reduced(first);
  const auto b = with_unit_reduced(second);
  require_table(a);
  require_table(b);
  const auto rows_within = [](const named_response& one, const named_response& other) {
    std::vector<double> found;
    std::ranges::copy_if(one.frequencies, std::back_inserter(found), [&](double f) {
      return f >= other.frequencies(0) && f <= other.frequencies(other.size() - 1);
    });
    return found;
  };
  const auto rows = std::ranges::max({rows_within(a, b), rows_within(b, a)}, {},
                                     [](const auto& each) { return each.size(); });
  require(rows.size() >= 2, a.source, " and ", b.source, " have no range of frequencies in common");

  unit_ratio sides(a.unit);
  unit_ratio other(b.unit);
  if (divides) {
    std::swap(other.input, other.output);
  }
  double factor = 1;
  if (a.unit.empty()) {
    sides = other;
  } else if (const auto onwards =
                 b.unit.empty() ? std::nullopt : conversion(sides.output, other.input)) {
    factor = *onwards;
    sides.output = other.output;
  } else if (!b.unit.empty()) {
    const auto back = conversion(other.output, sides.input);
    require(back.has_value(), a.source, " is in ", a.unit, " and ", b.source, " in ", b.unit,
            ", so neither takes what the other gives");
    factor = back.value_or(1);
    sides.input = other.input;
  }
  named_response found(
      times(chained(response_of(a, 1).evaluate(rows), response_of(b, 1).evaluate(rows), divides),
            factor),
      text(a.source, divides ? " over " : " times ", short_name(b.source)),
      sides.output.empty() ? "" : text(sides.output, '/', sides.input));
  found.warnings.merge(a.warnings);
  found.warnings.merge(b.warnings);
  attach_warnings(found);
  found.from_two_sensors = a.from_two_sensors || b.from_two_sensors;
  found.channel_gain = divides ? a.channel_gain : b.channel_gain;
  found.assumptions = a.assumptions + ' ' + b.assumptions;
  return found;
}

}  // namespace aerometry::lab
