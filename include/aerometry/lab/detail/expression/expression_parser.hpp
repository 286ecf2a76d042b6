#pragma once
// Turns the text of an expression into steps for a stack, by recursive descent:
//
//   sum     = product { ("+" | "-") product }
//   product = signed { ("*" | "/") signed }
//   signed  = ("+" | "-") signed | operand [ ("^" | "**") signed ]
//   operand = number [ "[" unit "]" ] | name [ "(" sum { "," sum } ")" ] | "(" sum ")"

#include <aerometry/lab/detail/expression/expression_functions.hpp>
#include <aerometry/lab/setting.hpp>

#include <optional>
#include <string>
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
  si_dimension measures{};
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
[[nodiscard]] inline bool is_name_byte(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
         static_cast<unsigned char>(c) >= 0x80;
}

class expression_parser {
 public:
  std::vector<expression_step> steps;
  std::vector<std::string> names;

  expression_parser(std::string_view whole, std::size_t max_depth)
      : whole_(whole), max_depth_(max_depth) {
    sum();
    if (peek() != '\0' || at_ < whole_.size()) {
      fail_here(peek() == ')' ? "this bracket closes none" : "expected one of + - * / ^");
    }
  }

 private:
  char peek() {
    at_ = std::min(whole_.find_first_not_of(" \t\r\n", at_), whole_.size());
    return at_ < whole_.size() ? whole_[at_] : '\0';
  }
  [[noreturn]] void fail_here(const std::string& cause) const {
    fail_at(whole_, {at_, at_ < whole_.size() ? 1U : 0U}, cause);
  }
  void close_bracket(std::size_t opened) {
    if (peek() != ')') {
      at_ < whole_.size() ? fail_here("expected one of + - * / ^ or a closing bracket")
                          : fail_at(whole_, {opened, 1}, "this bracket is not closed");
    }
    ++at_;
  }

  void apply(std::string_view name, std::size_t arguments, text_place place) {
    std::vector<std::string_view> known;
    std::optional<std::size_t> expected;
    for (const auto& each : expression_functions()) {
      if (each.name == name && each.arguments.size() == arguments) {
        steps.push_back({place, &each});
        return;
      }
      expected = each.name == name ? each.arguments.size() : expected;
      known.push_back(each.name);
    }
    if (expected) {
      fail_at(whole_, place, name, " takes ", *expected, " argument(s), not ", arguments);
    }
    fail_at(whole_, place, "unknown function '", name.substr(0, 60), "'", suggestion(name, known));
  }

  void sum() { chain_of("+-", &expression_parser::product); }
  void product() { chain_of("*/", &expression_parser::signed_operand); }

  void chain_of(std::string_view operators, void (expression_parser::*part)()) {
    (this->*part)();
    while (operators.find(peek()) != std::string_view::npos) {
      const std::size_t place = at_++;
      (this->*part)();
      apply(whole_.substr(place, 1), 2, {place, 1});
    }
  }

  /// Every recursion passes through here.
  void signed_operand() {
    const char sign = peek();
    if (depth_++ > max_depth_) {
      fail_here(text("the expression is nested beyond the limit of ", max_depth_, " levels"));
    }
    if (sign == '+' || sign == '-') {
      const std::size_t place = at_++;
      signed_operand();
      if (sign == '-') {
        apply("-", 1, {place, 1});
      }
    } else if (operand(); peek() == '^' || whole_.substr(at_).starts_with("**")) {
      const text_place place{at_, peek() == '^' ? 1U : 2U};
      at_ += place.length;
      signed_operand();
      apply("^", 2, place);
    }
    --depth_;
  }

  void operand() {
    const char first = peek();
    if (first == '(') {
      const std::size_t opened = at_++;
      sum();
      close_bracket(opened);
    } else if (is_digit(first) || first == '.') {
      number();
    } else if (is_name_byte(first)) {
      name_or_call();
    } else {
      fail_here("expected a number, a name or an opening bracket");
    }
  }

  void number() {
    auto rest = whole_.substr(at_);
    const auto value = take_number(rest);
    if (!value) {
      fail_here("this is not a finite number");
    }
    expression_step step{{at_, whole_.size() - rest.size() - at_}, nullptr, {}, *value};
    at_ += step.place.length;
    if (peek() == '[') {
      const auto end = whole_.find(']', at_);
      const auto unit = find_compound_unit(whole_.substr(at_ + 1, end - at_ - 1));
      if (end == std::string_view::npos || !unit) {
        fail_here("expected a known unit in square brackets, such as [mm]");
      }
      step.number = unit->conversion.to_si(*value);
      step.measures = unit->measures;
      at_ = end + 1;
    } else if (is_name_byte(peek())) {
      fail_here("expected an operator; write a product as 2 * x, and a unit as 2 [mm]");
    }
    steps.push_back(step);
  }

  void name_or_call() {
    text_place place{at_, 0};
    while (at_ < whole_.size() && is_name_byte(whole_[at_])) {
      place.length = ++at_ - place.start;
    }
    const auto name = whole_.substr(place.start, place.length);
    if (peek() == '(') {
      const std::size_t opened = at_;
      std::size_t arguments = 0;
      for (; arguments == 0 || peek() == ','; ++arguments) {
        ++at_;
        sum();
      }
      close_bracket(opened);
      apply(name, arguments, place);
    } else if (name == "pi") {
      steps.push_back({place, nullptr, {}, pi});
    } else {
      const auto index = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
      if (index == names.size()) {
        names.emplace_back(name);
      }
      steps.push_back({place, nullptr, index});
    }
  }

  std::string_view whole_;
  std::size_t max_depth_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace aerometry::lab::detail
