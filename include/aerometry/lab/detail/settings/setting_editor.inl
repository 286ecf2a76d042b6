#pragma once

#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/settings/setting_editor.hpp>
#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab::detail {

AEROMETRY_INLINE setting setting_editor::with_number(setting value, double number) {
  const auto unit = value.is(setting::kind::text) ? split_quantity(value.text_).unit_text : "";
  value.number_ = number;
  value.text_ = text(format_exact(number), unit.empty() ? "" : " ", unit);
  return value;
}

AEROMETRY_INLINE void setting_editor::settle(setting& quantity, const std::string& key,
                                             setting value) {
  erase(quantity, key);
  const bool alone = quantity.items_.empty();
  value.line_ = quantity.line_;
  value.key_ = alone ? quantity.key_ : "value";
  value.full_key_ = alone ? quantity.full_key_ : value.full_key_;
  (alone ? quantity : quantity.items_.emplace_back(value)) = value;
}

AEROMETRY_INLINE std::string setting_editor::toml(const setting& section,
                                                  const std::string& header) {
  std::string values;
  std::string sections;
  for (const auto* each : section.in_order()) {
    const auto inner = text(header, header.empty() ? "" : ".", key_of(*each));
    if (!each->is_section_) {
      values += text(key_of(*each), " = ", value_of(*each), '\n');
    } else if (each->is(setting::kind::table)) {
      const auto content = toml(*each, inner);
      // A table of nothing but tables needs no header of its own.
      sections += text(content.starts_with('\n') ? "" : text("\n[", inner, "]\n"), content);
    } else {
      for (const auto& member : each->items_) {
        sections += text("\n[[", inner, "]]\n", toml(member, inner));
      }
    }
  }
  return values + sections;
}

AEROMETRY_INLINE std::string setting_editor::key_of(const setting& each) {
  const auto is_bare = [](char c) {
    return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
  };
  return !each.key_.empty() && std::ranges::all_of(each.key_, is_bare) ? each.key_
                                                                       : toml_string(each.key_);
}

AEROMETRY_INLINE std::string setting_editor::value_of(const setting& given) {
  if (given.is(setting::kind::list)) {
    return toml_list(given.items_, value_of);
  }
  if (given.is(setting::kind::number)) {
    return format_number(given.number_, 15) == given.text_ ? given.text_
                                                           : format_number(given.number_, 17);
  }
  if (!given.is(setting::kind::table)) {
    return given.is(setting::kind::text) ? toml_string(given.text_) : given.text_;
  }
  std::string parts;
  for (const auto* each : given.in_order()) {
    parts += text(parts.empty() ? "" : ", ", key_of(*each), " = ", value_of(*each));
  }
  return "{ " + parts + " }";
}

}  // namespace aerometry::lab::detail
