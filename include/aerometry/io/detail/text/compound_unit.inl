#pragma once
// The bodies of io/compound_unit.hpp.

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE bool si_dimension::matches(const si_dimension& other) const {
  return std::equal(powers.begin(), powers.end() - 1, other.powers.begin(),
                    [](double a, double b) { return std::abs(a - b) < 1e-9; });
}

AEROMETRY_INLINE si_dimension si_dimension::raised_to(double exponent) const {
  auto raised = *this;
  std::ranges::for_each(raised.powers, [exponent](double& power) { power *= exponent; });
  return raised;
}

AEROMETRY_INLINE std::string si_dimension::unit_text() const {
  constexpr std::array<std::pair<std::string_view, std::array<double, 7>>, 6> derived{
      {{"N", {1, 1, -2}},
       {"Pa", {1, -1, -2}},
       {"N m", {1, 2, -2}},
       {"W", {1, 2, -3}},
       {"Pa s", {1, -1, -1}},
       {"V", {1, 2, -3, 0, -1}}}};
  for (const auto& [name, known] : derived) {
    if (matches({known})) {
      return detail::text(name, powers.back() == -1 ? "/rad" : "");
    }
  }
  constexpr std::array names{"kg", "m", "s", "K", "A", "mol", "rad"};
  std::string above;
  std::string below;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (const double size = std::abs(powers[k]); size > 1e-9) {
      auto& side = powers[k] > 0 ? above : below;
      side += detail::text(side.empty() ? "" : " ", names[k],
                           std::abs(size - 1) < 1e-9 ? "" : format_number(size, 3));
    }
  }
  const bool several = detail::contains(below, " ");
  return below.empty() ? above
                       : detail::text(above.empty() ? "1" : above, several ? "/(" : "/", below,
                                      several ? ")" : "");
}

AEROMETRY_INLINE std::string si_dimension::name() const {
  const auto unit = unit_text();
  return unit.empty() ? "a plain number" : unit;
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE si_dimension powers_of(dimension measures) {
  constexpr std::array<std::array<double, 7>, 18> in_order{{{},
                                                            {0, 1},
                                                            {0, 3},
                                                            {1, -1, -2},
                                                            {0, 0, 0, 1},
                                                            {0, 0, 1},
                                                            {0, 0, -1},
                                                            {0, 1, -1},
                                                            {0, 0, 0, 0, 0, 0, 1},
                                                            {1, 2, -3, 0, -1},
                                                            {0, 1, -2},
                                                            {1, 1, -2},
                                                            {1, -1, -1},
                                                            {1, 1, -3, -1},
                                                            {1, 0, 0, 0, 0, -1},
                                                            {1, 2, -3, 0, -2},
                                                            {-1, -2, 4, 0, 2},
                                                            {0, -3, 1, 0, 1}}};
  return {in_order.at(static_cast<std::size_t>(measures))};
}

/// A unit with no product or power in it, or one that find_unit knows whole.
[[nodiscard]] inline std::optional<compound_unit> simple_unit(std::string_view spelling) {
  struct entry {
    std::string_view spellings;
    double scale;
    std::array<double, 7> powers;
  };
  constexpr double pound = 0.45359237;  // kg
  constexpr double gravity = 9.80665;   // m/s²
  // clang-format off
  constexpr auto further = std::to_array<entry>({
    {" counts steps digits ", 1, {}}, {" km ", 1e3, {0, 1}}, {" nm ", 1e-9, {0, 1}},
    {" kg ", 1, {1}}, {" gram grams ", 1e-3, {1}}, {" lbm ", pound, {1}},
    {" slug ", pound * gravity / 0.3048, {1}},
    {" kN ", 1e3, {1, 1, -2}}, {" daN ", 10, {1, 1, -2}}, {" mN ", 1e-3, {1, 1, -2}},
    {" lbf ", pound * gravity, {1, 1, -2}}, {" kgf ", gravity, {1, 1, -2}},
    {" gf ", 1e-3 * gravity, {1, 1, -2}},
    {" Nm J ", 1, {1, 2, -2}}, {" kNm kJ ", 1e3, {1, 2, -2}}, {" Ncm ", 1e-2, {1, 2, -2}},
    {" Nmm mNm ", 1e-3, {1, 2, -2}}, {" W ", 1, {1, 2, -3}}, {" kW ", 1e3, {1, 2, -3}},
    {" A ", 1, {0, 0, 0, 0, 1}}, {" mA ", 1e-3, {0, 0, 0, 0, 1}}, {" mol ", 1, {0, 0, 0, 0, 0, 1}},
    {" rpm ", 1.0 / 60, {0, 0, -1}}, {" mph ", 0.44704, {0, 1, -1}},
    {" kt knots ", 1852.0 / 3600, {0, 1, -1}}, {" mrad ", 1e-3, {0, 0, 0, 0, 0, 0, 1}},
  });
  // clang-format on
  for (const auto& [spellings, scale, powers] : further) {
    if (!contains(spelling, " ") && contains(spellings, text(' ', spelling, ' '))) {
      return compound_unit{{powers}, {dimension::none, scale}};
    }
  }
  const auto known = find_unit(spelling);
  // find_unit joins the parts of "N s" and "m s", which are no nano- and milliseconds.
  if (!known || (known->measures == dimension::time && spelling.size() > 2 &&
                 is_one_of(folded(plain_spelling(spelling)), {"ns", "ms"}))) {
    return std::nullopt;
  }
  return compound_unit{powers_of(known->measures), *known};
}

/// A simple unit with a power, as in "s-2". In a compound, g is the gram and °C a difference.
[[nodiscard]] inline std::optional<compound_unit> unit_factor(std::string_view spelling) {
  const auto digits = std::min(spelling.find_first_of("-0123456789", 1), spelling.size());
  auto rest = spelling.substr(digits);
  const auto power = rest.empty() ? std::optional(1.0) : take_number(rest);
  const auto name = spelling.substr(0, digits);
  const auto base = simple_unit(name == "g" ? "gram" : name);
  if (!base || !power || !rest.empty()) {
    return simple_unit(spelling);
  }
  return compound_unit{base->measures.raised_to(*power),
                       {dimension::none, std::pow(base->conversion.scale, *power)}};
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::optional<compound_unit> find_compound_unit(std::string_view spelling) {
  constexpr std::size_t longest = 40;
  spelling = detail::trimmed(spelling);
  if (spelling.empty() || spelling.size() > longest) {
    return spelling.empty() ? std::optional(compound_unit()) : std::nullopt;
  }
  if (const auto whole = detail::simple_unit(spelling)) {
    return whole;
  }
  std::string parted(spelling);
  for (const auto* between : {"·", "*", "(", ")", "."}) {
    parted = detail::replaced(parted, between, " ");
  }
  parted = detail::replaced(detail::replaced(parted, "/", " / "), "-l", " l");
  compound_unit found;
  double sign = 1;
  for (std::size_t at = 0, end = 0; at < parted.size(); at = end + 1) {
    end = std::min(parted.find(' ', at), parted.size());
    const auto part = detail::plain_spelling(parted.substr(at, end - at));
    sign = part == "/" ? -1 : sign;
    if (part.empty() || part == "/") {
      continue;
    }
    const auto factor = detail::unit_factor(part);
    if (!factor) {
      return std::nullopt;
    }
    found.measures = found.measures * factor->measures.raised_to(sign);
    found.conversion.scale *= std::pow(factor->conversion.scale, sign);
  }
  return std::isnormal(found.conversion.scale) ? std::optional(found) : std::nullopt;
}

AEROMETRY_INLINE compound_unit parse_compound_unit(std::string_view spelling) {
  const auto found = find_compound_unit(spelling);
  detail::require(found.has_value(), "the unit '", spelling, "' is not known, or is ambiguous; ",
                  "write one such as mm, cm2, kg/m3, lbf, N m or kPa");
  return *found;
}

}  // namespace aerometry
