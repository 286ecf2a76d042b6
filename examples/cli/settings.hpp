#pragma once
// A TOML file as a tree whose every error names the file, the line and the key.

#include "output.hpp"

#include <aerometry/io/unit_text.hpp>

#include <memory>

namespace cli {

class setting {
 public:
  enum class kind { number, text, flag, list, table };

  /// Reads a file of at most 4 MiB, nested at most 16 deep, and notes its contents as inputs.
  [[nodiscard]] static setting load(const std::string& path, output& out);

  [[nodiscard]] bool is(kind expected) const { return kind_ == expected; }
  [[nodiscard]] const std::string& key() const { return key_; }
  [[nodiscard]] const setting* find(std::string_view key) const;
  [[nodiscard]] bool has(std::string_view key) const { return find(key) != nullptr; }
  [[nodiscard]] const setting& operator[](std::string_view key) const;
  /// The members of a list, or the entries of a table.
  [[nodiscard]] const std::vector<setting>& items(kind expected = kind::list) const;

  /// Refuses any other key in this table.
  void allow(const std::vector<std::string_view>& keys) const;
  /// The one of these keys that is present, if any; two are an error.
  [[nodiscard]] const setting* one_of(const std::vector<std::string_view>& keys) const;

  [[nodiscard]] double number() const;
  [[nodiscard]] std::vector<double> numbers() const;
  [[nodiscard]] const std::string& word() const;
  [[nodiscard]] bool flag(std::string_view key) const;
  /// A number in SI, or a text with its unit.
  [[nodiscard]] double in_si(am::dimension expected) const;
  /// A file's name, taken from the folder of the TOML file.
  [[nodiscard]] std::string path() const;

  /// The choice that a key names; the first if the key is absent.
  template <class Value>
  [[nodiscard]] Value choose(std::string_view key,
                             const std::vector<std::pair<std::string, Value>>& choices) const {
    const auto* given = find(key);
    std::string names;
    for (const auto& [name, value] : choices) {
      if (given == nullptr || spelt_alike(given->word(), name)) {
        return value;
      }
      names += (names.empty() ? "" : ", ") + name;
    }
    (*this)[key].fail("'" + (*this)[key].word() + "' is not one of: " + names);
  }

  [[noreturn]] void fail(const std::string& cause) const;

  /// Runs `action`, and puts this setting's place before the message of any error.
  template <class Action>
  auto guard(const Action& action) const {  // NOLINT(modernize-use-nodiscard): it may be void
    return with_place([this] { return place(); }, action);
  }

 private:
  friend struct setting_builder;

  [[nodiscard]] static bool spelt_alike(std::string_view a, std::string_view b);
  void expect(kind expected) const;
  [[nodiscard]] std::string place() const;

  std::shared_ptr<const std::string> file_;
  std::size_t line_ = 0;
  std::string key_;
  std::string full_key_;
  kind kind_ = kind::table;
  double number_ = 0;
  std::string text_;
  std::vector<setting> items_;
};

}  // namespace cli
