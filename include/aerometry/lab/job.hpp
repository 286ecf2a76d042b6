#pragma once
// What every job has in common. A job takes settings and records, and returns its results with
// their warnings, a summary, a table and a report. It prints nothing and writes no file.
//
//   const auto result = lab::run_tube(lab::load_rig("rig.toml"));
//   std::cout << result.summary;
//   std::ofstream("line.html") << result.report;

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/detail/text/number_text.hpp>
#include <aerometry/io/report.hpp>
#include <aerometry/io/streamed_table.hpp>
#include <aerometry/lab/detail/job/errors.hpp>
#include <aerometry/lab/input_file.hpp>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// Whole jobs of a laboratory, with their settings files and reports. Link `aerometry::lab`.
namespace aerometry::lab {

/// A front's own words for the options that messages name: {"read_options::rate", "--rate"}.
using option_names = std::map<std::string, std::string>;

/// The message in a front's words. Where one name starts another, the longer is replaced.
[[nodiscard]] inline std::string with_option_names(std::string message, const option_names& names) {
  std::for_each(names.rbegin(), names.rend(), [&](const auto& each) {
    message = each.first.empty() ? message : detail::replaced(message, each.first, each.second);
  });
  return message;
}

/// How a job is run; none of it changes a number.
struct job_context {
  bool plots = true;        ///< false leaves them out of the report, which saves their time
  std::size_t threads = 0;  ///< 0: one per core
  std::string command{};    ///< what ran the job, to be recorded in its table and report
  /// For warnings, the summary and the report. Pass an error's message to with_option_names.
  option_names names{};
  /// Told a long stage's name and the fraction that is done, from any thread but never two at once.
  /// A stage that cannot tell how far it is gives only 0 and 1.
  std::function<void(std::string_view, double)> progress{};
  /// Told each warning as it arises, so that those before an error are not lost.
  std::function<void(const std::string&)> on_warning{};
  /// If this is set, a file's name in the settings means one of these, and never one on disk.
  std::optional<held_files> files{};
};

namespace detail {

[[nodiscard]] inline measured<double> quantity_named(const std::vector<named_quantity>& quantities,
                                                     std::string_view name,
                                                     const std::string& owner) {
  std::string known;
  for (const auto& each : quantities) {
    if (each.name == name) {
      return each.quantity;
    }
    known += known.size() > 1000 ? "" : (known.empty() ? "" : ", ") + each.name;
  }
  fail(owner, " has no quantity '", name, "'; it has ", known.empty() ? "none" : known);
}

}  // namespace detail

/// A table under a title.
struct named_table {
  std::string name;
  streamed_table data;
};

/// What every job returns. Each job's own result adds its findings to this.
struct job_result {
  std::string summary;  ///< plain text for a terminal, without the warnings
  warning_list warnings;
  aerometry::report report;
  streamed_table table;                      ///< every digit; see write_csv and to_table
  std::vector<std::string> provenance;       ///< the version, command, settings and warnings
  std::vector<named_quantity> quantities{};  ///< of a job whose table lists named quantities
  std::vector<named_table> budgets{};        ///< those of the report, with every digit

  /// The one of `quantities` with this name; an error lists them.
  [[nodiscard]] measured<double> at(std::string_view name) const {
    return detail::quantity_named(quantities, name, "the job");
  }
};

/// Writes the job's table, under comment lines that hold its provenance.
inline void write_csv(std::ostream& out, const job_result& result) {
  aerometry::write_csv(out, result.table, result.provenance);
}

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
