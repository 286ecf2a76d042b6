#pragma once

#include <aerometry/io/detail/record/timing_names.hpp>
#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <optional>
#include <string_view>

namespace aerometry::detail {

/// The last outermost pair of brackets, with them; or nothing.
[[nodiscard]] inline std::string_view last_brackets(std::string_view heading) {
  const auto close = heading.find_last_of(")]");
  int depth = 0;
  for (auto at = close + 1; at-- > 0;) {
    depth += contains(")]", heading.substr(at, 1))   ? 1
             : contains("([", heading.substr(at, 1)) ? -1
                                                     : 0;
    if (depth == 0) {
      return heading.substr(at, close + 1 - at);
    }
  }
  return {};
}

/// "p (Pa)", "p [Pa]" and "p (Pa) at the wall". Round brackets that hold something else stay in the
/// name, and are noted.
[[nodiscard]] inline std::optional<channel> unit_in_brackets(const std::string& heading,
                                                             const std::string& known_unit) {
  const auto pair = last_brackets(heading);
  const auto inside = unbracketed(pair);
  // p[3] is an index.
  if (!inside || pair.size() == heading.size() ||
      (!inside->empty() && std::ranges::all_of(*inside, is_digit) && *inside != known_unit)) {
    return std::nullopt;
  }
  const bool at_end = heading.ends_with(pair);
  // "Tap (A)" is one of several taps.
  const bool is_label = is_one_of(*inside, {"A", "J"}) &&
                        !contains_any(folded(heading), {"curr", "energ", "i(a)", "e(j)"});
  const bool known = is_no_unit(*inside) || (is_unit(*inside) && !is_label);
  const bool stated = known_unit.empty()
                          ? known || (at_end && (contains(*inside, "/") ||
                                                 (pair[0] == '[' && !is_digit(inside->front()))))
                          : *inside == known_unit;
  if (!stated) {
    return known_unit.empty()
               ? std::optional(channel{heading, "", heading, unit_source::unknown, *inside})
               : std::nullopt;
  }
  return channel{
      at_end
          ? std::string(trimmed(std::string_view(heading).substr(0, heading.size() - pair.size())))
          : heading,
      is_no_unit(*inside) ? "" : *inside, heading};
}

/// "C1 in V", and "in s" for a time that has no name.
[[nodiscard]] inline std::optional<channel> unit_after_in(const std::string& heading) {
  const auto padded = text(' ', heading);
  const auto at = padded.rfind(" in ");
  if (at == std::string::npos || !looks_like_unit(padded.substr(at + 4))) {
    return std::nullopt;
  }
  channel found{std::string(trimmed(padded.substr(0, at))), padded.substr(at + 4), heading};
  if (found.name.empty()) {
    found.name =
        find_unit(found.unit).value_or(unit{}).measures == dimension::time ? "time" : heading;
  }
  return found;
}

/// "p / Pa", and "Fx mV/V", where the slash is part of the unit.
[[nodiscard]] inline std::optional<channel> unit_at_slash(const std::string& heading) {
  const std::string_view whole = heading;
  const auto slash = whole.find('/');
  if (slash == 0 || slash >= whole.size()) {
    return std::nullopt;
  }
  const auto start = whole.find_last_of("_ ", slash) + 1;
  const auto last_word = whole.substr(start);
  // One letter before the slash is a symbol, as in L/N, unless the whole is as common as m/s.
  if (start < slash &&
      (slash - start > 1 ? looks_like_unit(last_word)
                         : find_unit(last_word).value_or(unit()).measures != dimension::none)) {
    return channel{heading, std::string(last_word), heading};
  }
  const auto after = trimmed(whole.substr(slash + 1));
  // x/L, y/h and y/s are ratios of lengths, where t/s is a time.
  const auto before = folded(whole.substr(0, slash));
  const bool ratio = whole.size() == slash + 2 && contains("LlhsgCF", after) && before != "t" &&
                     !contains(before, "time") && before != "zeit";
  if (!ratio && looks_like_unit(after) && !is_one_of(after, {"A", "J", "W"})) {
    return channel{std::string(trimmed(whole.substr(0, slash))), std::string(after), heading};
  }
  return std::nullopt;
}

/// An ending that is as often part of a name as it is a unit.
struct doubtful_ending {
  std::string_view spelling;
  std::string_view as_unit;
  std::string_view as_name;
};

[[nodiscard]] inline const doubtful_ending* doubt_about_ending(std::string_view heading,
                                                               std::string_view ending) {
  // M_N_mm and CL_per_deg.
  static constexpr doubtful_ending cut_short{"", "that unit alone",
                                             "the end of a longer one, to be stated; or a name"};
  if (const auto words = words_of(replaced(heading, "_", " "));
      words.size() > 2 && words.back() == ending &&
      is_one_of(words[words.size() - 2], {"per", "N", "kN", "lbf", "lb", "kgf", "ft"})) {
    return &cut_short;
  }
  static constexpr auto all =
      std::to_array<doubtful_ending>({{"cp", "centipoise", "a coefficient"},
                                      {"cm", "centimetres", "a coefficient"},
                                      {"bar", "a pressure in bar", "the sign of a mean"},
                                      {"uv", "microvolts", "a subscript"},
                                      {"um", "micrometres", "a subscript"}});
  const auto* const found = std::ranges::find(all, folded(ending), &doubtful_ending::spelling);
  return found != all.end() ? found : nullptr;
}

/// The unit of "p_Pa", which stays part of the name; or none.
[[nodiscard]] inline std::string_view unit_as_suffix(std::string_view heading) {
  const auto bar = heading.find_last_of("_ ");
  if (bar >= heading.size() || heading.ends_with(')') || heading.ends_with(']')) {
    return {};
  }
  const auto suffix = heading.ends_with("_m_s")     ? "m/s"
                      : heading.ends_with("_kg_m3") ? "kg/m3"
                                                    : heading.substr(bar + 1);
  const auto stem = folded(heading.substr(0, bar));
  if (is_one_of(suffix, {"C", "F"}) && (stem.starts_with('t') || contains(stem, "temp"))) {
    return suffix == "C" ? suffix : "degF";
  }
  if ((stem == "t" || stem.ends_with("time")) && heading != "T_min" &&
      find_unit(suffix).value_or(unit()).measures == dimension::time) {
    return suffix;
  }
  // These are more often subscripts than units.
  static const auto subscripts = words_of(
      "in atm min ms us m2 m3 lb hp dm mg gn g0 kt pc amp rev revs turn turns cycle cycles steps "
      "counts strain grad meter foot second day mol molk kgk db dbv dbm bits slpm sccm");
  const bool subscript =
      suffix.size() == 1
          ? !contains("VK", suffix)
          : suffix == "nm" || std::ranges::find(subscripts, folded(suffix)) != subscripts.end();
  // Two letters in another case spell too many things.
  const auto* symbol = find_symbol(plain_spelling(suffix));
  const bool spelt = suffix.size() != 2 ||
                     (symbol != nullptr && symbol->spelling == plain_spelling(suffix)) ||
                     doubt_about_ending("", suffix) != nullptr ||
                     is_one_of(folded(suffix), {"mm", "ft", "hz", "pa", "mv"});
  return !subscript && spelt && looks_like_unit(suffix) ? suffix : "";
}

AEROMETRY_INLINE channel describe_channel(const std::string& heading,
                                          const std::string& known_unit) {
  const auto known = is_no_unit(known_unit) ? "" : known_unit;
  const auto bracketed = unit_in_brackets(heading, known);
  if (!known.empty() || (bracketed && bracketed->source == unit_source::stated)) {
    return bracketed.value_or(channel{heading, known, heading});
  }
  auto found = unit_after_in(heading);
  found = found ? found : unit_at_slash(heading);
  const auto suffix = unit_as_suffix(heading);
  if (!found && !suffix.empty() &&
      (known_unit.empty() || doubt_about_ending(heading, suffix) == nullptr)) {
    return {heading, std::string(suffix), heading, unit_source::name};
  }
  return found                             ? *found
         : bracketed && known_unit.empty() ? *bracketed
                                           : channel{heading, "", heading};
}

AEROMETRY_INLINE std::string unit_to_write(const std::string& name, const std::string& unit) {
  return unit.empty() && describe_channel(name, "").source == unit_source::name ? "1" : unit;
}

AEROMETRY_INLINE bool may_be_subscript(const channel& column) {
  return column.source == unit_source::name &&
         doubt_about_ending(column.name, column.unit) != nullptr;
}

AEROMETRY_INLINE meaning_list meanings_in(const channel& column) {
  if (column.source != unit_source::name) {
    return known_meanings_of(column.unit);
  }
  auto all = known_meanings_of(column.unit);
  const auto* doubt = doubt_about_ending(column.name, column.unit);
  all[0].words = doubt != nullptr ? doubt->as_unit : all[0].words;
  all.push_back({{},
                 unit_zero::settled,
                 std::string(no_unit_in_name),
                 text(doubt != nullptr ? doubt->as_name : "", ", with no unit"),
                 doubt != nullptr});
  return all;
}

AEROMETRY_INLINE std::string unit_for(const channel& column, const si_dimension& measures) {
  const auto all = column.source == unit_source::name ? meanings_of(column.unit) : meaning_list();
  return all.empty() || meaning_for(all, measures) ? column.unit : "";
}

AEROMETRY_INLINE bool is_time_heading(const std::string& heading) {
  const auto described = describe_channel(heading, "");
  auto name = std::string_view(described.name);
  if (described.name == heading && name.ends_with(described.unit) &&
      name.size() > described.unit.size()) {
    name.remove_suffix(described.unit.size());
  }
  const auto word = replaced(folded(name), "_", "");
  return trimmed(name) == "t" || name == "t_" ||
         is_one_of(word, {"time", "times", "timestamp", "datetime", "zeit", "temps", "tiempo",
                          "second", "seconds", "elapsed", "elapsedtime", "xvalue", "tout"});
}

}  // namespace aerometry::detail
