#pragma once
// The bodies of lab/setting.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/setting.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace aerometry::lab::detail {

AEROMETRY_INLINE std::size_t edit_distance(std::string_view a, std::string_view b) {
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

AEROMETRY_INLINE bool spelt_alike(std::string_view a, std::string_view b) {
  const auto plain = [](std::string_view name) {
    return replaced(replaced(folded(name), "_", ""), "-", "");
  };
  return plain(a) == plain(b);
}

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE const setting* setting::find(std::string_view key) const {
  const auto found = std::find_if(items_.begin(), items_.end(),
                                  [key](const setting& item) { return item.key_ == key; });
  return is(kind::table) && found != items_.end() ? &*found : nullptr;
}

AEROMETRY_INLINE const setting& setting::operator[](std::string_view key) const {
  expect(kind::table);
  const auto* found = find(key);
  if (found == nullptr) {
    refuse(detail::message(detail::coded("missing_key"), "the key '", detail::naming(key),
                           "' is missing"));
  }
  return *found;
}

AEROMETRY_INLINE const std::vector<setting>& setting::items(kind expected) const {
  expect(expected);
  return items_;
}

AEROMETRY_INLINE void setting::allow(const std::vector<std::string_view>& keys) const {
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
    item.refuse(detail::message(detail::coded("unknown_key"), "unknown key '",
                                detail::naming(item.key_), "'", hint, "; expected: ", expected));
  }
}

AEROMETRY_INLINE const setting* setting::one_of(const std::vector<std::string_view>& keys) const {
  const setting* found = nullptr;
  for (const auto key : keys) {
    if (found != nullptr && has(key)) {
      (*this)[key].fail(detail::text("give '", found->key_, "' or '", key, "', not both"));
    }
    found = has(key) ? find(key) : found;
  }
  return found;
}

AEROMETRY_INLINE double setting::number() const {
  expect(kind::number);
  if (!std::isfinite(number_)) {
    refuse(detail::message(detail::coded("not_a_number"), text_, " is not a finite number"));
  }
  return number_;
}

AEROMETRY_INLINE std::vector<double> setting::numbers() const {
  std::vector<double> values;
  for (const auto& item : items()) {
    values.push_back(item.number());
  }
  return values;
}

AEROMETRY_INLINE const std::string& setting::word() const {
  expect(kind::text);
  return text_;
}

AEROMETRY_INLINE bool setting::flag(std::string_view key) const {
  if (!has(key)) {
    return false;
  }
  (*this)[key].expect(kind::flag);
  return (*this)[key].text_ == "true";
}

AEROMETRY_INLINE std::filesystem::path setting::path() const {
  return origin_->folder / detail::replaced(word(), "\\", "/");
}

AEROMETRY_INLINE table setting::as_given() const {
  table inputs{{"key", "as given", "input", "value", "errors and other keys"}};
  add_rows_to(inputs, "");
  return inputs;
}

AEROMETRY_INLINE std::vector<const setting*> setting::in_order() const {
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

AEROMETRY_INLINE void setting::fail(const std::string& cause) const {
  refuse(detail::message(cause));
}

AEROMETRY_INLINE void setting::refuse(const diagnostic& cause) const {
  throw file_error(detail::headed(place(), cause));
}

AEROMETRY_INLINE void setting::expect(kind expected) const {
  constexpr std::array names{"a number", "a text in quotes", "true or false", "a list", "a table"};
  if (kind_ != expected) {
    refuse(detail::message(detail::coded("wrong_kind"), "expected ",
                           names.at(static_cast<std::size_t>(expected)), ", not ",
                           names.at(static_cast<std::size_t>(kind_))));
  }
}

AEROMETRY_INLINE diagnostic setting::place() const {
  return full_key_.empty() ? detail::message(detail::file_place(source()))
                           : detail::message(detail::file_place(source(), line_), ", ",
                                             detail::key_place(full_key_));
}

AEROMETRY_INLINE bool setting::is_value() const {
  return detail::is_one_of(key_, {"value", "readings", "column", "between", "one_of", "results"});
}

AEROMETRY_INLINE void setting::add_rows_to(table& inputs, const std::string& name) const {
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

AEROMETRY_INLINE std::string setting::key_in_words() const {
  return detail::replaced(key_, "_", " ");
}

AEROMETRY_INLINE std::string setting::joined(std::span<const setting* const> entries) const {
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

AEROMETRY_INLINE std::string setting::written() const {
  std::string parts;
  for (const auto& item : items_) {
    parts += detail::text(parts.empty() ? "" : ", ", is(kind::table) ? item.key_ + " = " : "",
                          item.written());
  }
  return is(kind::list) ? "[" + parts + "]" : is(kind::table) ? "{" + parts + "}" : text_;
}

}  // namespace aerometry::lab
