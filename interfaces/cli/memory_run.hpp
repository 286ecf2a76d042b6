#pragma once
// Runs a subcommand within another program: the page, Python or a caller of the C interface.

#include <aerometry/lab/job_series.hpp>
#include <aerometry/lab/setting.hpp>

#include <list>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace am = aerometry;
namespace lab = aerometry::lab;

namespace cli {

/// All that a job found.
struct job_findings {
  lab::job_result result;
  std::vector<lab::named_series> series;
  std::optional<am::record> record;  ///< what --out would write
};

/// A run that prints nothing. Unless it is `embedded`, it touches no file either.
struct memory_run {
  lab::held_files inputs;
  std::list<std::pair<std::string, std::ostringstream>> outputs{};
  am::diagnostic_list warnings{};
  std::vector<am::diagnostic> causes{};  ///< after a failure: those of each flag or setting
  std::optional<lab::setting>
      settings{};         ///< as they were read, or to be used in place of the file
  bool is_trial = false;  ///< only to find errors, so it stops once its work begins

  /// For a caller with a disk of its own: files are read and written there, and findings are kept.
  bool embedded = false;
  bool plots = false;                ///< even if no report is written
  am::option_wording wording{};      ///< in place of the flags
  am::progress_callback progress{};  ///< it may throw, to stop the job
  std::optional<job_findings> findings{};
};

/// Runs a subcommand as the terminal would. The first argument is its name.
void run_job(const std::vector<std::string>& arguments, memory_run& run);

/// A subcommand, for a front that names its files and options in its own way.
struct job_description {
  std::string name;
  std::string help;  ///< what --help prints
  bool takes_settings = false;
};

[[nodiscard]] std::vector<job_description> describe_jobs();

/// Each option is a flag's name, in which _ may stand for -, and its value or none.
using job_options = std::vector<std::pair<std::string, std::optional<std::string>>>;

/// Runs the job `name` for an embedded caller, whose `files` may be among the run's inputs.
[[nodiscard]] job_findings run_embedded(const std::string& name,
                                        const std::vector<std::string>& files,
                                        const job_options& options, memory_run& run);

/// The flag of an option that the library names: --last-line for read_options::last_line.
[[nodiscard]] std::optional<std::string> flag_of(const am::option_hint& option);

/// An error in the words of the flags, or else of `wording`.
[[nodiscard]] am::diagnostic cause_of(const std::exception& error,
                                      const am::option_wording& wording = {});

}  // namespace cli
