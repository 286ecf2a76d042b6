#pragma once
// Changes a copy of some settings, and writes it as TOML in the user's own units and order.

#include <aerometry/lab/detail/settings/toml_text.hpp>
#include <aerometry/lab/setting.hpp>

#include <string>
#include <vector>

namespace aerometry::lab::detail {

class setting_editor {
 public:
  [[nodiscard]] static std::vector<setting>& items(setting& parent) { return parent.items_; }
  /// The entry must be there.
  [[nodiscard]] static setting& entry(setting& parent, std::string_view key) {
    return *std::ranges::find(parent.items_, key, &setting::key);
  }
  static void erase(setting& parent, std::string_view key) {
    std::erase_if(parent.items_, [key](const setting& each) { return each.key_ == key; });
  }

  /// A number or a text again, with another number before any unit.
  [[nodiscard]] static setting with_number(setting value, double number) {
    const auto unit = value.is(setting::kind::text) ? split_quantity(value.text_).unit_text : "";
    value.number_ = number;
    value.text_ = text(format_exact(number), unit.empty() ? "" : " ", unit);
    return value;
  }

  /// Gives a quantity's table this value in place of a key. With no other key, it becomes the
  /// value.
  static void settle(setting& quantity, const std::string& key, setting value) {
    erase(quantity, key);
    const bool alone = quantity.items_.empty();
    value.line_ = quantity.line_;
    value.key_ = alone ? quantity.key_ : "value";
    value.full_key_ = alone ? quantity.full_key_ : value.full_key_;
    (alone ? quantity : quantity.items_.emplace_back(value)) = value;
  }

  /// `header` is the dotted key of a section, and empty for the root.
  [[nodiscard]] static std::string toml(const setting& section, const std::string& header = "") {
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

 private:
  [[nodiscard]] static std::string key_of(const setting& each) {
    const auto is_bare = [](char c) {
      return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    };
    return !each.key_.empty() && std::ranges::all_of(each.key_, is_bare) ? each.key_
                                                                         : toml_string(each.key_);
  }

  [[nodiscard]] static std::string value_of(const setting& given) {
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
};

}  // namespace aerometry::lab::detail
