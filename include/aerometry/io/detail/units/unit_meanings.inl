#pragma once

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <cmath>
#include <span>

namespace aerometry::detail {

AEROMETRY_INLINE std::optional<dimension> dimension_of(const si_dimension& measures) {
  for (int k = 0; k < static_cast<int>(dimension::pressure_difference); ++k) {
    if (powers_of(static_cast<dimension>(k)).powers == measures.powers) {
      return static_cast<dimension>(k);
    }
  }
  return std::nullopt;
}

AEROMETRY_INLINE bool is_familiar(const si_dimension& measures) {
  auto straight = measures;
  straight.powers.back() = 0;
  return dimension_of(straight) ||
         std::ranges::any_of(units::other_familiar,
                             [&](const auto& each) { return each.matches(measures); });
}

/// Reads a signed number, which may be in brackets, after a caret or straight after a symbol.
[[nodiscard]] inline std::optional<double> take_power(std::string_view& rest) {
  const bool bracketed = rest.starts_with("^(");
  auto after = rest.substr(bracketed ? 2 : rest.starts_with('^') ? 1 : 0);
  const auto power = after.starts_with('.') ? std::nullopt : take_number(after);
  if (!power || (bracketed && !after.starts_with(')'))) {
    return std::nullopt;
  }
  rest = after.substr(bracketed ? 1 : 0);
  return power;
}

AEROMETRY_INLINE std::optional<double> take_power_of_ten(std::string_view& rest) {
  if (!rest.starts_with("10^") && !rest.starts_with("1e") && !rest.starts_with("1E")) {
    return std::nullopt;
  }
  auto after = rest.substr(2);
  const auto power = take_power(after);
  rest = power ? trimmed(after) : rest;
  return power ? std::optional(std::pow(10.0, *power)) : std::nullopt;
}

/// Reads an ASCII spelling, up to the first symbol that has several meanings.
class unit_parser {
 public:
  std::optional<unit_meaning> found;
  const twin_row* twin = nullptr;
  std::string_view stopped_at;  ///< that symbol, or one that is unknown

  /// `any_case` forgives single letters too, as in M/S.
  unit_parser(std::string_view spelling, bool any_case) : rest_(spelling), any_case_(any_case) {
    const auto joined = plain_spelling(spelling);
    // Joined, "m s" would be a millisecond, but "deg C" and "k Pa" are single symbols.
    if (const auto* whole = joined.size() > 2 ? find_symbol(joined) : nullptr) {
      found = meaning_of(whole, spelling);
    } else {
      found = product();
      found = rest_.empty() ? found : std::nullopt;
    }
  }

 private:
  std::optional<unit_meaning> meaning_of(const unit_symbol* symbol, std::string_view written) {
    if (symbol == nullptr || symbol->twin != nullptr) {
      twin = symbol != nullptr ? symbol->twin : nullptr;
      stopped_at = written;
      return std::nullopt;
    }
    return unit_meaning{
        {symbol->row->measures, {.scale = symbol->scale(), .offset = symbol->row->offset}},
        symbol->row->zero};
  }

  std::optional<unit_meaning> product() {
    std::optional<unit_meaning> all;
    for (double sign = 1; !rest_.empty() && rest_[0] != ')';) {
      if (contains(" *.-/", rest_.substr(0, 1)) ||
          (!all && rest_.starts_with("1") && trimmed(rest_.substr(1)).starts_with('/'))) {
        sign = rest_[0] == '/' ? -1 : sign;
        rest_.remove_prefix(1);
        continue;
      }
      const auto next = factor();
      if (!next) {
        return std::nullopt;
      }
      const double power = sign * take_power(rest_).value_or(1);
      // Only a unit that stands alone keeps its zero: in °C/s the degree is a difference.
      const auto before = all.value_or(unit_meaning());
      all = !all && power == 1 ? *next
                               : unit_meaning{{before.measures * next->measures.raised_to(power),
                                               {.scale = before.conversion.scale *
                                                         std::pow(next->conversion.scale, power)}}};
    }
    return all;
  }

  std::optional<unit_meaning> factor() {
    if (rest_.starts_with('(')) {
      rest_.remove_prefix(1);
      auto inner = product();
      const bool closed = rest_.starts_with(')');
      rest_.remove_prefix(closed ? 1 : 0);
      return closed ? inner : std::nullopt;
    }
    auto word = rest_.substr(0, rest_.find_first_of(" *.-/()^"));
    // A digit starts a power, unless it is part of a symbol such as mmH2O.
    word = find_symbol(std::string(word)) != nullptr
               ? word
               : word.substr(0, word.find_first_of("0123456789"));
    rest_.remove_prefix(word.size());
    const auto* symbol = find_symbol(std::string(word));
    return meaning_of(
        symbol != nullptr && (word.size() > 1 || any_case_ || symbol->spelling == word) ? symbol
                                                                                        : nullptr,
        word);
  }

  std::string_view rest_;
  bool any_case_;
};

/// `twins` is how many more symbols with several meanings there may be.
[[nodiscard]] inline meaning_list meanings_of_product(const std::string& spelling, int twins) {
  const unit_parser parsed(spelling, false);
  if (parsed.twin == nullptr) {
    auto only = parsed.found;
    if (!only && spelling.size() > 1) {
      only = unit_parser(spelling, true).found;
      only = only && dimension_of(only->measures).value_or(dimension::none) != dimension::none &&
                     (contains(spelling, "/") || only->measures.matches(units::volume))
                 ? only
                 : std::nullopt;
    }
    if (only) {
      only->spelling = spelling;
    }
    return only ? meaning_list{*only} : meaning_list();
  }
  const bool alone = parsed.stopped_at.size() == spelling.size();
  auto senses = parsed.twin->senses;
  std::swap(senses[0], senses[alone ? parsed.twin->first_when_alone : 0]);
  meaning_list all;
  for (const auto& [own, words] : senses) {
    if (own.empty() || twins == 0) {
      break;
    }
    auto settled = spelling;
    settled.replace(static_cast<std::size_t>(parsed.stopped_at.data() - spelling.data()),
                    parsed.stopped_at.size(),
                    alone || !contains(own, "/") ? std::string(own) : text('(', own, ')'));
    for (auto& each : meanings_of_product(settled, twins - 1)) {
      each.words = text(words, each.words.empty() ? "" : " with ", each.words);
      all.push_back(std::move(each));
    }
  }
  return all;
}

/// "psig + 101.3 kPa" is absolute.
[[nodiscard]] inline meaning_list with_ambient(meaning_list gauge, std::string_view ambient) {
  const auto number = take_number(ambient);
  const auto added = meanings_of_product(std::string(trimmed(ambient)), 0);
  if (gauge.size() != 1 || gauge[0].zero != unit_zero::gauge || !(number > 0) ||
      added.size() != 1 || !added[0].measures.matches(units::pressure) ||
      added[0].zero == unit_zero::gauge) {
    return {};
  }
  gauge[0].zero = unit_zero::settled;
  gauge[0].conversion.offset = added[0].conversion.to_si(*number);
  return gauge;
}

/// Products of powers of ten are rounded on the way: 1e-3 cubed is not 1e-9.
[[nodiscard]] inline double without_rounding(double scale) {
  const double nearest = round_to_digits(scale, 1);
  return std::abs(nearest / scale - 1) < 1e-14 ? nearest : scale;
}

AEROMETRY_INLINE meaning_list meanings_of(std::string_view spelling) {
  constexpr std::size_t longest = 60;
  constexpr int most_twins = 2;
  if (spelling.size() > longest) {
    return {};
  }
  const auto ascii = ascii_spelling(spelling);
  if (is_one_of(ascii, {"", "1", "-"})) {
    return {{}};
  }
  if (const auto plus = ascii.find(" + "); plus != std::string::npos) {
    return with_ambient(meanings_of(ascii.substr(0, plus)),
                        trimmed(std::string_view(ascii).substr(plus + 3)));
  }
  const bool times = ascii.starts_with('*') || ascii.starts_with('x');
  auto rest = trimmed(std::string_view(ascii).substr(times ? 1 : 0));
  const auto multiplier = take_power_of_ten(rest);
  // Over a column, a lone ×10⁴ is as often what the numbers have been multiplied by.
  auto all = !multiplier    ? meanings_of_product(ascii, most_twins)
             : rest.empty() ? meaning_list(times ? 0 : 1)
                            : meanings_of_product(std::string(rest), most_twins);
  for (auto& each : all) {
    each.conversion.scale *= multiplier.value_or(1);
    if (!std::isnormal(each.conversion.scale)) {
      return {};
    }
    each.conversion.scale = without_rounding(each.conversion.scale);
    each.conversion.measures = dimension_of(each.measures).value_or(dimension::none);
    each.spelling.insert(0, multiplier ? ascii.substr(0, ascii.size() - rest.size()) : "");
    each.is_likely = is_familiar(each.measures) || !is_familiar(all[0].measures);
  }
  std::ranges::stable_partition(all, is_familiar, &unit_meaning::measures);
  return all;
}

AEROMETRY_INLINE std::optional<double> fraction_of(std::string_view spelling) {
  return is_one_of(folded(spelling), {"%", "%rh", "percent", "pct", "ppm"})
             ? std::optional(meanings_of(folded(spelling)).at(0).conversion.scale)
             : std::nullopt;
}

AEROMETRY_INLINE std::string milli_in(std::string_view spelling) {
  const auto ascii = ascii_spelling(spelling.substr(0, 100));
  const unit_parser parsed(ascii, false);
  const auto* milli =
      parsed.twin == nullptr ? milli_twin_of(std::string(parsed.stopped_at)) : nullptr;
  return milli != nullptr ? milli->spelling : "";
}

AEROMETRY_INLINE meaning_list known_meanings_of(std::string_view spelling,
                                                const std::string& advice) {
  auto all = meanings_of(spelling);
  if (const auto milli = all.empty() ? milli_in(spelling) : ""; !milli.empty()) {
    const auto mega = 'M' + milli.substr(1);
    fail(coded("unit_unknown"), "the unit '", naming(spelling), "' is not known: it could mean ",
         milli, " (milli) or ", mega, " (mega); write the one that is meant in just that case",
         meanings_of(mega).empty() ? ", or give the value in another unit" : "");
  }
  require(!all.empty(), coded("unit_unknown"), "the unit '", naming(spelling), "' is not known",
          advice);
  return all;
}

AEROMETRY_INLINE std::optional<unit_meaning> meaning_for(const meaning_list& meanings,
                                                         const si_dimension& needed) {
  auto found = std::ranges::find_if(
      meanings, [&](const auto& each) { return each.measures.powers == needed.powers; });
  if (found == meanings.end()) {
    found = std::ranges::find_if(meanings,
                                 [&](const auto& each) { return each.measures.matches(needed); });
  }
  return found != meanings.end() ? std::optional(*found) : std::nullopt;
}

AEROMETRY_INLINE diagnostic doubt_between(const std::string& written,
                                          const meaning_list& meanings) {
  std::string others;
  for (const auto& each : std::span(meanings).subspan(1)) {
    others += text(others.empty() ? "" : ", or ", each.words, " (", each.spelling, ")");
  }
  return warning(
      "unit_ambiguous", written, " is taken as ", meanings[0].words, " (", meanings[0].spelling,
      "), but may be ", others,
      ". To settle it, write one of those spellings, in the header or as the key 'unit'.");
}

}  // namespace aerometry::detail
