#pragma once
// Changes a copy of some settings, and writes it as TOML in the user's own units and order.

#include <aerometry/lab/setting.hpp>

#include <string>
#include <string_view>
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

  /// Makes a setting a number that most keys accept: 1, or 300 K, or 1 bar.
  static void make_stand_in(setting& each) {
    each.kind_ = setting::kind::number;
    each.is_section_ = false;
    const auto is = [&](const char* word) {
      return each.full_key_.find(word) != std::string::npos;
    };
    each.number_ = is("temperature") ? 300 : is("pressure") ? 1e5 : 1;
    each.text_ = text(each.number_);
    each.items_.clear();
  }
  /// Gives a table such a setting.
  static void add_stand_in(setting& table, std::string key, std::string full_key) {
    auto& added = table.items_.emplace_back(setting(table.origin_));
    added.key_ = std::move(key);
    added.full_key_ = std::move(full_key);
    make_stand_in(added);
  }

  /// A number or a text again, with another number before any unit.
  [[nodiscard]] static setting with_number(setting value, double number);

  /// Gives a quantity's table this value in place of a key. With no other key, it becomes the
  /// value.
  static void settle(setting& quantity, const std::string& key, setting value);

  /// `header` is the dotted key of a section, and empty for the root.
  [[nodiscard]] static std::string toml(const setting& section, const std::string& header = "");

 private:
  [[nodiscard]] static std::string key_of(const setting& each);

  [[nodiscard]] static std::string value_of(const setting& given);
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/setting_editor.inl>
#endif
