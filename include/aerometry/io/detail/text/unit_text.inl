#pragma once
// The bodies of io/unit_text.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/unit_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace aerometry {

AEROMETRY_INLINE double unit::to_si(double number) const {
  // Dividing by 1000 rounds once where multiplying by 0.001 rounds twice: 0.43 mm is 0.00043 m.
  const double inverse = std::round(1 / scale);
  return (inverse > 1 && 1 / inverse == scale ? number / inverse : number * scale) + offset;
}

}  // namespace aerometry

namespace aerometry::detail {

struct unit_entry {
  std::string_view spellings;  ///< separated by spaces, in the form of plain_spelling
  unit meaning;
};

// clang-format off
inline constexpr auto unit_entries = std::to_array<unit_entry>({
  {"1 -", {dimension::none}}, {"% %RH percent", {dimension::none, 1e-2}}, {"ppm", {dimension::none, 1e-6}},
  {"m metre meter", {dimension::length}}, {"cm", {dimension::length, 1e-2}},
  {"mm", {dimension::length, 1e-3}}, {"um micron", {dimension::length, 1e-6}},
  {"in inch inches", {dimension::length, 0.0254}}, {"ft", {dimension::length, 0.3048}},
  {"m3", {dimension::volume}}, {"L l", {dimension::volume, 1e-3}},
  {"cm3 mL ml cc", {dimension::volume, 1e-6}}, {"mm3 uL ul", {dimension::volume, 1e-9}},
  {"in3", {dimension::volume, 16.387064e-6}},
  {"Pa N/m2 pascal", {dimension::pressure}}, {"hPa mbar", {dimension::pressure, 1e2}},
  {"kPa", {dimension::pressure, 1e3}}, {"MPa", {dimension::pressure, 1e6}},
  {"mPa", {dimension::pressure, 1e-3}}, {"uPa", {dimension::pressure, 1e-6}},
  {"bar", {dimension::pressure, 1e5}},
  {"atm", {dimension::pressure, standard_atmosphere}},
  {"psi psia psid", {dimension::pressure, pascals_per_psi}},
  {"psf", {dimension::pressure, pascals_per_psi / 144}},
  {"Torr", {dimension::pressure, standard_atmosphere / 760}},
  {"mmHg", {dimension::pressure, 133.322387415}}, {"inHg", {dimension::pressure, 3386.388640341}},
  {"mmH2O", {dimension::pressure, 9.80665}}, {"inH2O", {dimension::pressure, 249.08891}},
  {"K kelvin", {dimension::temperature}},
  {"degC C celsius deg.C deg_C degr.C degr_C degr._C", {dimension::temperature, 1, celsius_zero}},
  {"degF fahrenheit", {dimension::temperature, 5.0 / 9, celsius_zero - 160.0 / 9}},
  {"s sec secs second seconds Sekunden", {dimension::time}},
  {"ms msec msecs millis milliseconds", {dimension::time, 1e-3}}, {"us usec microseconds", {dimension::time, 1e-6}},
  {"ns nanoseconds", {dimension::time, 1e-9}}, {"min mins minute minutes", {dimension::time, 60}},
  {"h hr hrs hour hours", {dimension::time, 3600}}, {"day days", {dimension::time, 86400}},
  {"Hz 1/s S/s Sa/s sps samples/s", {dimension::frequency}}, {"mHz", {dimension::frequency, 1e-3}},
  {"kHz kS/s kSa/s", {dimension::frequency, 1e3}}, {"MHz MS/s MSa/s", {dimension::frequency, 1e6}},
  {"GHz GS/s GSa/s", {dimension::frequency, 1e9}},
  {"m/s", {dimension::speed}}, {"km/s mm/us", {dimension::speed, 1e3}}, {"mm/s", {dimension::speed, 1e-3}},
  {"km/h", {dimension::speed, 1 / 3.6}}, {"ft/s", {dimension::speed, 0.3048}},
  {"rad radians", {dimension::angle}}, {"deg degree degrees", {dimension::angle, pi / 180}},
  {"V volt volts", {dimension::voltage}}, {"mV", {dimension::voltage, 1e-3}},
  {"uV", {dimension::voltage, 1e-6}},
  {"m/s2", {dimension::acceleration}}, {"g", {dimension::acceleration, 9.80665}},
  {"N newtons", {dimension::force}},
  {"Pas", {dimension::viscosity}}, {"mPas cP", {dimension::viscosity, 1e-3}},
  {"uPas", {dimension::viscosity, 1e-6}},
  {"W/mK W/m/K", {dimension::conductivity}}, {"mW/mK mW/m/K", {dimension::conductivity, 1e-3}},
  {"kg/mol", {dimension::molar_mass}}, {"g/mol kg/kmol", {dimension::molar_mass, 1e-3}},
  {"ohm", {dimension::resistance}}, {"kohm", {dimension::resistance, 1e3}},
  {"Mohm", {dimension::resistance, 1e6}}, {"mohm", {dimension::resistance, 1e-3}},
  {"F", {dimension::capacitance}}, {"uF", {dimension::capacitance, 1e-6}},
  {"nF", {dimension::capacitance, 1e-9}}, {"pF", {dimension::capacitance, 1e-12}},
  {"Pa/V", {dimension::pressure_per_volt}}, {"mPa/V", {dimension::pressure_per_volt, 1e-3}},
  {"kPa/V Pa/mV", {dimension::pressure_per_volt, 1e3}},
  {"MPa/V kPa/mV", {dimension::pressure_per_volt, 1e6}}, {"bar/V", {dimension::pressure_per_volt, 1e5}},
  {"psi/V", {dimension::pressure_per_volt, pascals_per_psi}},
});

AEROMETRY_INLINE std::string plain_spelling(std::string_view spelling) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 17> changes{
      {{"µ", "u"},
       {"μ", "u"},
       {"³", "3"},
       {"²", "2"},
       {"°", "deg"},
       {"º", "deg"},
       {"℃", "degC"},
       {"\u03A9", "ohm"},
       {"\u2126", "ohm"},
       {"·", ""},
       {"^", ""},
       {"*", ""},
       {"(", ""},
       {")", ""},
       {" ", ""},
       {spaces[2], ""},
       {spaces[3], ""}}};
  std::string plain(spelling);
  for (const auto& [from, to] : changes) {
    if (contains(plain, from)) {
      plain = replaced(plain, from, to);
    }
  }
  return plain;
}

/// Spellings that differ only in the case of milli and mega.
struct unit_twins {
  std::string_view milli;
  std::string_view mega;
  /// Whether laboratories use the larger one, so that writing in capitals could mean either.
  bool mega_in_use = true;
};

inline constexpr auto twin_units = std::to_array<unit_twins>({{"mPa", "MPa"},
                                                              {"mHz", "MHz"},
                                                              {"mohm", "Mohm"},
                                                              {"mbar", "Mbar"},
                                                              {"mV", "MV"},
                                                              {"mPa/V", "MPa/V"},
                                                              {"mm", "Mm", false},
                                                              {"mm/s", "Mm/s", false},
                                                              {"mm3", "Mm3", false},
                                                              {"ms", "Ms", false},
                                                              {"mL", "ML", false},
                                                              {"mPas", "MPas", false},
                                                              {"Pa/mV", "Pa/MV", false},
                                                              {"kPa/mV", "kPa/MV", false},
                                                              {"mW/mK", "MW/mK", false},
                                                              {"mW/m/K", "MW/m/K", false},
                                                              {"mS/s", "MS/s"},
                                                              {"mSa/s", "MSa/s"}});

[[nodiscard]] inline bool equal_but_for_case(std::string_view a, std::string_view b) {
  const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : +c; };
  return std::ranges::equal(a, b, {}, lower, lower);
}

/// The unit with the first spelling that matches.
template <std::predicate<std::string_view> Matches>
[[nodiscard]] std::optional<unit> first_unit(const Matches& matches) {
  for (const auto& [spellings, meaning] : unit_entries) {
    for (std::size_t at = 0, end = 0; at < spellings.size(); at = end + 1) {
      end = std::min(spellings.find(' ', at), spellings.size());
      if (matches(spellings.substr(at, end - at))) {
        return meaning;
      }
    }
  }
  return std::nullopt;
}

[[nodiscard]] inline std::optional<unit> exact_unit(std::string_view plain) {
  return first_unit([plain](std::string_view spelling) { return spelling == plain; });
}

[[nodiscard]] inline const unit_twins* twins_of(std::string_view plain) {
  for (const auto& each : twin_units) {
    if (equal_but_for_case(each.milli, plain)) {
      return &each;
    }
  }
  return nullptr;
}

/// Mixed case shows that the writer chose the prefix. All in one case does not, so the other unit
/// must be one that nobody means.
[[nodiscard]] inline std::optional<unit> choose_twin(const unit_twins& twins,
                                                     std::string_view plain) {
  const auto has = [&](char from, char to) {
    return std::any_of(plain.begin(), plain.end(), [=](char c) { return c >= from && c <= to; });
  };
  const auto milli = exact_unit(twins.milli);
  const auto mega = exact_unit(twins.mega);
  const auto prefix =
      std::mismatch(twins.milli.begin(), twins.milli.end(), twins.mega.begin()).first -
      twins.milli.begin();
  const bool small_prefix = plain[static_cast<std::size_t>(prefix)] == 'm';
  if ((has('a', 'z') && has('A', 'Z')) || !milli) {
    return small_prefix ? milli : mega;
  }
  return !twins.mega_in_use || (small_prefix && !mega) ? milli : std::nullopt;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE std::string_view name_of(dimension measures) {
  constexpr std::array<std::string_view, 18> names{
      "plain number", "length",       "volume",
      "pressure",     "temperature",  "time",
      "frequency",    "speed",        "angle",
      "voltage",      "acceleration", "force",
      "viscosity",    "conductivity", "molar mass",
      "resistance",   "capacitance",  "pressure per volt"};
  return names.at(static_cast<std::size_t>(measures));
}

AEROMETRY_INLINE std::optional<unit> find_unit(std::string_view spelling) {
  constexpr std::size_t longest = 24;
  if (spelling.size() > longest) {
    return std::nullopt;
  }
  const auto plain = detail::plain_spelling(spelling);
  if (const auto exact = detail::exact_unit(plain); exact || plain.size() <= 1) {
    return exact;
  }
  if (const auto* twins = detail::twins_of(plain)) {
    return detail::choose_twin(*twins, plain);
  }
  return detail::first_unit(
      [&plain](std::string_view each) { return detail::equal_but_for_case(each, plain); });
}

}  // namespace aerometry

namespace aerometry::detail {

AEROMETRY_INLINE bool is_unit_like(std::string_view spelling) {
  return find_unit(spelling) || twins_of(plain_spelling(spelling)) != nullptr;
}

}  // namespace aerometry::detail

namespace aerometry {

AEROMETRY_INLINE unit parse_unit(std::string_view spelling, dimension expected) {
  const auto found = find_unit(spelling);
  if (found && found->measures == expected) {
    return *found;
  }
  if (const auto* twins = detail::twins_of(detail::plain_spelling(spelling));
      twins != nullptr && !found) {
    const bool both = detail::exact_unit(twins->milli) && detail::exact_unit(twins->mega);
    detail::fail("the unit '", spelling, "' could mean ", twins->milli, " (milli) or ", twins->mega,
                 " (mega); write the one that is meant in just that case",
                 both ? "" : ", or give the value in another unit");
  }
  std::string choices;
  for (const auto& [spellings, meaning] : detail::unit_entries) {
    if (meaning.measures == expected) {
      choices +=
          detail::text(choices.empty() ? "" : ", ", spellings.substr(0, spellings.find(' ')));
    }
  }
  detail::fail("the unit '", spelling, "' is ",
               found ? detail::text("one of ", name_of(found->measures)) : "not known",
               "; expected a unit of ", name_of(expected), ": ", choices);
}

AEROMETRY_INLINE written_quantity split_quantity(std::string_view text) {
  auto rest = detail::trimmed(text);
  const auto number = detail::take_number(rest);
  detail::require(number.has_value(), "'", text, "' does not start with a finite number");
  rest = detail::trimmed(rest);
  detail::require(rest.empty() || (rest[0] != ',' && rest[0] != '.' && rest[0] != '\'' &&
                                   (!detail::is_digit(rest[0]) || rest == "1/s")),
                  "'", text,
                  "' is ambiguous; write it with a decimal point and no other separator");
  return {number.value_or(0), std::string(rest)};
}

AEROMETRY_INLINE double parse_quantity(std::string_view text, dimension expected) {
  const auto [number, unit_text] = split_quantity(text);
  return unit_text.empty() ? number : parse_unit(unit_text, expected).to_si(number);
}

}  // namespace aerometry
