#pragma once
// The bodies of numeric/diagnostic.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/diagnostic.hpp>

#include <algorithm>

namespace aerometry {

AEROMETRY_INLINE diagnostic reworded(diagnostic given, const option_wording& wording) {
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

AEROMETRY_INLINE std::vector<diagnostic> diagnostic_list::diagnostics() const {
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

AEROMETRY_INLINE diagnostic_list diagnostic_list::without(std::string_view code) const {
  diagnostic_list others;
  for (auto& each : diagnostics()) {
    if (each.code != code) {
      others.add(std::move(each));
    }
  }
  return others;
}

AEROMETRY_INLINE bool diagnostic_list::has(std::string_view code) const {
  return std::ranges::any_of(known_, [&](const diagnostic& data) {
    return data.code == code && std::find(begin(), end(), data.text()) != end();
  });
}

AEROMETRY_INLINE void diagnostic_list::merge(const diagnostic_list& more,
                                             const std::string& prefix) {
  for (auto& each : more.diagnostics()) {
    each.heading.insert(0, prefix);
    if (std::find(begin(), end(), each.text()) == end()) {
      add(std::move(each));
    }
  }
}

AEROMETRY_INLINE void merge_warnings(warning_list& list, const warning_list& more,
                                     const std::string& prefix) {
  diagnostic_list merged(std::move(list));
  merged.merge(more, prefix);
  list = std::move(merged);
}

}  // namespace aerometry
