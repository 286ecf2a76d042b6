#pragma once
// The bodies of io/unit.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/unit.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE double unit::to_si(double number) const {
  // Dividing by 1000 rounds once where multiplying by 0.001 rounds twice: 0.43 mm is 0.00043 m.
  const double inverse = std::round(1 / scale);
  return (inverse > 1 && 1 / inverse == scale ? number / inverse : number * scale) + offset;
}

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

namespace detail {

struct named_dimension {
  std::string_view name;
  si_dimension powers;
};

/// In the order of `dimension`.
inline constexpr auto named_dimensions = std::to_array<named_dimension>({
    {"plain number", {}},
    {"length", {{0, 1}}},
    {"volume", {{0, 3}}},
    {"pressure", {{1, -1, -2}}},
    {"temperature", {{0, 0, 0, 1}}},
    {"time", {{0, 0, 1}}},
    {"frequency", {{0, 0, -1}}},
    {"speed", {{0, 1, -1}}},
    {"angle", {{0, 0, 0, 0, 0, 0, 1}}},
    {"voltage", {{1, 2, -3, 0, -1}}},
    {"acceleration", {{0, 1, -2}}},
    {"force", {{1, 1, -2}}},
    {"viscosity", {{1, -1, -1}}},
    {"conductivity", {{1, 1, -3, -1}}},
    {"molar mass", {{1, 0, 0, 0, 0, -1}}},
    {"resistance", {{1, 2, -3, 0, -2}}},
    {"capacitance", {{-1, -2, 4, 0, 2}}},
    {"pressure per volt", {{0, -3, 1, 0, 1}}},
    {"pressure", {{1, -1, -2}}},
});

AEROMETRY_INLINE si_dimension powers_of(dimension measures) {
  return named_dimensions.at(static_cast<std::size_t>(measures)).powers;
}

}  // namespace detail

AEROMETRY_INLINE std::string_view name_of(dimension measures) {
  return detail::named_dimensions.at(static_cast<std::size_t>(measures)).name;
}

}  // namespace aerometry
