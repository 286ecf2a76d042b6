#pragma once
// Warnings and errors as data. Programs act on the code, the place, the subject and the options;
// the words are for people, and may change in any release.
//
//   for (const diagnostic& each : result.warnings.diagnostics()) {
//     if (each.code == "drift") { reject(each.subject); }
//   }

#include <aerometry/numeric/detail/hide_macros.hpp>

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
  /// The same with the code behind it, by which the manual lists what to do.
  [[nodiscard]] std::string text_and_code() const {
    return code.empty() ? text() : text() + " [" + code + "]";
  }
};

/// The same diagnostic, speaking of its options in a front's words.
[[nodiscard]] diagnostic reworded(diagnostic given, const option_wording& wording);

/// Reasons to doubt a result, each a full sentence.
using warning_list = std::vector<std::string>;

/// Warnings with their data, as results hold them in a member `warnings`. It may be read and
/// changed as the list of their texts; a text that is copied elsewhere leaves its data behind.
class diagnostic_list : public warning_list {
 public:
  using warning_list::warning_list;
  diagnostic_list() = default;
  diagnostic_list(warning_list texts) : warning_list(std::move(texts)) {}
  diagnostic_list(diagnostic only) { add(std::move(only)); }

  /// Appends a warning with its data.
  void add(diagnostic warning) {
    push_back(warning.text());
    known_.push_back(std::move(warning));
  }

  /// The data of each warning, in the order of the texts.
  [[nodiscard]] std::vector<diagnostic> diagnostics() const;

  /// Whether a warning has this code.
  [[nodiscard]] bool has(std::string_view code) const;

  /// The warnings that have another code.
  [[nodiscard]] diagnostic_list without(std::string_view code) const;

  /// Adds the warnings that it does not hold yet, each after `prefix` and with its data.
  void merge(const diagnostic_list& more, const std::string& prefix = {});

 private:
  [[nodiscard]] static bool renders(const diagnostic& data, std::string_view text) {
    return text.starts_with(data.heading) && text.substr(data.heading.size()) == data.words;
  }

  std::vector<diagnostic> known_;
};

/// Adds the texts that `list` does not hold yet, each after `prefix`.
void merge_warnings(warning_list& list, const warning_list& more, const std::string& prefix = {});

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/numeric/detail/diagnostic.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
