#pragma once
// Warnings and errors as data. Programs act on the code, the place, the subject and the options;
// the words are for people, and may change in any release.
//
//   for (const diagnostic& each : result.warnings.diagnostics()) {
//     if (each.code == "drift") { reject(each.subject); }
//   }

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <algorithm>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace aerometry {

/// Where the cause of a warning or an error lies. What is not known is empty, or 0.
struct diagnostic_place {
  std::string file{};                ///< as a record's or a setting's `source` names it
  std::size_t line = 0;              ///< from 1; in a workbook, the row
  std::string key{};                 ///< of a setting: "tube[2].radius"
  std::vector<std::string> items{};  ///< all the shots, points or channels that it strikes
};

/// An option that settles a warning or an error.
struct option_hint {
  std::string name;        ///< "read_options::missing"
  std::string value{};     ///< as a user would say it: "drop"; empty if any will do
  std::size_t start = 0;   ///< of the bytes of the diagnostic's words that speak of it
  std::size_t length = 0;  ///< 0 if none do
};

/// A front's own words for an option, such as its flag. With none, the library's stay.
using option_wording = std::function<std::optional<std::string>(const option_hint&)>;

/// One warning or error.
struct diagnostic {
  std::string code{};  ///< the kind: "drift". Empty for a warning that was given as plain text.
  diagnostic_place place{};
  std::string subject{};  ///< the quantity, column, tap or tube that it is about
  std::vector<option_hint> options{};
  std::string heading{};  ///< what goes before the words, to tell the place: "Shot 3: "
  std::string words{};

  /// The whole message.
  [[nodiscard]] std::string text() const { return heading + words; }
};

/// The same diagnostic, speaking of its options in a front's words.
[[nodiscard]] inline diagnostic reworded(diagnostic given, const option_wording& wording) {
  std::string words;
  std::size_t copied = 0;
  for (auto& option : given.options) {
    if (option.length == 0) {
      continue;
    }
    const auto as_given = given.words.substr(option.start, option.length);
    const auto spoken = wording ? wording(option).value_or(as_given) : as_given;
    words += given.words.substr(copied, option.start - copied);
    copied = option.start + option.length;
    option.start = words.size();
    option.length = spoken.size();
    words += spoken;
  }
  given.words = words + given.words.substr(copied);
  return given;
}

/// Reasons to doubt a result, each a full sentence. Results hold theirs in a member `warnings`.
/// It is a vector of their texts, and may be changed as one.
class warning_list : public std::vector<std::string> {
 public:
  using std::vector<std::string>::vector;
  warning_list() = default;
  warning_list(std::vector<std::string> texts) : std::vector<std::string>(std::move(texts)) {}
  warning_list(diagnostic only) { add(std::move(only)); }

  /// Appends a warning with its data.
  void add(diagnostic warning) {
    push_back(warning.text());
    known_.push_back(std::move(warning));
  }

  /// The data of each warning, in the order of the texts.
  [[nodiscard]] std::vector<diagnostic> diagnostics() const {
    std::vector<diagnostic> all;
    all.reserve(size());
    std::size_t next = 0;  // the data are in the order of the texts, unless those were moved
    for (const auto& text : *this) {
      std::size_t tried = 0;
      while (tried < known_.size() && !renders(known_[(next + tried) % known_.size()], text)) {
        ++tried;
      }
      if (tried == known_.size()) {
        all.push_back({.words = text});
      } else {
        all.push_back(known_[(next + tried) % known_.size()]);
        next += tried + 1;
      }
    }
    return all;
  }

  /// Whether a warning has this code.
  [[nodiscard]] bool has(std::string_view code) const { return without(code).size() < size(); }

  /// The warnings that have another code.
  [[nodiscard]] warning_list without(std::string_view code) const {
    warning_list others;
    for (auto& each : diagnostics()) {
      if (each.code != code) {
        others.add(std::move(each));
      }
    }
    return others;
  }

 private:
  [[nodiscard]] static bool renders(const diagnostic& data, std::string_view text) {
    return text.starts_with(data.heading) && text.substr(data.heading.size()) == data.words;
  }

  std::vector<diagnostic> known_;
};

/// Adds the warnings that `list` does not hold yet, each after `prefix`.
inline void merge_warnings(warning_list& list, const warning_list& more,
                           const std::string& prefix = {}) {
  for (auto& each : more.diagnostics()) {
    each.heading.insert(0, prefix);
    if (std::find(list.begin(), list.end(), each.text()) == list.end()) {
      list.add(std::move(each));
    }
  }
}

/// The same for a list of their texts alone.
inline void merge_warnings(std::vector<std::string>& list, const warning_list& more,
                           const std::string& prefix = {}) {
  warning_list merged(std::move(list));
  merge_warnings(merged, more, prefix);
  list = std::move(merged);
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
