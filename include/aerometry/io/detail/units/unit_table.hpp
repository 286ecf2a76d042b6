#pragma once
// The one table of units. Factors are those of NIST SP 811, appendix B, from their definitions.

#include <aerometry/io/unit.hpp>

#include <array>
#include <cstdint>
#include <string_view>

namespace aerometry::detail {

/// Where a unit's zero lies, if that may not be where an equation expects it.
enum class unit_zero : std::uint8_t { settled, absolute, degrees, gauge, vacuum };

struct unit_row {
  std::string_view spellings;  ///< parted by spaces
  si_dimension measures{};
  double scale = 1;
  std::string_view prefixes{};  ///< the letters of those that it takes
  unit_zero zero = unit_zero::settled;
  double offset = 0;
};

/// One meaning of a spelling that has several.
struct unit_sense {
  std::string_view spelling;  ///< which has no other
  std::string_view words;
};

struct twin_row {
  std::string_view spellings;
  std::array<unit_sense, 3> senses;  ///< the first is taken where nothing decides
  std::size_t first_when_alone = 0;  ///< or this one, outside a product
};

namespace units {

inline constexpr double inch = 0.0254;                               // m
inline constexpr double foot = 0.3048;                               // m
inline constexpr double gravity = 9.80665;                           // m/s²
inline constexpr double pound = 0.45359237;                          // kg
inline constexpr double pound_force = pound * gravity;               // N
inline constexpr double water_head = 1000 * gravity;                 // Pa per m
inline constexpr double rankine = 5.0 / 9;                           // K
inline constexpr double fahrenheit_zero = celsius_zero - 160.0 / 9;  // K

inline constexpr si_dimension plain{};
inline constexpr si_dimension mass{{1}};
inline constexpr si_dimension length{{0, 1}};
inline constexpr si_dimension time{{0, 0, 1}};
inline constexpr si_dimension temperature{{0, 0, 0, 1}};
inline constexpr si_dimension current{{0, 0, 0, 0, 1}};
inline constexpr si_dimension angle{{0, 0, 0, 0, 0, 0, 1}};
inline constexpr si_dimension volume{{0, 3}};
inline constexpr si_dimension volume_flow{{0, 3, -1}};
inline constexpr si_dimension frequency{{0, 0, -1}};
inline constexpr si_dimension speed{{0, 1, -1}};
inline constexpr si_dimension acceleration{{0, 1, -2}};
inline constexpr si_dimension force{{1, 1, -2}};
inline constexpr si_dimension pressure{{1, -1, -2}};
inline constexpr si_dimension work{{1, 2, -2}};
inline constexpr si_dimension power{{1, 2, -3}};
inline constexpr si_dimension viscosity{{1, -1, -1}};
inline constexpr si_dimension voltage{{1, 2, -3, 0, -1}};
inline constexpr si_dimension capacitance{{-1, -2, 4, 0, 2}};

// A unit takes only the prefixes that are in use, so that CL and Ma stay names.
// clang-format off
inline constexpr auto rows = std::to_array<unit_row>({
    {"counts steps digits LSB cycle cycles"},
    {"% %RH percent pct", plain, 1e-2},
    {"ppm microstrain ustrain", plain, 1e-6},
    {"strain"},
    {"ε", plain, 1, "um"},

    {"m", length, 1, "numcdk"},
    {"metre metres meter meters", length},
    {"MM millimetre millimetres millimeter millimeters", length, 1e-3},
    {"micron microns", length, 1e-6},
    {"in inch inches", length, inch},
    {"thou", length, inch / 1000},
    {"ft foot feet", length, foot},
    {"yd", length, 3 * foot},
    {"mile miles", length, 5280 * foot},
    {"L l", volume, 1e-3, "umd"},
    {"litre litres liter liters", volume, 1e-3},
    {"cc ML", volume, 1e-6},
    {"lpm", volume_flow, 1e-3 / 60},
    {"cfm", volume_flow, foot * foot * foot / 60},

    {"s", time, 1, "num"},
    {"sec secs second seconds Sekunden", time},
    {"MS msec msecs millis milliseconds", time, 1e-3},
    {"usec microseconds", time, 1e-6},
    {"NS nanoseconds", time, 1e-9},
    {"min mins minute minutes", time, 60},
    {"h hr hrs hour hours", time, 3600},
    {"day days", time, 86400},
    {"Hz", frequency, 1, "mkMG"},
    {"S/s Sa/s", frequency, 1, "kMG"},
    {"sps samples/s hertz", frequency},
    {"mph", speed, 0.44704},
    {"kph kmh", speed, 1 / 3.6},
    {"kn kt kts knot knots", speed, 1852.0 / 3600},
    {"g0 gn", acceleration, gravity, "m"},
    {"rad", angle, 1, "um"},
    {"radian radians", angle},
    {"deg degree degrees", angle, pi / 180},
    {"arcmin", angle, pi / 180 / 60},
    {"arcsec", angle, pi / 180 / 3600},
    {"turn turns", angle, 2 * pi},

    {"kg kilogram kilograms", mass},
    {"gram grams", mass, 1e-3},
    {"milligram milligrams", mass, 1e-6},
    {"lbm", mass, pound},
    {"ozm", mass, pound / 16},
    {"slug slugs", mass, pound_force / foot},
    {"mol", {{0, 0, 0, 0, 0, 1}}, 1, "umk"},
    {"N", force, 1, "umkM"},
    {"newton newtons", force},
    {"daN", force, 10},
    {"kgf", force, gravity},
    {"gf", force, gravity / 1000},
    {"lbf", force, pound_force},
    {"ozf", force, pound_force / 16},
    {"kip kips", force, 1000 * pound_force},
    {"Nm J", work, 1, "mkM"},
    {"Ncm", work, 1e-2},
    {"Nmm", work, 1e-3},
    {"ftlb ftlbs ftlbf lbft", work, foot * pound_force},
    {"inlb inlbs inlbf lbin", work, inch * pound_force},
    {"Btu", work, 1055.05585262},
    {"W", power, 1, "umkM"},
    {"watt watts", power},
    {"hp", power, 550 * foot * pound_force},

    {"Pa", pressure, 1, "umhkMG"},
    
    {"pascal pascals", pressure},
    {"bar", pressure, 1e5, "umk"},
    {"atm", pressure, standard_atmosphere},
    {"psi psid", pressure, pascals_per_psi},
    {"ksi", pressure, 1000 * pascals_per_psi},
    {"psf psfd", pressure, pascals_per_psi / 144},
    {"Torr", pressure, standard_atmosphere / 760, "m"},
    {"mmHg", pressure, 133.322387415},
    {"cmHg", pressure, 1333.22387415},
    {"inHg in.Hg", pressure, 3386.388640341},
    {"mH2O mWC mWS", pressure, water_head},
    {"cmH2O cmWC", pressure, water_head / 100},
    {"mmH2O mmWC mmWG mmWS mmAq", pressure, 9.80665},
    {"inH2O in.H2O inWC inWG inw.c. inw.g.", pressure, 249.08891},
    {"ftH2O ftWC", pressure, water_head * foot},
    {"Paa Paabs", pressure, 1, "hkM", unit_zero::vacuum},
    {"bara barabs", pressure, 1e5, "umk", unit_zero::vacuum},
    {"psia", pressure, pascals_per_psi, "", unit_zero::vacuum},
    {"psfa", pressure, pascals_per_psi / 144, "", unit_zero::vacuum},
    {"Pag", pressure, 1, "hkM", unit_zero::gauge},
    {"barg", pressure, 1e5, "m", unit_zero::gauge},
    {"psig", pressure, pascals_per_psi, "", unit_zero::gauge},
    {"psfg", pressure, pascals_per_psi / 144, "", unit_zero::gauge},

    {"K", temperature, 1, "m", unit_zero::absolute},
    {"kelvin degK", temperature, 1, "", unit_zero::absolute},
    {"degR rankine", temperature, rankine, "", unit_zero::absolute},
    {"delta_K deltaK delta_degC deltadegC", temperature},
    {"delta_degF deltadegF delta_degR", temperature, rankine},
    {"degC C celsius deg.C deg_C degr.C degr_C degr._C degreesC degrees_C degree_C degree_Celsius degrees_Celsius",
     temperature, 1, "", unit_zero::degrees, celsius_zero},
    {"degF fahrenheit deg.F deg_F degreesF", temperature, rankine, "", unit_zero::degrees, fahrenheit_zero},
    {"abs_degC", temperature, 1, "", unit_zero::absolute, celsius_zero},
    {"abs_degF", temperature, rankine, "", unit_zero::absolute, fahrenheit_zero},

    {"V", voltage, 1, "numk"},
    {"volt volts", voltage},
    {"A", current, 1, "numk"},
    {"amp amps", current},
    {"ohm", {{1, 2, -3, 0, -2}}, 1, "mkMG"},
    {"farad", capacitance},
    {"uF", capacitance, 1e-6},
    {"nF", capacitance, 1e-9},
    {"pF", capacitance, 1e-12},
    {"pC", {{0, 0, 1, 0, 1}}, 1e-12},

    // Products that are written with nothing between their factors.
    {"Pas", viscosity, 1, "um"},
    {"kg/ms", viscosity},
    {"cP centipoise", viscosity, 1e-3},
    {"cSt", {{0, 2, -1}}, 1e-6},
    {"Ns", {{1, 1, -1}}},
    {"ms-1", speed},
    {"ms-2", acceleration},
    {"Nm-2", pressure, 1, "kM"},
    {"kgm-3", {{1, -3}}},
    {"Btu/lb", {{0, 2, -2}}, 2326},
    {"W/mK", {{1, 1, -3, -1}}, 1, "m"},
    {"kgK", {{1, 0, 0, 1}}},
    {"molK", {{0, 0, 0, 1, 0, 1}}},
});

inline constexpr auto twins = std::to_array<twin_row>({
    {"g", {{{"gram", "a gram"}, {"g0", "the acceleration of gravity"}, {"gf", "a gram-force"}}}, 1},
    {"mg", {{{"milligram", "a milligram"}, {"mg0", "a thousandth of gravity"}}}},
    {"lb lbs pound pounds", {{{"lbf", "pounds of force"}, {"lbm", "pounds of mass"}}}},
    {"oz", {{{"ozf", "ounces of force"}, {"ozm", "ounces of mass"}}}},
    {"F", {{{"farad", "farads"}, {"degF", "degrees Fahrenheit"}}}},
    {"rev revs", {{{"cycle", "a count of revolutions"}, {"turn", "an angle, of 2π rad for each"}}}},
    {"rpm r/min 1/min min-1", {{{"cycle/min", "a count of revolutions, as in Hz"}, {"turn/min", "an angular speed in rad/s, which is 2π times that"}}}},
    {"rps", {{{"cycle/s", "a count of revolutions, as in Hz"}, {"turn/s", "an angular speed in rad/s, which is 2π times that"}}}},
});

/// Beside those of `dimension`, what laboratories measure. In a product, a meaning that gives one
/// of these is the likely one: lb/ft3 is a density, and lb/ft2 a pressure.
inline constexpr auto other_familiar = std::to_array<si_dimension>(
    {mass, work, power, volume_flow, {{0, 2}}, {{1, -3}}, {{1, -2}}, {{1, 0, -1}}, {{1, 2}}});

/// What menus and messages offer, each dimension's SI unit first.
inline constexpr std::string_view usual =
    "1 % ppm m mm cm in µm ft m³ mm³ cm³ in³ L mL Pa kPa hPa bar psi MPa mbar atm psf Torr mmHg inHg "
    "mmH2O inH2O K °C °F °R s ms µs ns min h day Hz kHz MHz m/s km/s km/h ft/s mph knots rad deg V mV µV "
    "m/s² g0 N kN lbf kgf gf Pa·s mPa·s µPa·s W/(m·K) mW/(m·K) kg/mol g/mol ohm kohm Mohm farad µF nF pF "
    "Pa/V kPa/V MPa/V bar/V psi/V";
// clang-format on

}  // namespace units

}  // namespace aerometry::detail
