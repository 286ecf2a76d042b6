#pragma once

#include <aerometry/lab/detail/lines/response_columns.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/uncertainty/source.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE heading_words::heading_words(const channel& column) : words_(1) {
  for (const char c :
       text(column.heading.empty() ? column.name : column.heading, ' ', column.unit)) {
    const bool upper = c >= 'A' && c <= 'Z';
    if (upper || (c >= 'a' && c <= 'z') || is_digit(c)) {
      words_.back() += upper ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!words_.back().empty()) {
      words_.emplace_back();
    }
  }
}

AEROMETRY_INLINE bool heading_words::has_start(
    std::initializer_list<std::string_view> starts) const {
  return std::ranges::any_of(words_, [&](const auto& word) {
    return std::ranges::any_of(starts, [&](auto start) { return word.starts_with(start); });
  });
}

AEROMETRY_INLINE response_layout::response_layout(const record& data) {
  const std::size_t count = data.channels.size();
  if ((count == 2 || count == 3) && data.channels[0].name.ends_with(" 1")) {
    frequency = 0;
    amplitude.value = 1;
    phase.value = count == 3 ? std::optional<std::size_t>(2) : std::nullopt;
    return;
  }
  for (std::size_t k = 0; k < count; ++k) {
    const heading_words words(data.channels[k]);
    from_theory = from_theory || words.has({"real"});
    auto* const role = role_of(words, data.channels[k].unit);
    if (role != nullptr && !*role) {
      *role = k;
    } else if (!words.has({"real", "imag", "coherence", "mc"})) {
      warnings.add(warning("column_unused", file_place(data.source), ": the column '",
                           naming(data.channels[k].name), "' is not used."));
    }
  }
}

AEROMETRY_INLINE std::optional<std::size_t>* response_layout::role_of(const heading_words& words,
                                                                      const std::string& unit) {
  const auto known = find_unit(unit);
  const bool of_phase = words.has_start({"phas"}) ||
                        words.has({"phi", "lag", "angle", "deg", "rad"}) ||
                        (known && known->measures == dimension::angle);
  const bool of_amplitude = words.has_start({"amp", "mag", "gain", "sens", "modul", "db"}) ||
                            words.has({"h", "a", "m", "response", "level", "ratio"});
  if (words.has({"mc"})) {
    return nullptr;
  }
  if (words.has_start({"u95", "unc", "std", "err"}) ||
      words.has({"u", "sd", "sigma", "bias", "precision"})) {
    // One that names neither belongs to the last of them before it.
    auto& part = of_phase || (!of_amplitude && phase.value > amplitude.value) ? phase : amplitude;
    return words.has_start({"freq"})  ? nullptr
           : words.has({"bias"})      ? &part.bias
           : words.has({"precision"}) ? &part.precision
                                      : &part.uncertainty;
  }
  if (!frequency && (words.first().starts_with("freq") || words.first() == "f" ||
                     (known && known->measures == dimension::frequency))) {
    return &frequency;
  }
  return of_phase ? &phase.value : of_amplitude ? &amplitude.value : nullptr;
}

AEROMETRY_INLINE std::optional<double> coverage_in(const channel& column) {
  const heading_words words(column);
  const auto compact = replaced(replaced(column.heading, " ", ""), "K=", "k=");
  if (const auto at = compact.find("k="); at != std::string::npos) {
    auto rest = std::string_view(compact).substr(at + 2);
    if (const auto factor = take_number(rest); factor >= 1) {
      return factor;
    }
  }
  const bool capital = column.name == "U" || column.name.starts_with("U_") ||
                       column.name.starts_with("U ") || column.name.starts_with("U(") ||
                       column.name.ends_with("_U") || column.name.ends_with(" U");
  if (capital || words.has_start({"u95"}) ||
      words.has({"95", "expanded", "bias", "precision", "k2"})) {
    return default_coverage_factor;
  }
  return words.has({"u", "std", "stdev", "sd", "sigma", "standard"}) ? std::optional(1.0)
                                                                     : std::nullopt;
}

}  // namespace aerometry::lab::detail
