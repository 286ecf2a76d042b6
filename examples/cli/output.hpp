#pragma once
// What a subcommand shows and writes. Nothing reaches a file or standard output before `finish`.

#include "commands.hpp"

#include <aerometry/io/report.hpp>
#include <aerometry/io/staged_file.hpp>
#include <aerometry/numeric/units.hpp>
#include <aerometry/uncertainty/measured_array.hpp>

#include <list>
#include <sstream>

namespace cli {

using am::detail::text;

/// Runs `action`, and puts place() before the message of any of the library's errors.
template <class Place, class Action>
auto with_place(const Place& place, const Action& action) {
  try {
    return action();
  } catch (const am::input_error& error) {
    am::detail::fail<am::file_error>(place(), ": ", error.what());
  } catch (const am::solve_error& error) {
    am::detail::fail<am::file_error>(place(), ": ", error.what());
  } catch (const am::domain_error& error) {
    am::detail::fail<am::file_error>(place(), ": ", error.what());
  }
}

class output {
 public:
  output(const common_arguments& common, const std::string& title);

  /// These go to both the summary and the report.
  void say(const std::string& sentence);
  void show(const am::table& data);
  void show(const std::string& title, const am::uncertainty_budget& account);

  void warn(const am::warning_list& warnings, const std::string& prefix = "");
  /// For the head of a CSV file, and the end of the report.
  void note_inputs(const am::table& inputs);

  [[nodiscard]] bool wants_table() const { return !common_.csv.empty(); }
  [[nodiscard]] bool wants_report() const { return !common_.html.empty(); }
  [[nodiscard]] am::report& page() { return page_; }
  [[nodiscard]] std::vector<std::string> comments() const;

  /// Reports on standard error, once a job has taken a second.
  [[nodiscard]] static am::progress_callback progress(const std::string& job);

  /// A file that replaces `path` only if everything succeeds.
  [[nodiscard]] am::staged_file& stage(const std::string& path);
  /// Refuses any output that would replace this file.
  void protect(const std::string& input);

  /// `more_rows` may append to the CSV, for a table too long to hold.
  void finish(const am::table& data, const std::function<void(std::ostream&)>& more_rows = {});

 private:
  const common_arguments& common_;
  std::ostringstream summary_;
  am::report page_;
  am::warning_list warnings_;
  am::table inputs_{{"input", "as given"}};
  std::vector<std::filesystem::path> taken_;
  std::list<am::staged_file> files_;
};

/// Rows of quantity, value, unit and u95.
[[nodiscard]] am::table quantity_table(const std::vector<am::named_quantity>& quantities);
/// The same, rounded for reading.
[[nodiscard]] am::table readable_table(const std::vector<am::named_quantity>& quantities);

/// A table of equally long columns.
[[nodiscard]] am::table column_table(
    const std::vector<std::pair<std::string, am::array_1d>>& columns);

/// Each input's contribution against x; beyond the largest 14, the rest share one line.
[[nodiscard]] am::plot contribution_plot(am::plot figure, const am::numbers& x,
                                         std::vector<am::array_contribution> parts);

[[nodiscard]] inline std::string with_unit(const std::string& label, const std::string& unit) {
  return unit.empty() ? label : label + " [" + unit + "]";
}

[[nodiscard]] inline am::array_1d scaled(const am::numbers& values, double factor) {
  return am::tabulate(values.size(), [&](std::size_t i) { return factor * values[i]; });
}

[[nodiscard]] inline am::array_1d in_degrees(const am::numbers& radians) {
  return scaled(radians, am::to_degrees(1.0));
}

}  // namespace cli
