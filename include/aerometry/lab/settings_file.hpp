#pragma once
// Reads settings from TOML, through toml++. Text may be in any encoding that a record may be in.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/line_reader.hpp>
#include <aerometry/io/write_table.hpp>
#include <aerometry/lab/detail/settings/toml_library.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/setting.hpp>

#include <filesystem>
#include <sstream>
#include <string>

namespace aerometry::lab {

/// The largest settings file or text [bytes].
inline constexpr std::size_t max_settings_size = 4U << 20U;
/// How deep values, and the parts of a dotted key, may be nested.
inline constexpr std::size_t max_settings_depth = 16;
/// The newest format of settings, which saved rigs and transducers state in their key `version`. A
/// file without the key is of version 1.
inline constexpr int settings_version = 2;

namespace detail {

/// The parser recurses on each part of a dotted key, and sets no limit of its own.
[[nodiscard]] inline bool has_deep_key(std::string_view line) {
  std::size_t dots = 0;
  char quote = 0;
  for (std::size_t i = 0;
       i < line.size() && (quote != 0 || line[i] != '#') && dots < max_settings_depth; ++i) {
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
  return dots >= max_settings_depth;
}

/// The place of the first character beyond ASCII that is in no string or comment, or that follows a
/// backslash. toml++ 3.3 has undefined behaviour on many, such as the µ of an unquoted 400 µm.
[[nodiscard]] inline std::size_t find_stray_symbol(std::string_view document) {
  std::string_view closer;  // of the string or comment that is open
  const auto is_symbol = [&](std::size_t at) {
    return at < document.size() && (document[at] & 0x80) != 0;
  };
  for (std::size_t i = 0; i < document.size(); ++i) {
    const auto rest = document.substr(i);
    if (closer.empty()) {
      if (is_symbol(i)) {
        return i;
      }
      const bool is_long = rest.starts_with(R"(""")") || rest.starts_with("'''");
      closer = rest[0] == '#' ? "\n"
                              : rest.substr(0, is_long                             ? 3
                                               : rest[0] == '"' || rest[0] == '\'' ? 1
                                                                                   : 0);
      i += is_long ? 2 : 0;
    } else if (closer[0] == '"' && rest[0] == '\\') {
      if (const auto next = document.find_first_not_of(" \t\n", ++i); is_symbol(next)) {
        return next;
      }
    } else if (rest.starts_with(closer)) {
      // A long string may end in further quotation marks of its own.
      i += closer.size() == 3 ? std::min(rest.find_first_not_of(closer[0]), rest.size()) - 1 : 0;
      closer = {};
    }
  }
  return std::string_view::npos;
}

/// The text as UTF-8, with the no-break spaces of a word processor made plain.
[[nodiscard]] inline std::string read_document(std::istream& in, const std::string& name) {
  line_reader lines(in, name);
  std::string document;
  for (std::string_view line; lines.next(line);) {
    if (lines.bytes_read() > max_settings_size) {
      fail<file_error>(name, ": it is larger than the limit of 4 MiB for a TOML file");
    }
    if (has_deep_key(line)) {
      fail<file_error>(name, ", line ", lines.line_number(),
                       ": a key is nested deeper than the limit of ", max_settings_depth);
    }
    document += replaced(as_utf8(line), "\xC2\xA0", " ") + '\n';
  }
  if (const auto at = find_stray_symbol(document); at != std::string::npos) {
    fail<file_error>(
        name, ", line ", 1 + std::ranges::count(document.substr(0, at), '\n'),
        ": a symbol that is not ASCII must be inside plain quotation marks, as in \"400 µm\"");
  }
  return document;
}

class setting_builder {
 public:
  explicit setting_builder(settings_origin origin)
      : origin_(std::make_shared<const settings_origin>(std::move(origin))) {}

  [[nodiscard]] setting read(std::istream& in) const {
    try {
      const toml::table root = toml::parse(read_document(in, origin_->name));
      auto settings = build(root, "", "", 0);
      if (const auto* stated = settings.find("version");
          stated != nullptr && stated->number() > settings_version) {
        stated->fail(text("the file has version ", stated->number(),
                          " of the format, from a newer aerometry; this one reads up to version ",
                          settings_version));
      }
      return settings;
    } catch (const toml::parse_error& error) {
      fail<file_error>(origin_->name, ", line ", error.source().begin.line, ": ",
                       error.description());
    }
  }

 private:
  /// `depth` counts the brackets and braces around the node within one value.
  [[nodiscard]] setting build(const toml::node& node, const std::string& key,
                              const std::string& full_key, std::size_t depth) const {
    setting result(origin_);
    result.line_ = node.source().begin.line;
    result.column_ = node.source().begin.column;
    result.key_ = key;
    result.full_key_ = full_key;
    if (depth >= max_settings_depth) {
      fail<file_error>(origin_->name, ", line ", result.line_,
                       ": values are nested beyond the greatest depth of ", max_settings_depth);
    }
    const auto* entries = node.as_table();
    result.is_section_ =
        depth == 0 && ((entries != nullptr && !entries->is_inline()) || node.is_array_of_tables());
    const std::size_t inner = result.is_section_ ? 0 : depth + 1;
    if (entries != nullptr) {
      for (const auto& [name, member] : *entries) {
        const std::string own(name.str());
        result.items_.push_back(
            build(member, own, full_key.empty() ? own : text(full_key, '.', own), inner));
      }
    } else if (const auto* list = node.as_array()) {
      result.kind_ = setting::kind::list;
      for (const auto& member : *list) {
        result.items_.push_back(
            build(member, key, text(full_key, '[', result.items_.size() + 1, ']'), inner));
      }
    } else {
      set_scalar(result, node);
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
      result.text_ = format_exact(result.number_);
    } else {
      result.fail("a date or time is not expected here");
    }
  }

  std::shared_ptr<const settings_origin> origin_;
};

}  // namespace detail

/// Reads a TOML file. The files that it names are taken from its folder.
[[nodiscard]] inline setting load_settings(const input_file& file) {
  return detail::setting_builder({file.name(), file.path().parent_path()}).read(*file.open());
}

/// Reads TOML text. Messages call it `name`, and the files that it names are taken from `folder`.
[[nodiscard]] inline setting parse_settings(std::string_view toml, std::string name = "settings",
                                            std::filesystem::path folder = {}) {
  // One byte past the limit is enough to refuse it.
  std::istringstream in{std::string(toml.substr(0, max_settings_size + 1))};
  return detail::setting_builder({std::move(name), std::move(folder)}).read(in);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
