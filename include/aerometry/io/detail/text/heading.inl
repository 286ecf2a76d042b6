#pragma once

#include <aerometry/io/detail/text/heading.hpp>
#include <aerometry/io/detail/text/unit_guess.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <optional>
#include <string_view>

namespace aerometry::detail {

/// "p (Pa)" and "p [Pa]".
[[nodiscard]] inline std::optional<channel> unit_in_brackets(const std::string& heading,
                                                             const std::string& known_unit) {
  const std::string_view whole = heading;
  const auto open = whole.rfind(whole.ends_with(']') ? '[' : '(');
  const auto inside =
      open > 0 && open < whole.size() ? unbracketed(whole.substr(open)) : std::nullopt;
  if (!inside || (!inside->empty() && is_digit(inside->front()) && !contains(*inside, "/"))) {
    return std::nullopt;
  }
  // "Tap (A)" is one of several taps.
  const bool like_a_unit =
      (inside->size() > 1 ? looks_like_unit(*inside) : is_unit_like(*inside)) ||
      whole.ends_with(']') || contains(*inside, "/");
  if (known_unit.empty() ? !like_a_unit : *inside != known_unit) {
    return std::nullopt;
  }
  return channel{std::string(trimmed(whole.substr(0, open))), is_no_unit(*inside) ? "" : *inside,
                 heading};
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
  if (start < slash && (slash - start > 1 ? looks_like_unit(last_word) : is_unit_like(last_word))) {
    return channel{heading, std::string(last_word), heading};
  }
  const auto after = trimmed(whole.substr(slash + 1));
  // x/L, y/h and y/s are ratios of lengths, where t/s is a time.
  const auto before = folded(whole.substr(0, slash));
  const bool ratio = whole.size() == slash + 2 && contains("LlhsgCF", after) && before != "t" &&
                     !contains(before, "time") && before != "zeit";
  if (!ratio && (after.size() > 1 ? looks_like_unit(after) : is_unit_like(after))) {
    return channel{std::string(trimmed(whole.substr(0, slash))), std::string(after), heading};
  }
  return std::nullopt;
}

/// The unit of "p_Pa", which stays part of the name; or none.
[[nodiscard]] inline std::string_view unit_as_suffix(std::string_view heading) {
  const auto bar = heading.find_last_of("_ ");
  if (bar >= heading.size()) {
    return {};
  }
  const auto suffix = heading.ends_with("_m_s") ? "m/s" : heading.substr(bar + 1);
  const auto stem = folded(heading.substr(0, bar));
  // These are more often subscripts than units.
  const bool subscript =
      is_one_of(folded(suffix), {"in", "atm", "min", "1", "-", "m3", "ms", "us"}) ||
      (suffix.size() == 1 && suffix != "V" && suffix != "K");
  return is_unit_like(suffix) &&
                 (!subscript || ((stem == "t" || stem.ends_with("time")) &&
                                 !is_one_of(suffix, {"in", "atm"}) && heading != "T_min"))
             ? suffix
             : "";
}

AEROMETRY_INLINE channel describe_channel(const std::string& heading,
                                          const std::string& known_unit) {
  auto found = unit_in_brackets(heading, known_unit);
  if (!found && known_unit.empty()) {
    found = unit_after_in(heading);
    found = found ? found : unit_at_slash(heading);
  }
  return found.value_or(channel{
      heading, known_unit.empty() ? std::string(unit_as_suffix(heading)) : known_unit, heading});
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
