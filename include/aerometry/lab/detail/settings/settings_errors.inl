#pragma once
// The bodies of lab/settings_errors.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/detail/units/unit_symbols.hpp>
#include <aerometry/lab/detail/expression/expression_parser.hpp>
#include <aerometry/lab/detail/settings/setting_editor.hpp>
#include <aerometry/lab/settings_errors.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <array>
#include <map>
#include <set>

namespace aerometry::lab::detail {

/// A copy of some settings, from which one faulty key after another is taken out.
class settings_mender {
 public:
  explicit settings_mender(const setting& given) : root_(given) { index(root_); }

  [[nodiscard]] const setting& mended() const { return root_; }

  /// An error in another file, such as a missing column, lies at the setting that names its
  /// subject.
  [[nodiscard]] diagnostic located(diagnostic cause) const {
    const auto names_it = [&](const auto& each) {
      return each.second.own->is(setting::kind::text) && each.second.own->word() == cause.subject;
    };
    if (const auto found = std::ranges::find_if(entries_, names_it);
        cause.code == "no_such_column" && cause.place.key.empty() && found != entries_.end()) {
      cause.place = {root_.source(), found->second.own->line(), found->first};
    }
    return cause;
  }

  /// Whether the error would be there had nothing been mended.
  [[nodiscard]] bool stands_alone(const diagnostic& cause) const {
    const auto key = key_of(cause);
    if (tries_.contains(key)) {
      return false;
    }
    const auto table = table_of(key);
    if (cause.code == "missing_key") {
      return !misspelt_.contains(table) && !has_lost_meaning(table);
    }
    if (is_one_of(cause.code,
                  {"unknown_key", "wrong_kind", "not_a_choice", "not_a_number", "unit_unknown",
                   "gauge_pressure", "not_positive", "negative", "no_such_column"})) {
      return true;
    }
    // Any other must lie in one value or quantity, which names nothing that was mended.
    const auto found = entries_.find(key);
    if (found == entries_.end() || has_lost_meaning(table) || has_lost_meaning(key + '.')) {
      return false;
    }
    const auto& own = *found->second.own;
    return !is_section(own) &&
           (cause.code == "wrong_unit" ||
            !(has_lost_section_ || upset_.contains(table) || names_mended(own)));
  }

  /// Takes the error's key out. Tells whether anything was left to try.
  [[nodiscard]] bool mend(const diagnostic& cause) {
    if (!tries_.contains(key_of(cause)) && !tries_.empty() && !stands_alone(cause)) {
      upset_.insert(table_of(key_of(cause)));
    }
    if (cause.code == "unknown_key") {
      misspelt_.insert(table_of(cause.place.key));
    }
    const bool changed = cause.place.file == root_.source() && take_out(cause);
    entries_.clear();
    index(root_);
    return changed;
  }

 private:
  struct entry {
    setting* own;
    setting* parent;
  };

  [[nodiscard]] static bool is_section(const setting& each) {
    return each.is(setting::kind::table) && !each.has("value") && !each.has("column");
  }

  /// With its dot, and empty for the root.
  [[nodiscard]] static std::string table_of(const std::string& key) {
    return key.substr(0, key.rfind('.') + 1);
  }

  [[nodiscard]] static std::string key_of(const diagnostic& cause) {
    const auto& key = cause.place.key;
    return cause.code == "missing_key" ? text(key, key.empty() ? "" : ".", cause.subject) : key;
  }

  /// Whether a quantity's table has lost a key that says what it is.
  [[nodiscard]] bool has_lost_meaning(const std::string& table) const {
    return std::ranges::any_of(
        std::array{"value", "readings", "column", "unit", "between", "one_of"},
        [&](const char* each) { return tries_.contains(table + each); });
  }

  /// Whether it is a text with a word that is part of a mended key, as an equation has its inputs.
  [[nodiscard]] bool names_mended(const setting& given) const {
    const auto words_in = [](std::string words) {
      std::ranges::replace_if(words, std::not_fn(is_name_byte), ' ');
      return aerometry::detail::words_of(words);
    };
    const auto words = words_in(given.is(setting::kind::text) ? given.word() : "");
    return std::ranges::any_of(tries_, [&](const auto& each) {
      const auto parts = words_in(each.first);
      return std::ranges::find_first_of(words, parts) != words.end();
    });
  }

  /// Puts a stand-in in the place of the error's key. If that was tried, it removes the key, and
  /// after that it does the same with the table or list around it.
  [[nodiscard]] bool take_out(const diagnostic& cause) {
    auto key = key_of(cause);
    if (cause.code == "missing_key" && !entries_.contains(key)) {
      const auto table = entries_.find(cause.place.key);
      if (table == entries_.end()) {
        return false;
      }
      if (tries_[key]++ == 0) {
        setting_editor::add_stand_in(*table->second.own, cause.subject, key);
        return true;
      }
      key = cause.place.key;
    }
    for (auto at = entries_.find(key); at != entries_.end() && at->second.parent != nullptr;
         at = entries_.find(at->second.parent->full_key())) {
      const auto [own, parent] = at->second;
      has_lost_section_ = has_lost_section_ || (parent == &root_ && is_section(*own));
      if (tries_[at->first]++ == 0) {
        setting_editor::make_stand_in(*own);
        return true;
      }
      if (parent->is(setting::kind::table)) {
        setting_editor::erase(*parent, std::string(own->key()));
        return true;
      }
    }
    return false;
  }

  void index(setting& each, setting* parent = nullptr) {
    entries_.emplace(each.full_key(), entry{&each, parent});
    for (auto& item : setting_editor::items(each)) {
      index(item, &each);
    }
  }

  setting root_;
  std::map<std::string, entry> entries_;  ///< by their full keys
  std::map<std::string, int> tries_;
  bool has_lost_section_ = false;   ///< whose results other keys may name
  std::set<std::string> upset_;     ///< the tables in which a key failed only for another's fault
  std::set<std::string> misspelt_;  ///< the tables that had an unknown key
};

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE std::vector<diagnostic> settings_errors(
    const setting& given, const diagnostic& first,
    const std::function<void(const setting&)>& read) {
  constexpr std::size_t most_further_errors = 30;
  constexpr int most_readings = 100;  // an error takes one to three
  detail::settings_mender mender(given);
  auto cause = mender.located(first);
  std::vector found{cause};
  for (int readings = 0;
       readings < most_readings && found.size() <= most_further_errors && mender.mend(cause);
       ++readings) {
    try {
      read(mender.mended());
      break;
    } catch (const std::exception& error) {
      cause = mender.located(diagnostic_of(error));
    }
    if (cause.place.file == given.source() && mender.stands_alone(cause)) {
      found.push_back(cause);
    }
  }
  return found;
}

}  // namespace aerometry::lab
