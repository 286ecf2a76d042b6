#pragma once
// What every job has in common. A job takes settings and records, and returns its results with
// their warnings, a summary, a table and a report. It prints nothing and writes no file.
//
//   const auto result = lab::run_tube(lab::load_rig("rig.toml"));
//   std::cout << result.summary;
//   std::ofstream("line.html") << result.report;

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/input_file.hpp>
#include <aerometry/lab/job_result.hpp>
#include <aerometry/numeric/detail/released_members.hpp>

#include <fstream>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

/// Whole jobs of a laboratory, with their settings files and reports. Link `aerometry::lab`.
namespace aerometry::lab {

/// A front's own words for the options that messages name: {"read_options::rate", "--rate"}.
using option_names = std::map<std::string, std::string>;

/// The message in a front's words. Where one name starts another, the longer is replaced.
[[nodiscard]] std::string with_option_names(std::string message, const option_names& names);

/// How a job is run; none of it changes a number.
struct job_context {
  bool plots = true;        ///< false leaves them out of the report, which saves their time
  std::size_t threads = 0;  ///< 0: one per core
  std::string command{};    ///< what ran the job, to be recorded in its table and report
  /// Replacements in the text of warnings, the summary and the report: see with_option_names.
  option_names names{};
  /// Told a long stage's name and the fraction that is done, from any thread but never two at once.
  /// A stage that cannot tell how far it is gives only 0 and 1.
  std::function<void(std::string_view, double)> progress{};
  /// Told each warning as it arises, so that those before an error are not lost.
  std::function<void(const std::string&)> on_warning{};
  /// If this is set, a file's name in the settings means one of these, and never one on disk.
  std::optional<held_files> files{};
  /// A front's own words for options, from their data. Pass an error's diagnostic to `reworded`.
  option_wording wording{};
  /// The named results that the summary and the report show; by default all. The table has all.
  std::vector<std::string> show{};
  /// As on_warning, with the warning's code and its other data.
  std::function<void(const diagnostic&)> on_diagnostic{};
};

using aerometry::get;  // for structured bindings of a job_context

}  // namespace aerometry::lab

namespace aerometry::detail {

/// @cond
template <>
inline constexpr auto released_members<lab::job_context> = [] {
  using context = lab::job_context;
  return std::tuple{&context::plots,    &context::threads,    &context::command, &context::names,
                    &context::progress, &context::on_warning, &context::files};
}();
/// @endcond

}  // namespace aerometry::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/job.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
