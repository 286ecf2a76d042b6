#pragma once
// Turns the text of an expression into steps for a stack, by recursive descent:
//
//   whole   = sum [ ("<" | ">" | "<=" | ">=") sum ]
//   sum     = product { ("+" | "-") product }
//   product = signed { ("*" | "/") signed }
//   signed  = ("+" | "-") signed | operand [ ("^" | "**") signed ]
//   operand = number [ "[" unit "]" ] | name [ "(" whole { "," whole } ")" ] | "(" whole ")"

#include <aerometry/io/compound_unit.hpp>
#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_meanings.hpp>
#include <aerometry/lab/detail/expression/expression_functions.hpp>
#include <aerometry/lab/setting.hpp>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab::detail {

/// A stretch of an expression's text, in bytes.
struct text_place {
  std::size_t start = 0;
  std::size_t length = 0;
};

/// Pushes a number or a name's value, or replaces a function's arguments by its result.
struct expression_step {
  text_place place;
  const expression_function* function = nullptr;
  std::optional<std::size_t> name{};
  double number = 0;
  std::string unit{};               ///< of the number
  std::vector<text_place> parts{};  ///< of a call: each argument, and then all of it
};

/// Throws an input_error that shows the place: "…, at character 3: L >>+<< q".
template <class... Parts>
[[noreturn]] void fail_at(std::string_view whole, text_place place, const Parts&... cause) {
  constexpr std::size_t context = 30;
  const auto whole_character = [&](std::size_t at) {
    while (at < whole.size() && (static_cast<unsigned char>(whole[at]) & 0xC0U) == 0x80) {
      ++at;
    }
    return std::min(at, whole.size());
  };
  const std::size_t from = whole_character(place.start - std::min(place.start, context));
  const std::size_t end = whole_character(place.start + std::min(place.length, 2 * context));
  const std::size_t to = whole_character(end + context);
  fail(cause..., ", at character ", display_width(whole.substr(0, place.start)) + 1, ": ",
       from > 0 ? "..." : "", whole.substr(from, place.start - from), ">>",
       whole.substr(place.start, end - place.start), "<<", whole.substr(end, to - end),
       to < whole.size() ? "..." : "");
}

/// " (did you mean 'x'?)" for the candidate that is nearest, if one is near.
template <class Names>
[[nodiscard]] std::string suggestion(std::string_view name, const Names& candidates) {
  std::string best;
  std::size_t least = name.size() > 40 ? 0 : std::min<std::size_t>(3, name.size() / 2 + 1);
  for (const auto& each : candidates) {
    if (const auto steps = least > 0 ? edit_distance(folded(name), folded(each)) : 0;
        steps < least) {
      least = steps;
      best = text(" (did you mean '", each, "'?)");
    }
  }
  return best;
}

/// Letters of any script, digits and underscores.
[[nodiscard]] bool is_name_byte(char c);

class expression_parser {
 public:
  std::vector<expression_step> steps;
  std::vector<std::string> names;

  /// `own` are further functions, which must outlive the steps.
  expression_parser(std::string_view whole, std::size_t max_depth,
                    const std::vector<const expression_function*>& own);

 private:
  char peek();
  [[noreturn]] void fail_here(const std::string& cause) const {
    fail_at(whole_, {at_, at_ < whole_.size() ? 1U : 0U}, cause);
  }
  void close_bracket(std::size_t opened);

  void apply(std::string_view name, std::size_t arguments, text_place place);

  void comparison();
  void sum() { chain_of("+-", &expression_parser::product); }
  void product() { chain_of("*/", &expression_parser::signed_operand); }

  void chain_of(std::string_view operators, void (expression_parser::*part)());

  /// Every recursion passes through here.
  void signed_operand();

  void operand();

  void number();

  void name_or_call();

  std::string_view whole_;
  std::size_t max_depth_;
  std::vector<const expression_function*> functions_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/expression/expression_parser.inl>
#endif
