#include "settings.hpp"

#include <aerometry/io/detail/open_input.hpp>
#include <aerometry/io/line_reader.hpp>

#define TOML_HEADER_ONLY 1
#define TOML_ENABLE_FORMATTERS 0
#define TOML_MAX_NESTED_VALUES 16
#include <toml++/toml.h>

#include <numeric>

namespace cli {
namespace {

constexpr std::size_t max_bytes = 4U << 20U;
constexpr std::size_t max_key_parts = 16;

/// The parser recurses on each part of a dotted key, and sets no limit of its own.
bool has_deep_key(std::string_view line) {
  std::size_t dots = 0;
  char quote = 0;
  for (std::size_t i = 0; i < line.size() && (quote != 0 || line[i] != '#') && dots < max_key_parts;
       ++i) {
    const char c = line[i];
    if (quote != 0) {
      i += quote == '"' && c == '\\' ? 1 : 0;
      quote = c == quote ? '\0' : quote;
    } else if (c == '"' || c == '\'') {
      quote = c;
    } else {
      dots = c == ',' || c == '=' ? 0 : dots + (c == '.' ? 1 : 0);
    }
  }
  return dots >= max_key_parts;
}

std::string read_document(const std::string& path) {
  auto in = am::detail::open_input(path);
  am::detail::line_reader lines(in, path);
  std::string document;
  for (std::string_view line; lines.next(line);) {
    if (lines.bytes_read() > max_bytes) {
      am::detail::fail<am::file_error>(path,
                                       ": it is larger than the limit of 4 MiB for a TOML file");
    }
    if (has_deep_key(line)) {
      am::detail::fail<am::file_error>(path, ", line ", lines.line_number(),
                                       ": a key is nested deeper than the limit of ",
                                       max_key_parts);
    }
    document += am::detail::replaced(am::detail::as_utf8(line), "\xC2\xA0", " ") + '\n';
  }
  return document;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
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

}  // namespace

struct setting_builder {
  std::shared_ptr<const std::string> file;
  am::table inputs{{"input", "as given"}};

  /// `in_line` is whether the node is part of a value whose whole text is already noted.

  setting build(const toml::node& node, const std::string& key, const std::string& full_key,
                bool in_line) {
    setting result;
    result.file_ = file;
    result.line_ = node.source().begin.line;
    result.key_ = key;
    result.full_key_ = full_key;
    const auto* table = node.as_table();
    const auto* list = node.as_array();
    const bool section =
        !in_line && ((table != nullptr && !table->is_inline()) || node.is_array_of_tables());
    if (table != nullptr) {
      for (const auto& [name, member] : *table) {
        const std::string inner(name.str());
        result.items_.push_back(
            build(member, inner, full_key.empty() ? inner : text(full_key, '.', inner), !section));
      }
    } else if (list != nullptr) {
      result.kind_ = setting::kind::list;
      for (const auto& member : *list) {
        result.items_.push_back(
            build(member, key, text(full_key, '[', result.items_.size() + 1, ']'), !section));
      }
    } else {
      set_scalar(result, node);
    }
    if (!section && !in_line) {
      inputs.add_row({full_key, as_given(result)});
    }
    return result;
  }

  static void set_scalar(setting& result, const toml::node& node) {
    if (const auto* words = node.as_string()) {
      result.kind_ = setting::kind::text;
      result.text_ = words->get();
    } else if (const auto* flag = node.as_boolean()) {
      result.kind_ = setting::kind::flag;
      result.text_ = flag->get() ? "true" : "false";
    } else if (const auto* whole = node.as_integer();
               whole != nullptr || node.is_floating_point()) {
      result.kind_ = setting::kind::number;
      result.number_ =
          whole != nullptr ? static_cast<double>(whole->get()) : node.as_floating_point()->get();
      result.text_ = am::format_exact(result.number_);
    } else {
      result.fail("a date or time is not expected here");
    }
  }

  static std::string as_given(const setting& value) {
    std::string parts;
    for (const auto& item : value.items_) {
      parts += text(parts.empty() ? "" : ", ",
                    value.is(setting::kind::table) ? item.key_ + " = " : "", as_given(item));
    }
    return value.is(setting::kind::list)    ? "[" + parts + "]"
           : value.is(setting::kind::table) ? "{" + parts + "}"
                                            : value.text_;
  }
};

setting setting::load(const std::string& path, output& out) {
  try {
    setting_builder builder{std::make_shared<const std::string>(path)};
    auto root = builder.build(toml::parse(read_document(path)), "", "", false);
    out.note_inputs(builder.inputs);
    return root;
  } catch (const toml::parse_error& error) {
    am::detail::fail<am::file_error>(path, ", line ", error.source().begin.line, ": ",
                                     error.description());
  }
}

std::string setting::place() const {
  return full_key_.empty() ? *file_ : text(*file_, ", line ", line_, ", ", full_key_);
}

void setting::fail(const std::string& cause) const {
  am::detail::fail<am::file_error>(place(), ": ", cause);
}

void setting::expect(kind expected) const {
  constexpr std::array names{"a number", "a text in quotes", "true or false", "a list", "a table"};
  if (kind_ != expected) {
    fail(text("expected ", names.at(static_cast<std::size_t>(expected)), ", not ",
              names.at(static_cast<std::size_t>(kind_))));
  }
}

bool setting::spelt_alike(std::string_view a, std::string_view b) {
  const auto plain = [](std::string_view name) {
    return am::detail::replaced(am::detail::replaced(am::detail::folded(name), "_", ""), "-", "");
  };
  return plain(a) == plain(b);
}

const setting* setting::find(std::string_view key) const {
  const auto found = std::find_if(items_.begin(), items_.end(),
                                  [key](const setting& item) { return item.key_ == key; });
  return is(kind::table) && found != items_.end() ? &*found : nullptr;
}

const setting& setting::operator[](std::string_view key) const {
  expect(kind::table);
  const auto* found = find(key);
  if (found == nullptr) {
    fail(text("the key '", key, "' is missing"));
  }
  return *found;
}

const std::vector<setting>& setting::items(kind expected) const {
  expect(expected);
  return items_;
}

void setting::allow(const std::vector<std::string_view>& keys) const {
  for (const auto& item : items(kind::table)) {
    if (std::find(keys.begin(), keys.end(), item.key_) != keys.end()) {
      continue;
    }
    std::string expected;
    std::string hint;
    for (const auto key : keys) {
      expected += text(expected.empty() ? "" : ", ", key);
      hint = hint.empty() && edit_distance(am::detail::folded(item.key_), key) <= 2
                 ? text(" (did you mean '", key, "'?)")
                 : hint;
    }
    item.fail(text("unknown key '", item.key_, "'", hint, "; expected: ", expected));
  }
}

const setting* setting::one_of(const std::vector<std::string_view>& keys) const {
  const setting* found = nullptr;
  for (const auto key : keys) {
    if (found != nullptr && has(key)) {
      (*this)[key].fail(text("give '", found->key_, "' or '", key, "', not both"));
    }
    found = has(key) ? find(key) : found;
  }
  return found;
}

double setting::number() const {
  expect(kind::number);
  if (!std::isfinite(number_)) {
    fail(text_ + " is not a finite number");
  }
  return number_;
}

std::vector<double> setting::numbers() const {
  std::vector<double> values;
  for (const auto& item : items()) {
    values.push_back(item.number());
  }
  return values;
}

const std::string& setting::word() const {
  expect(kind::text);
  return text_;
}

bool setting::flag(std::string_view key) const {
  if (!has(key)) {
    return false;
  }
  (*this)[key].expect(kind::flag);
  return (*this)[key].text_ == "true";
}

double setting::in_si(am::dimension expected) const {
  return is(kind::text) ? guard([&] { return am::parse_quantity(text_, expected); }) : number();
}

std::string setting::path() const {
  return (std::filesystem::path(*file_).parent_path() / am::detail::replaced(word(), "\\", "/"))
      .string();
}

}  // namespace cli
