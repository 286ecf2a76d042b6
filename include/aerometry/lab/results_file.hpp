#pragma once
// Results to and from JSON, with all that is known of their errors. Each source keeps its identity,
// so results that were saved by different programs, on different days, are correlated again when
// loaded.
//
//   save_results("calibration.json", {{"k", k}, {"offset", offset}});
//   const auto again = load_results("calibration.json").at("k");   // again - k is 0 ± 0

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/record/open_input.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/detail/saved/results_json.hpp>
#include <aerometry/lab/job_result.hpp>

#include <filesystem>
#include <string>
#include <vector>

namespace aerometry::lab {

/// The largest file of results: about three million sources.
inline constexpr std::size_t max_results_size = std::size_t{256} << 20U;

/// What load_results gives.
struct saved_results {
  std::string source;                      ///< the file's name, for messages
  std::vector<named_quantity> quantities;  ///< in the order in which they were saved

  /// The result with this name; an error lists those there are.
  [[nodiscard]] measured<double> at(std::string_view name) const {
    return detail::quantity_named(quantities, name, source);
  }
};

/// Writes the results with their warnings, and each source with its identity, kind, distribution
/// and degrees of freedom. A failure leaves an earlier file as it was.
inline void save_results(const std::filesystem::path& path,
                         const std::vector<named_quantity>& results) {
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
    detail::fail<file_error>(detail::file_place(path.string()),
                             ": the results have too many sources for the limit of 256 MiB");
  }
  staged_file file(path);
  file.stream() << text;
  file.commit();
}

/// The results in a file of save_results. One that is damaged, too large or of a newer format is a
/// file_error.
[[nodiscard]] inline saved_results load_results(const std::filesystem::path& path) {
  auto in = detail::open_input(path);
  return detail::about_file(path.string(), [&]() -> saved_results {
    std::error_code unknown;
    const auto size = std::filesystem::file_size(path, unknown);
    std::string text;
    std::string piece(std::size_t{1} << 16U, ' ');
    while (in) {
      detail::require((unknown || size <= max_results_size) && text.size() <= max_results_size,
                      "it is larger than the limit of 256 MiB for saved results");
      in.read(piece.data(), static_cast<std::streamsize>(piece.size()));
      text.append(piece, 0, static_cast<std::size_t>(in.gcount()));
    }
    detail::require_shallow(text, 16);
    try {
      return {path.string(), detail::decode_results(detail::json::parse(text))};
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

#include <aerometry/numeric/detail/restore_macros.hpp>
