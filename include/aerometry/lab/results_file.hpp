#pragma once
// Results to and from JSON, with all that is known of their errors. Each source keeps its identity,
// so results that were saved by different programs, on different days, are correlated again when
// loaded.
//
//   save_results("calibration.json", {{"k", k}, {"offset", offset}});
//   const auto again = load_results("calibration.json").at("k");   // again - k is 0 ± 0

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/job_result.hpp>

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace aerometry::lab {

/// The largest file of results: about three million sources.
inline constexpr std::size_t max_results_size = std::size_t{256} << 20U;

/// What load_results gives.
struct saved_results {
  std::string source;                      ///< the file's name, for messages
  std::vector<named_quantity> quantities;  ///< in the order in which they were saved

  /// The result with this name; an error lists those there are.
  [[nodiscard]] measured<double> at(std::string_view name) const;
};

/// Writes the results with their warnings, and each source with its identity, kind, distribution
/// and degrees of freedom. A failure leaves an earlier file as it was.
void save_results(const std::filesystem::path& path, const std::vector<named_quantity>& results);

/// The same to a stream.
void write_results(std::ostream& out, const std::vector<named_quantity>& results);

/// Whether a file begins as those of save_results do.
[[nodiscard]] bool holds_results(const input_file& file);

/// load_results for a file that may be in memory.
[[nodiscard]] saved_results read_results(const input_file& file);

/// The results in a file of save_results. One that is damaged, too large or of a newer format is a
/// file_error.
[[nodiscard]] saved_results load_results(const std::filesystem::path& path);

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/results_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
