#pragma once
// The bodies of lab/settings_file.hpp.

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/lab/detail/settings/toml_library.hpp>
#include <aerometry/lab/settings_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <istream>
#include <memory>
#include <sstream>
#include <utility>

namespace aerometry::lab::detail {

/// toml++ recurses on each part of a dotted key and sets no limit, so a key of 200,000 parts
/// overflows the stack.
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

/// The text as UTF-8, with the no-break spaces of a word processor made plain.
[[nodiscard]] inline std::string read_document(std::istream& in, const std::string& name) {
  line_reader lines(in, name);
  std::string document;
  for (std::string_view line; lines.next(line);) {
    if (lines.bytes_read() > max_settings_size) {
      fail<file_error>(file_place(name), ": it is larger than the limit of 4 MiB for a TOML file");
    }
    if (has_deep_key(line)) {
      fail<file_error>(file_place(name, lines.line_number()),
                       ": a key is nested deeper than the limit of ", max_settings_depth);
    }
    document += replaced(as_utf8(line), "\xC2\xA0", " ") + '\n';
  }
  return document;
}

/// Whether the line with this number, from 1, has a character beyond ASCII.
[[nodiscard]] inline bool has_symbol(const std::string& document, std::size_t number) {
  return std::ranges::any_of(document, [&](char c) {
    number -= c == '\n' ? 1 : 0;
    return number == 1 && (c & 0x80) != 0;
  });
}

class setting_builder {
 public:
  explicit setting_builder(settings_origin origin)
      : origin_(std::make_shared<const settings_origin>(std::move(origin))) {}

  [[nodiscard]] setting read(std::istream& in) const {
    const auto document = read_document(in, origin_->name);
    try {
      const toml::table root = toml::parse(document);
      auto settings = build(root, "", "", 0);
      if (const auto* stated = settings.find("version");
          stated != nullptr && stated->number() > settings_version) {
        stated->fail(text("the file has version ", stated->number(),
                          " of the format, from a newer aerometry; this one reads up to version ",
                          settings_version));
      }
      return settings;
    } catch (const toml::parse_error& error) {
      const auto number = error.source().begin.line;
      fail<file_error>(coded("toml_syntax"), file_place(origin_->name, number), ": ",
                       error.description(),
                       has_symbol(document, number) ? "; a symbol that is not ASCII must be inside "
                                                      "plain quotation marks, as in \"400 µm\""
                                                    : "");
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
      fail<file_error>(file_place(origin_->name, result.line_),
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

}  // namespace aerometry::lab::detail

namespace aerometry::lab {

AEROMETRY_INLINE setting load_settings(const input_file& file) {
  return detail::setting_builder({file.name(), file.path().parent_path(), file}).read(*file.open());
}

AEROMETRY_INLINE setting parse_settings(std::string_view toml, std::string name,
                                        std::filesystem::path folder) {
  // One byte past the limit is enough to refuse it.
  std::istringstream in{std::string(toml.substr(0, max_settings_size + 1))};
  return detail::setting_builder({std::move(name), std::move(folder)}).read(in);
}

}  // namespace aerometry::lab
