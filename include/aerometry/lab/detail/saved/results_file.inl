#pragma once
// The bodies of lab/results_file.hpp.

#include <aerometry/lab/detail/saved/results_json.hpp>
#include <aerometry/lab/results_file.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

namespace aerometry::lab {

AEROMETRY_INLINE measured<double> saved_results::at(std::string_view name) const {
  return detail::quantity_named(quantities, name, source);
}

AEROMETRY_INLINE void write_results(std::ostream& out, const std::vector<named_quantity>& results) {
  std::string text;
  try {
    // One line for each part keeps the results easy to find, and the sources compact.
    const auto file = detail::results_encoder().encode(results);
    for (const char* key :
         {"format", "version", "results", "checksum", "origins", "errors", "inputs"}) {
      text += detail::text(text.empty() ? "{\n\"" : ",\n\"", key, "\": ", file.at(key).dump());
    }
    text += "\n}\n";
  } catch (const detail::json::type_error&) {
    detail::fail("a name, label or warning of the results is not UTF-8 text");
  }
  if (text.size() > max_results_size) {
    detail::fail<file_error>("the results have too many sources for the limit of 256 MiB");
  }
  out << text;
}

AEROMETRY_INLINE void save_results(const std::filesystem::path& path,
                                   const std::vector<named_quantity>& results) {
  staged_file file(path);
  write_results(file.stream(), results);
  file.commit();
}

AEROMETRY_INLINE bool holds_results(const input_file& file) {
  const auto head = file.head();
  return head.starts_with('{') && head.find(detail::results_format) != std::string::npos;
}

AEROMETRY_INLINE saved_results load_results(const std::filesystem::path& path) {
  return read_results(path);
}

AEROMETRY_INLINE saved_results read_results(const input_file& file) {
  const auto in = file.open();
  return detail::about_file(file.name(), [&]() -> saved_results {
    const auto size = file.size();
    std::string text;
    std::string piece(std::size_t{1} << 16U, ' ');
    while (*in) {
      detail::require(size <= max_results_size && text.size() <= max_results_size,
                      "it is larger than the limit of 256 MiB for saved results");
      in->read(piece.data(), static_cast<std::streamsize>(piece.size()));
      text.append(piece, 0, static_cast<std::size_t>(in->gcount()));
    }
    detail::require_shallow(text, 16);
    try {
      return {file.name(), detail::decode_results(detail::json::parse(text))};
    } catch (const detail::json::parse_error& error) {
      detail::fail("it is damaged, or not JSON: reading stops at byte ", error.byte, " of ",
                   text.size());
    } catch (const detail::json::exception& error) {
      const std::string_view cause = error.what();
      detail::fail("it is damaged: ", single_line(cause.substr(cause.find(']') + 2, 120)));
    }
  });
}

}  // namespace aerometry::lab
