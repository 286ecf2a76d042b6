#pragma once
// The bodies of lab/species_file.hpp. Both formats have fixed columns, which are counted from 1.

#include <aerometry/gas/mixture.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/line_reader.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/species_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace aerometry::lab::detail {

/// g/mol, as NASA CEA has them.
[[nodiscard]] inline std::optional<double> atomic_mass(const std::string& element) {
  static const std::map<std::string, double> masses{
      {"E", 5.48579903e-4}, {"H", 1.00794},   {"D", 2.014102}, {"He", 4.002602},  {"Li", 6.941},
      {"B", 10.811},        {"C", 12.0107},   {"N", 14.0067},  {"O", 15.9994},    {"F", 18.9984032},
      {"Ne", 20.1797},      {"Na", 22.98977}, {"Mg", 24.305},  {"Al", 26.981538}, {"Si", 28.0855},
      {"P", 30.973761},     {"S", 32.065},    {"Cl", 35.453},  {"Ar", 39.948},    {"K", 39.0983},
      {"Ti", 47.867},       {"Fe", 55.845},   {"Br", 79.904},  {"Kr", 83.8},      {"I", 126.90447},
      {"Xe", 131.293}};
  const auto found = masses.find(element);
  return found != masses.end() ? std::optional(found->second) : std::nullopt;
}

/// The lines of a file that are neither empty nor comments, and a place among them.
class species_lines {
 public:
  explicit species_lines(const input_file& file) : source_(file.name()) {
    const auto in = file.open();
    line_reader reader(*in, source_);
    for (std::string_view line; reader.next(line);) {
      if (reader.line_number() > max_species_lines) {
        fail<file_error>(file_place(source_), ": it has over ", max_species_lines, " lines");
      }
      if (const auto words = trimmed(line); !words.empty() && words[0] != '!' && words[0] != '#') {
        lines_.emplace_back(reader.line_number(), line);
      }
    }
    // A mechanism has its elements and species before the fits.
    const auto start = std::ranges::find_if(lines_, [](const auto& each) {
      return is_one_of(folded(first_word(each.second)), {"ther", "therm", "thermo"});
    });
    at_ = start == lines_.end() ? 0 : static_cast<std::size_t>(start - lines_.begin()) + 1;
  }

  [[nodiscard]] static std::string_view first_word(std::string_view text) {
    text = trimmed(text);
    return text.substr(0, text.find_first_of(" \t"));
  }

  /// A number as Fortran writes it, perhaps with D for E or a blank for +.
  [[nodiscard]] static std::optional<double> number_in(std::string_view field) {
    return parse_number(
        replaced(replaced(replaced(trimmed(field), "D", "E"), "d", "E"), "E ", "E+"), '.', false);
  }

  [[nodiscard]] bool at_end() const { return at_ >= lines_.size(); }
  [[nodiscard]] std::size_t line() const { return lines_[std::min(at_, lines_.size() - 1)].first; }
  void advance() { ++at_; }

  [[nodiscard]] std::string_view field(std::size_t first, std::size_t last,
                                       std::size_t ahead = 0) const {
    const std::string_view text =
        at_ + ahead < lines_.size() ? lines_[at_ + ahead].second : std::string_view();
    return trimmed(text.substr(std::min(first - 1, text.size()), last - first + 1));
  }

  [[nodiscard]] double number(std::size_t first, std::size_t last) const {
    const auto found = number_in(field(first, last));
    if (!found) {
      refuse(at_end() ? "the file ends within an entry"
                      : text("columns ", first, " to ", last, " must hold a number, but hold '",
                             as_utf8(field(first, last)), "'"));
    }
    return *found;
  }

  /// Adds an element of two columns, and its count after it, unless it is blank or there is none of
  /// it.
  void add_atoms(species& kind, std::size_t first, std::size_t width) const {
    auto element = folded(field(first, first + 1));
    if (!element.empty() && element[0] >= 'a' && element[0] <= 'z') {
      element[0] = static_cast<char>(std::toupper(element[0]));
      if (const double count = number(first + 2, first + width - 1); count != 0) {
        kind.atoms[element] += count;
      }
    }
  }

  [[noreturn]] void refuse(const std::string& cause) const {
    fail<file_error>(file_place(source_, line()), ": ", cause);
  }

 private:
  std::string source_;
  std::vector<std::pair<std::size_t, std::string>> lines_;
  std::size_t at_ = 0;
};

/// Four lines. None if it is no gas.
[[nodiscard]] inline std::optional<species> read_chemkin_entry(species_lines& in,
                                                               double usual_middle) {
  species kind{as_utf8(species_lines::first_word(in.field(1, 18))), 0, {}, 0, {}};
  if (is_one_of(folded(in.field(45, 45)), {"s", "l", "c"})) {  // whose numbers may be missing
    for (int line = 0; line < 4; ++line) {
      in.advance();
    }
    return std::nullopt;
  }
  for (const std::size_t first : {25U, 30U, 35U, 40U, 74U}) {
    in.add_atoms(kind, first, 5);
  }
  const bool is_gas = is_one_of(in.field(45, 45), {"G", "g", ""});
  const double low = in.number(46, 55);
  const double high = in.number(56, 65);
  const double middle = std::clamp(in.field(66, 73).empty() ? usual_middle : in.number(66, 73), low,
                                   std::max(low, high));
  if (kind.atoms.empty() || !(low > 0 && high > low)) {
    in.refuse(text("the entry ", kind.name,
                   " needs its atoms in columns 25 to 44, and rising temperatures after them"));
  }
  // The upper range comes first. Each has seven numbers: a3 to a7, b1 and b2.
  std::array ranges{nasa9_range{middle, high}, nasa9_range{low, middle}};
  for (std::size_t k = 0; k < 14; ++k) {
    if (k % 5 == 0) {
      in.advance();
    }
    ranges.at(k / 7).coefficients.at(2 + k % 7) = in.number(15 * (k % 5) + 1, 15 * (k % 5) + 15);
  }
  in.advance();
  for (auto range : {ranges[1], ranges[0]}) {
    range.coefficients.back() += std::log(101325 / standard_state_pressure);  // from 1 atm
    if (range.high > range.low) {
      kind.ranges.push_back(range);
    }
  }
  for (const auto& [element, count] : kind.atoms) {
    kind.molar_mass += count * atomic_mass(element).value_or(NAN) / 1000;
  }
  return is_gas ? std::optional(kind) : std::nullopt;
}

/// Two lines, and three for each range. None if it is no gas, or has no fit.
[[nodiscard]] inline std::optional<species> read_cea_entry(species_lines& in) {
  species kind{as_utf8(species_lines::first_word(in.field(1, 18))), 0, {}, 0, {}};
  in.advance();
  const double count = in.number(1, 2);
  for (std::size_t first = 11; first < 51; first += 8) {
    in.add_atoms(kind, first, 8);
  }
  const bool is_gas = in.number(51, 52) == 0;
  kind.molar_mass = in.number(53, 65) / 1000;
  for (in.advance(); static_cast<double>(kind.ranges.size()) < count; in.advance()) {
    auto& range = kind.ranges.emplace_back(nasa9_range{in.number(1, 11), in.number(12, 22)});
    if (is_gas && (in.number(24, 28) != -2 || in.number(54, 58) != 4)) {
      in.refuse("the powers of T must run from -2 to 4");
    }
    kind.enthalpy_above_zero = in.field(66, 80).empty() ? 0 : in.number(66, 80);
    for (std::size_t k = 0; k < range.coefficients.size(); ++k) {
      if (k % 5 == 0) {
        in.advance();
      }
      const std::size_t place = (k < 7 ? k : k + 1) % 5;  // a gap precedes b1
      range.coefficients.at(k) = in.number(16 * place + 1, 16 * place + 16);
    }
  }
  if (kind.ranges.empty()) {
    in.advance();
  }
  return is_gas && !kind.ranges.empty() ? std::optional(kind) : std::nullopt;
}

/// Gives a species the spelling of the same built-in one, by which viscosities and rates are found.
inline void match_built_in(species& kind) {
  const auto* same = species_named(built_in_list(), kind.name);
  if (same != nullptr && same->atoms == kind.atoms) {
    kind.name = same->name;
    kind.enthalpy_above_zero =
        kind.enthalpy_above_zero > 0 ? kind.enthalpy_above_zero : same->enthalpy_above_zero;
  }
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE species_file::species_file(const input_file& file) : source_(file.name()) {
  using detail::species_lines;
  species_lines in(file);
  double usual_middle = 1000;  // K
  if (const auto header = in.field(1, 80);
      species_lines::number_in(species_lines::first_word(header))) {
    usual_middle =
        species_lines::number_in(
            species_lines::first_word(header.substr(species_lines::first_word(header).size())))
            .value_or(usual_middle);
    in.advance();
  }
  // CHEMKIN's first line has temperatures, and its second starts with a coefficient.
  const bool is_chemkin =
      species_lines::number_in(in.field(1, 15, 1)) ||
      (species_lines::number_in(in.field(46, 55)) && species_lines::number_in(in.field(56, 65)));
  // CEA's second line starts with the number of its ranges.
  const bool is_either = is_chemkin || species_lines::number_in(in.field(1, 2, 1));
  while (is_either && !in.at_end()) {
    if (detail::folded(species_lines::first_word(in.field(1, 18))) == "end") {
      if (!detail::contains(detail::folded(in.field(1, 80)), "products")) {
        break;
      }
      in.advance();  // CEA's reactants follow its products
      continue;
    }
    const std::size_t line = in.line();
    const auto title = detail::as_utf8(in.field(1, 24));
    if (auto kind = is_chemkin ? detail::read_chemkin_entry(in, usual_middle)
                               : detail::read_cea_entry(in)) {
      detail::match_built_in(species_.emplace_back(std::move(*kind)));
      lines_.push_back(line);
      titles_.push_back(title);
    }
  }
  if (species_.empty()) {
    detail::fail<file_error>(
        detail::file_place(source_),
        ": it has no thermodynamic data of a gas, in CHEMKIN's format or in CEA's");
  }
}

AEROMETRY_INLINE diagnostic_list species_file::doubts_about(std::size_t k) const {
  using namespace detail;
  const auto& kind = species_[k];
  const auto place = message(file_place(source_, lines_[k]), ": ", naming(kind.name));
  if (!(kind.molar_mass > 0)) {
    fail<file_error>(place, " has an element whose mass is not known");
  }
  double atoms = 0;
  std::ranges::for_each(kind.atoms, [&](const auto& each) { atoms += each.second; });
  const auto at = [](const nasa9_range& range, double temperature) {
    return evaluate_fit(range, temperature_terms<double>(temperature));
  };
  diagnostic_list doubts;
  for (std::size_t r = 0; r < kind.ranges.size(); ++r) {
    const auto& range = kind.ranges[r];
    // Up to this, cp / R lies between an atom's 2.5 and about 3 for each atom. Swapped ranges do
    // not.
    constexpr double hottest = 3000;
    for (const double temperature :
         {range.low, std::min(range.high, std::max(hottest, range.low))}) {
      if (const double cp = at(range, temperature).heat_capacity;
          temperature <= hottest && !(cp > 2 && cp < 4 * atoms + 4)) {
        fail<file_error>(place, " has cp/R = ", format_number(cp, 3), " at ", temperature,
                         " K, which no such gas has; its ranges may be swapped");
      }
    }
    constexpr double largest_jump = 0.02;  // of cp, and of cp T in the enthalpy
    const auto own = at(range, range.low);
    const auto before = at(kind.ranges[r > 0 ? r - 1 : 0], range.low);
    const double jump = std::max(std::abs(own.heat_capacity - before.heat_capacity),
                                 std::abs(own.enthalpy - before.enthalpy)) /
                        own.heat_capacity;
    if (jump > 5 * largest_jump) {
      fail<file_error>(place, " has fits that do not join at ", range.low,
                       " K, so a number is wrong");
    }
    if (jump > largest_jump) {
      doubts.add(warning("fits_do_not_join", place, " has fits that do not join at ", range.low,
                         " K, so a number may be wrong."));
    }
  }
  for (std::size_t later = k + 1; later < species_.size(); ++later) {
    if (species_[later].name == kind.name) {
      doubts.add(warning("species_repeated", place, " is there again on line ", lines_[later],
                         "; the first, '", titles_[k], "', is used."));
    }
  }
  return doubts;
}

AEROMETRY_INLINE chosen_species
species_file::for_gases(const std::vector<std::string>& names) const {
  chosen_species found;
  std::map<std::string, double> elements;
  const auto take = [&](const species& kind) {
    if (std::ranges::find(found.chosen, kind.name, &species::name) == found.chosen.end()) {
      found.warnings.merge(doubts_about(static_cast<std::size_t>(&kind - species_.data())));
      found.chosen.push_back(kind);
    }
  };
  for (const auto& name : names) {
    const auto* own = detail::species_named(species_, name);
    if (own != nullptr) {
      take(*own);
    } else if (detail::species_named(detail::built_in_list(), name) == nullptr) {
      detail::fail<file_error>(detail::file_place(source_), ": it has no gas '", name,
                               "', and none of that name is built in");
    }
    elements.merge(own != nullptr ? std::map(own->atoms) : built_in_species(name).atoms);
  }
  for (const auto* name : detail::usual_products) {
    const auto own = std::ranges::find(species_, name, &species::name);
    if (own != species_.end() && std::ranges::all_of(own->atoms, [&](const auto& each) {
          return elements.contains(each.first);
        })) {
      take(*own);
    }
  }
  return found;
}

}  // namespace aerometry::lab
