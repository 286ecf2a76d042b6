#pragma once
// Settings as a tree whose every error names the file, the line and the key. settings_file.hpp
// makes one from TOML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <filesystem>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry::lab {
namespace detail {

class setting_builder;
class setting_editor;

struct settings_origin {
  std::string name;              ///< for messages
  std::filesystem::path folder;  ///< of the files that the settings name
  input_file file{name};         ///< through which those are opened
};

/// The fewest letters to insert, remove or change (Levenshtein's distance).
[[nodiscard]] std::size_t edit_distance(std::string_view a, std::string_view b);

/// Whether two names differ only in case, spaces, hyphens and underscores.
[[nodiscard]] bool spelt_alike(std::string_view a, std::string_view b);

}  // namespace detail

/// A whole settings file, or any value in it. Asking for what is not there throws a file_error.
class setting {
 public:
  /// What a value can be.
  enum class kind { number, text, flag, list, table };

  /// Whether it is of this kind.
  [[nodiscard]] bool is(kind expected) const { return kind_ == expected; }
  /// Its own key, without those of the tables around it. A list's members have the list's.
  [[nodiscard]] const std::string& key() const { return key_; }
  /// Its key with those around it, as messages give it: "tube[2].radius".
  [[nodiscard]] const std::string& full_key() const { return full_key_; }
  /// The line on which it starts, from 1.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// The name of the file or text that it came from.
  [[nodiscard]] const std::string& source() const { return origin_->name; }

  /// The entry of a table with this key; null if there is none, or if this is no table.
  [[nodiscard]] const setting* find(std::string_view key) const;
  /// Whether `find` finds the key.
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  /// The entry with this key, which is required.
  [[nodiscard]] const setting& operator[](std::string_view key) const;
  /// The members of a list, or the entries of a table.
  [[nodiscard]] const std::vector<setting>& items(kind expected = kind::list) const;

  /// Refuses any other key in this table, and suggests the one that was meant.
  void allow(const std::vector<std::string_view>& keys) const;

  /// The one of these keys that is present, if any; two are an error.
  [[nodiscard]] const setting* one_of(const std::vector<std::string_view>& keys) const;

  /// A finite number.
  [[nodiscard]] double number() const;
  /// A list of finite numbers.
  [[nodiscard]] std::vector<double> numbers() const;
  /// A text that was given in quotes.
  [[nodiscard]] const std::string& word() const;
  /// Whether a key of this table is true; an absent one is false.
  [[nodiscard]] bool flag(std::string_view key) const;
  /// A number in SI, or a text with its unit.
  [[nodiscard]] double in_si(dimension expected) const {
    return is(kind::text) ? guard([&] { return parse_quantity(text_, expected); }) : number();
  }
  /// A file's name, taken from the folder of the settings.
  [[nodiscard]] std::filesystem::path path() const;

  /// The file of that name: see input_file::other.
  [[nodiscard]] input_file file() const { return origin_->file.other(path()); }

  /// The choice that a key of this table names; the first if the key is absent.
  template <class Value>
  [[nodiscard]] Value choose(std::string_view key,
                             const std::vector<std::pair<std::string, Value>>& choices) const {
    const auto* given = find(key);
    std::string names;
    for (const auto& [name, value] : choices) {
      if (given == nullptr || detail::spelt_alike(given->word(), name)) {
        return value;
      }
      names += (names.empty() ? "" : ", ") + name;
    }
    (*this)[key].refuse(detail::message(detail::coded("not_a_choice"), "'", (*this)[key].word(),
                                        "' is not one of: ", names));
  }

  /// A row for each value, in the order of the file. It has the full key and the text, for a record
  /// of the run; then, for a report, the name in words, the value, and what else is said of it.
  [[nodiscard]] table as_given() const;

  /// The entries of a table in the order in which they were written, but with a quantity's value
  /// first. The members of a list stay as they are.
  [[nodiscard]] std::vector<const setting*> in_order() const;

  /// Throws a file_error with this setting's place before the cause.
  [[noreturn]] void fail(const std::string& cause) const;

  /// Runs `action`, and puts this setting's place before the message of any of the library's
  /// errors.
  template <std::invocable Action>
  // NOLINTNEXTLINE(modernize-use-nodiscard): an action may only check
  std::invoke_result_t<Action> guard(const Action& action) const {
    return detail::with_place([this] { return place(); }, action);
  }

 private:
  friend class detail::setting_builder;
  friend class detail::setting_editor;

  [[noreturn]] void refuse(const diagnostic& cause) const;

  explicit setting(std::shared_ptr<const detail::settings_origin> origin)
      : origin_(std::move(origin)) {}

  void expect(kind expected) const;

  [[nodiscard]] diagnostic place() const;

  /// Whether it is the key of a quantity's table that says what the quantity is.
  [[nodiscard]] bool is_value() const;

  void add_rows_to(table& inputs, const std::string& name) const;

  [[nodiscard]] std::string key_in_words() const;

  [[nodiscard]] std::string joined(std::span<const setting* const> entries) const;

  [[nodiscard]] std::string in_words(bool with_key) const {
    return (with_key ? key_in_words() + ' ' : "") + (items_.empty() ? text_ : joined(in_order()));
  }

  [[nodiscard]] std::string written() const;

  std::shared_ptr<const detail::settings_origin> origin_;
  std::size_t line_ = 0;
  std::size_t column_ = 0;
  std::string key_;
  std::string full_key_;
  kind kind_ = kind::table;
  bool is_section_ = false;  ///< a [table] or [[list]], not a value written after an equals sign
  double number_ = 0;
  std::string text_;
  std::vector<setting> items_;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/settings/setting.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
