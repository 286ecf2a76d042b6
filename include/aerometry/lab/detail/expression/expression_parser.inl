#pragma once

#include <aerometry/lab/detail/expression/expression_parser.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE bool is_name_byte(char c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
         static_cast<unsigned char>(c) >= 0x80;
}

AEROMETRY_INLINE expression_parser::expression_parser(
    std::string_view whole, std::size_t max_depth,
    const std::vector<const expression_function*>& own)
    : whole_(whole), max_depth_(max_depth), functions_(own) {
  std::ranges::for_each(expression_functions(),
                        [&](const auto& each) { functions_.push_back(&each); });
  comparison();
  if (peek() != '\0' || at_ < whole_.size()) {
    fail_here(peek() == ')' ? "this bracket closes none" : "expected one of + - * / ^");
  }
}

AEROMETRY_INLINE char expression_parser::peek() {
  at_ = std::min(whole_.find_first_not_of(" \t\r\n", at_), whole_.size());
  return at_ < whole_.size() ? whole_[at_] : '\0';
}

AEROMETRY_INLINE void expression_parser::close_bracket(std::size_t opened) {
  if (peek() != ')') {
    at_ < whole_.size() ? fail_here("expected one of + - * / ^ or a closing bracket")
                        : fail_at(whole_, {opened, 1}, "this bracket is not closed");
  }
  ++at_;
}

AEROMETRY_INLINE void expression_parser::apply(std::string_view name, std::size_t arguments,
                                               text_place place) {
  std::vector<std::string_view> known;
  std::optional<std::size_t> expected;
  for (const auto* each : functions_) {
    if (each->name == name && each->arguments.size() == arguments) {
      steps.push_back({place, each});
      return;
    }
    expected = each->name == name ? each->arguments.size() : expected;
    known.push_back(each->name);
  }
  if (expected) {
    fail_at(whole_, place, name, " takes ", *expected, " argument(s), not ", arguments);
  }
  fail_at(whole_, place, "unknown function '", name.substr(0, 60), "'", suggestion(name, known));
}

AEROMETRY_INLINE void expression_parser::comparison() {
  sum();
  if (peek() == '<' || peek() == '>') {
    const text_place place{at_, whole_.substr(at_ + 1).starts_with('=') ? 2U : 1U};
    at_ += place.length;
    sum();
    apply(whole_.substr(place.start, place.length), 2, place);
  }
}

AEROMETRY_INLINE void expression_parser::chain_of(std::string_view operators,
                                                  void (expression_parser::*part)()) {
  (this->*part)();
  while (operators.find(peek()) != std::string_view::npos) {
    const std::size_t place = at_++;
    (this->*part)();
    apply(whole_.substr(place, 1), 2, {place, 1});
  }
}

AEROMETRY_INLINE void expression_parser::signed_operand() {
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

AEROMETRY_INLINE void expression_parser::operand() {
  const char first = peek();
  if (first == '(') {
    const std::size_t opened = at_++;
    comparison();
    close_bracket(opened);
  } else if (is_digit(first) || first == '.') {
    number();
  } else if (is_name_byte(first)) {
    name_or_call();
  } else {
    fail_here("expected a number, a name or an opening bracket");
  }
}

AEROMETRY_INLINE void expression_parser::number() {
  auto rest = whole_.substr(at_);
  const auto value = take_number(rest);
  if (!value) {
    fail_here("this is not a finite number");
  }
  expression_step step{{at_, whole_.size() - rest.size() - at_}, nullptr, {}, *value};
  at_ += step.place.length;
  if (peek() == '[') {
    const auto end = whole_.find(']', at_);
    step.unit = whole_.substr(at_ + 1, end - at_ - 1);
    const auto unit = find_compound_unit(step.unit);
    if (end == std::string_view::npos || !unit) {
      fail_here("expected a known unit in square brackets, such as [mm]");
    }
    step.number = unit->conversion.to_si(*value);
    at_ = end + 1;
  } else if (is_name_byte(peek())) {
    fail_here("expected an operator; write a product as 2 * x, and a unit as 2 [mm]");
  }
  steps.push_back(step);
}

AEROMETRY_INLINE void expression_parser::name_or_call() {
  text_place place{at_, 0};
  while (at_ < whole_.size() && is_name_byte(whole_[at_])) {
    place.length = ++at_ - place.start;
  }
  const auto name = whole_.substr(place.start, place.length);
  if (peek() == '(') {
    const std::size_t opened = at_;
    std::vector<text_place> parts;
    while (parts.empty() || peek() == ',') {
      const std::size_t start = ++at_;
      comparison();
      parts.push_back({start, at_ - start});
    }
    close_bracket(opened);
    apply(name, parts.size(), place);
    parts.push_back({place.start, at_ - place.start});
    steps.back().parts = std::move(parts);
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

}  // namespace aerometry::lab::detail
