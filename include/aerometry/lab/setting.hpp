#pragma once
// Settings as a tree whose every error names the file, the line and the key. settings_file.hpp
// makes one from TOML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/unit_text.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/uncertainty/table.hpp>

#include <algorithm>
#include <array>
#include <filesystem>
#include <memory>
#include <numeric>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace aerometry::lab {
namespace detail {

class setting_builder;
class setting_editor;

struct settings_origin {
  std::string name;              ///< for messages
  std::filesystem::path folder;  ///< of the files that the settings name
};

/// The fewest letters to insert, remove or change (Levenshtein's distance).
[[nodiscard]] inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
    }
  }
  return row.back();
}

/// Whether two names differ only in case, spaces, hyphens and underscores.
[[nodiscard]] inline bool spelt_alike(std::string_view a, std::string_view b) {
  const auto plain = [](std::string_view name) {
    return replaced(replaced(folded(name), "_", ""), "-", "");
  };
  return plain(a) == plain(b);
}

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
  [[nodiscard]] const setting* find(std::string_view key) const {
    const auto found = std::find_if(items_.begin(), items_.end(),
                                    [key](const setting& item) { return item.key_ == key; });
    return is(kind::table) && found != items_.end() ? &*found : nullptr;
  }
  /// Whether `find` finds the key.
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  /// The entry with this key, which is required.
  [[nodiscard]] const setting& operator[](std::string_view key) const {
    expect(kind::table);
    const auto* found = find(key);
    if (found == nullptr) {
      fail(detail::text("the key '", key, "' is missing"));
    }
    return *found;
  }
  /// The members of a list, or the entries of a table.
  [[nodiscard]] const std::vector<setting>& items(kind expected = kind::list) const {
    expect(expected);
    return items_;
  }

  /// Refuses any other key in this table, and suggests the one that was meant.
  void allow(const std::vector<std::string_view>& keys) const {
    for (const auto& item : items(kind::table)) {
      if (std::find(keys.begin(), keys.end(), item.key_) != keys.end()) {
        continue;
      }
      std::string expected;
      std::string hint;
      for (const auto key : keys) {
        expected += detail::text(expected.empty() ? "" : ", ", key);
        if (hint.empty() && detail::edit_distance(detail::folded(item.key_), key) <= 2) {
          hint = detail::text(" (did you mean '", key, "'?)");
        }
      }
      item.fail(detail::text("unknown key '", item.key_, "'", hint, "; expected: ", expected));
    }
  }

  /// The one of these keys that is present, if any; two are an error.
  [[nodiscard]] const setting* one_of(const std::vector<std::string_view>& keys) const {
    const setting* found = nullptr;
    for (const auto key : keys) {
      if (found != nullptr && has(key)) {
        (*this)[key].fail(detail::text("give '", found->key_, "' or '", key, "', not both"));
      }
      found = has(key) ? find(key) : found;
    }
    return found;
  }

  /// A finite number.
  [[nodiscard]] double number() const {
    expect(kind::number);
    if (!std::isfinite(number_)) {
      fail(text_ + " is not a finite number");
    }
    return number_;
  }
  /// A list of finite numbers.
  [[nodiscard]] std::vector<double> numbers() const {
    std::vector<double> values;
    for (const auto& item : items()) {
      values.push_back(item.number());
    }
    return values;
  }
  /// A text that was given in quotes.
  [[nodiscard]] const std::string& word() const {
    expect(kind::text);
    return text_;
  }
  /// Whether a key of this table is true; an absent one is false.
  [[nodiscard]] bool flag(std::string_view key) const {
    if (!has(key)) {
      return false;
    }
    (*this)[key].expect(kind::flag);
    return (*this)[key].text_ == "true";
  }
  /// A number in SI, or a text with its unit.
  [[nodiscard]] double in_si(dimension expected) const {
    return is(kind::text) ? guard([&] { return parse_quantity(text_, expected); }) : number();
  }
  /// A file's name, taken from the folder of the settings.
  [[nodiscard]] std::filesystem::path path() const {
    return origin_->folder / detail::replaced(word(), "\\", "/");
  }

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
    (*this)[key].fail("'" + (*this)[key].word() + "' is not one of: " + names);
  }

  /// A row for each value, in the order of the file. It has the full key and the text, for a record
  /// of the run; then, for a report, the name in words, the value, and what else is said of it.
  [[nodiscard]] table as_given() const {
    table inputs{{"key", "as given", "input", "value", "errors and other keys"}};
    add_rows_to(inputs, "");
    return inputs;
  }

  /// The entries of a table in the order in which they were written, but with a quantity's value
  /// first. The members of a list stay as they are.
  [[nodiscard]] std::vector<const setting*> in_order() const {
    std::vector<const setting*> entries;
    entries.reserve(items_.size());
    for (const auto& item : items_) {
      entries.push_back(&item);
    }
    std::ranges::stable_sort(entries, {}, [&](const setting* each) {
      const bool stays = !is(kind::table) || (!is_section_ && each->is_value());
      return stays ? std::pair<std::size_t, std::size_t>() : std::pair(each->line_, each->column_);
    });
    return entries;
  }

  /// Throws a file_error with this setting's place before the cause.
  [[noreturn]] void fail(const std::string& cause) const {
    throw file_error(detail::headed(place(), detail::message(cause)));
  }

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

  explicit setting(std::shared_ptr<const detail::settings_origin> origin)
      : origin_(std::move(origin)) {}

  void expect(kind expected) const {
    constexpr std::array names{"a number", "a text in quotes", "true or false", "a list",
                               "a table"};
    if (kind_ != expected) {
      fail(detail::text("expected ", names.at(static_cast<std::size_t>(expected)), ", not ",
                        names.at(static_cast<std::size_t>(kind_))));
    }
  }

  [[nodiscard]] diagnostic place() const {
    return full_key_.empty() ? detail::message(detail::file_place(source()))
                             : detail::message(detail::file_place(source(), line_), ", ",
                                               detail::key_place(full_key_));
  }

  /// Whether it is the key of a quantity's table that says what the quantity is.
  [[nodiscard]] bool is_value() const {
    return detail::is_one_of(key_, {"value", "readings", "column", "between", "one_of"});
  }

  void add_rows_to(table& inputs, const std::string& name) const {
    if (!is_section_) {
      const auto entries = is(kind::table) ? in_order() : std::vector<const setting*>();
      const bool has_value = !entries.empty() && entries[0]->is_value();
      return inputs.add_row(
          {full_key_, written(), name,
           has_value ? entries[0]->in_words(entries[0]->key_ != "value") : in_words(false),
           has_value ? joined(std::span(entries).subspan(1)) : ""});
    }
    // The keys of these tables are the user's own names.
    const bool names = detail::is_one_of(full_key_, {"inputs", "results"});
    std::size_t number = 0;
    for (const auto* item : in_order()) {
      const auto own = is(kind::list) ? detail::text(++number) : item->key_in_words();
      // The bookkeeping of a saved file, which its covariance sums up.
      if (full_key_ != "correlated" ||
          !detail::is_one_of(item->key_, {"errors", "origins", "warnings"})) {
        item->add_rows_to(inputs, names          ? item->key_
                                  : name.empty() ? own
                                                 : detail::text(name, ' ', own));
      }
    }
  }

  [[nodiscard]] std::string key_in_words() const { return detail::replaced(key_, "_", " "); }

  [[nodiscard]] std::string joined(std::span<const setting* const> entries) const {
    std::string parts;
    for (const auto* each : entries) {
      const bool nests = is(kind::list) && !each->items_.empty();
      parts += parts.empty()              ? ""
               : key_ == "between"        ? " and "
               : nests || is(kind::table) ? "; "
                                          : ", ";
      const auto words = each->in_words(is(kind::table) && each->key_ != "value");
      parts += nests ? "(" + words + ")" : words;
    }
    return parts;
  }

  [[nodiscard]] std::string in_words(bool with_key) const {
    return (with_key ? key_in_words() + ' ' : "") + (items_.empty() ? text_ : joined(in_order()));
  }

  [[nodiscard]] std::string written() const {
    std::string parts;
    for (const auto& item : items_) {
      parts += detail::text(parts.empty() ? "" : ", ", is(kind::table) ? item.key_ + " = " : "",
                            item.written());
    }
    return is(kind::list) ? "[" + parts + "]" : is(kind::table) ? "{" + parts + "}" : text_;
  }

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

#include <aerometry/numeric/detail/restore_macros.hpp>
