#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <map>
#include <span>
#include <utility>

namespace aerometry::detail {

AEROMETRY_INLINE double unit_symbol::scale() const {
  constexpr std::string_view letters = "numcdhkMG";
  constexpr std::array factors{1e-9, 1e-6, 1e-3, 1e-2, 1e-1, 1e2, 1e3, 1e6, 1e9};
  return row->scale * (prefix != 0 ? factors.at(letters.find(prefix)) : 1);
}

AEROMETRY_INLINE std::vector<std::string> words_of(std::string_view list) {
  std::vector<std::string> words;
  for (std::size_t at = 0, end = 0; at < list.size(); at = end + 1) {
    end = std::min(list.find(' ', at), list.size());
    words.emplace_back(list.substr(at, end - at));
  }
  return words;
}

AEROMETRY_INLINE std::string ascii_spelling(std::string_view spelling) {
  std::string ascii(trimmed(spelling));
  if (std::ranges::none_of(ascii, [](char c) { return (c & 0x80) != 0; })) {
    return ascii;
  }
  // clang-format off
  constexpr auto changes = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"µ", "u"}, {"μ", "u"}, {"°", "deg"}, {"º", "deg"}, {"˚", "deg"}, {"℃", "degC"}, {"℉", "degF"},
      {"\u03A9", "ohm"}, {"\u2126", "ohm"}, {"Δ", "delta"}, {"∆", "delta"}, {"·", "*"}, {"⋅", "*"},
      {"∙", "*"}, {"×", "*"}, {"−", "-"}, {"₂", "2"}, {spaces[2], " "}, {spaces[3], " "}});
  // clang-format on
  for (const auto& [from, to] : changes) {
    ascii = replaced(ascii, from, to);
  }
  // A mark on both sides of each raised sign leaves one caret before a run of them.
  for (const auto& [plain, raised] : superscripts) {
    ascii = replaced(ascii, raised, std::string{'^', plain, '\1'});
  }
  return replaced(replaced(ascii, "\1^", ""), "\1", "");
}

AEROMETRY_INLINE std::string plain_spelling(std::string_view spelling) {
  auto plain = ascii_spelling(spelling);
  std::erase_if(plain, [](char c) { return contains("^*() ", {&c, 1}); });
  return plain;
}

[[nodiscard]] inline std::string in_lower_case(std::string word) {
  std::ranges::transform(word, word.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return word;
}

/// The symbols that differ from the word in their case at most.
[[nodiscard]] inline std::span<const unit_symbol> symbols_like(const std::string& word) {
  static const auto all = [] {
    std::map<std::string, std::vector<unit_symbol>> index;
    const auto add = [&](unit_symbol symbol) {
      index[in_lower_case(symbol.spelling)].push_back(std::move(symbol));
    };
    for (const auto& row : units::rows) {
      for (const auto& spelling : words_of(row.spellings)) {
        add({spelling, 0, &row});
        std::ranges::for_each(row.prefixes, [&](char prefix) {
          add({prefix + spelling, prefix, &row});
        });
      }
    }
    for (const auto& twin : units::twins) {
      for (const auto& spelling : words_of(twin.spellings)) {
        add({spelling, 0, nullptr, &twin});
      }
    }
    return index;
  }();
  const auto found = all.find(in_lower_case(word));
  return found != all.end() ? found->second : std::span<const unit_symbol>();
}

AEROMETRY_INLINE const unit_symbol* find_symbol(const std::string& word) {
  const auto like = symbols_like(word);
  const auto with = [&](char prefix) {
    return std::ranges::find(like, prefix, &unit_symbol::prefix);
  };
  auto found = std::ranges::find(like, word, &unit_symbol::spelling);
  found = found != like.end() || with('m') != like.end() ? found : with(0);
  if (found == like.end() && !like.empty()) {
    // A word in one case does not show that its writer chose between milli and mega.
    const bool mixed = word != in_lower_case(word) &&
                       word.find_first_of("abcdefghijklmnopqrstuvwxyz") != std::string::npos;
    found = word[0] != 'm' && word[0] != 'M'   ? like.begin()
            : mixed || with('M') == like.end() ? with(word[0])
                                               : like.end();
  }
  return found != like.end() ? &*found : nullptr;
}

AEROMETRY_INLINE const unit_symbol* milli_twin_of(const std::string& word) {
  const auto like = symbols_like(word);
  const auto found = std::ranges::find(like, 'm', &unit_symbol::prefix);
  return found != like.end() ? &*found : nullptr;
}

}  // namespace aerometry::detail
