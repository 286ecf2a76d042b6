#pragma once
// Builds a job's summary, report and warnings as it goes. Every job here uses it, and so can yours.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/lab/job.hpp>
#include <aerometry/lab/repeated_warnings.hpp>
#include <aerometry/lab/stated_units.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <array>
#include <concepts>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <tuple>
#include <type_traits>
#include <vector>

namespace aerometry::lab {

/// The sections of a job's report, in their order. The summary keeps the order of the calls.
enum class report_part : std::uint8_t { results, doubts, budgets, details, tables, inputs };

/// Collects what a job has to tell, and ends in its job_result.
class job_writer {
 public:
  /// `inputs` are the settings as they were written: see setting::as_given.
  job_writer(const std::string& title, job_context context, table inputs = {})
      : context_(std::move(context)), page_(title), inputs_(std::move(inputs)) {
    summary_ << single_line(title) << '\n';
  }

  /// A sentence, for both the summary and the report.
  void say(const std::string& sentence, report_part part = report_part::results);
  /// A sentence for the report alone.
  void note(const std::string& sentence, report_part part = report_part::results) {
    page(part).paragraph(with_option_names(sentence, context_.names));
  }

  /// A sentence for the summary alone.
  void print(const std::string& sentence) {
    summary_ << '\n' << single_line(with_option_names(sentence, context_.names)) << '\n';
  }
  /// The same for a table.
  void print(const table& data) { summary_ << '\n' << data; }

  /// The text of a sentence that names options, in the front's words, to `say` or `note`.
  [[nodiscard]] std::string worded(const diagnostic& sentence) const {
    return reworded(sentence, wording()).text();
  }

  /// A table, for both the summary and the report.
  void show(const table& data) { show(data, part_for(data.rows.size())); }
  /// The same in a part of your choice.
  void show(const table& data, report_part part);
  /// Where a table of so many rows goes: a long one would push the plots off the first pages.
  [[nodiscard]] static report_part part_for(std::size_t rows) {
    constexpr std::size_t most_up_front = 16;
    return rows > most_up_front ? report_part::tables : report_part::results;
  }
  /// Those of the named results that are to be shown, in the units of unit_for. `drawn` may have
  /// the Monte Carlo interval of each.
  void show_results(const std::vector<named_quantity>& results,
                    const std::vector<interval>& drawn = {});
  /// Whether the result of this name is to be shown: see job_context::show. A name there about
  /// which the job never asks is an error.
  [[nodiscard]] bool shows(const std::string& name);
  /// Whether the user has chosen the results.
  [[nodiscard]] bool shows_chosen() const { return !context_.show.empty(); }
  /// How values of up to this size are shown: in degrees, in the user's own unit if that is no SI
  /// one, or with a prefix.
  [[nodiscard]] written_unit unit_for(const std::string& unit, double size) const;
  /// The same for rows that the job's table holds too. The summary gets only the first `most`.
  void show_first(const table& data, std::size_t most);
  /// The budget of the inputs that are uncertain, for both the summary and the report. `unit` is
  /// that of the result; the inputs are in those of use_units.
  void show(const std::string& title, uncertainty_budget account, const std::string& unit = "");
  /// The same for the report alone.
  void note(const std::string& title, uncertainty_budget account, const std::string& unit = "") {
    std::ignore = note_budget(title, account, unit);
  }

  /// Says what the results rest on, once for each model.
  void name_model(const std::string& description);

  /// Budgets and the table of inputs then speak in these: see quantity_reader::units.
  void use_units(stated_units units) {
    warn(units.warnings);
    units_ = std::move(units);
  }

  /// How a job runs Monte Carlo, if it is asked for so many trials. Later warnings then point to
  /// its intervals, and do not ask for them.
  [[nodiscard]] std::optional<monte_carlo_options> monte_carlo(
      const std::optional<std::size_t>& trials, std::uint64_t seed);

  /// The file that settings name: see job_context::files.
  [[nodiscard]] input_file file_named(const std::filesystem::path& name) const {
    return context_.files ? context_.files->open(name) : input_file(name);
  }

  /// Adds the warnings that are new, each after `prefix`.
  void warn(const diagnostic_list& warnings, const std::string& prefix = "");

  /// Adds one warning for each of their causes. If their figures differ, the report ends with all.
  void warn_once(const repeated_warnings& repeats);

  /// Whether the report is to have plots.
  [[nodiscard]] bool wants_plots() const { return context_.plots; }
  /// A part of the report so far, to add plots to.
  [[nodiscard]] report& page(report_part part = report_part::results) {
    return parts_.at(static_cast<std::size_t>(part));
  }

  /// The callback for a long stage of this name.
  [[nodiscard]] progress_callback progress(const std::string& stage) const;

  /// Does work that may be long but cannot tell how far it is: its progress is 0, and then 1.
  template <std::invocable Work>
  auto during(const std::string& stage,
              const Work& work) const {  // NOLINT(modernize-use-nodiscard)
    const auto tell = progress(stage);
    tell(0);
    if constexpr (std::is_void_v<std::invoke_result_t<const Work&>>) {
      work();
      tell(1);
    } else {
      auto result = work();
      tell(1);
      return result;
    }
  }

  /// Ends the job with its table, or with the quantities that make one.
  [[nodiscard]] job_result finish(streamed_table data, std::vector<named_quantity> quantities = {});
  [[nodiscard]] job_result finish(const std::vector<named_quantity>& quantities) {
    return finish(streamed_table(quantity_table(quantities)), quantities);
  }

 private:
  [[nodiscard]] option_wording wording() const;

  /// One line for each kind of warning. If that leaves some out, the tables list them all.
  void note_doubts();

  void note_inputs();

  [[nodiscard]] diagnostic in_front_words(diagnostic given) const;

  /// Returns the table, unless no input is uncertain.
  [[nodiscard]] std::optional<table> note_budget(const std::string& title,
                                                 uncertainty_budget& account,
                                                 const std::string& unit);

  job_context context_;
  std::ostringstream summary_;
  report page_;
  std::array<report, 6> parts_{report("Results"), report("Doubts"),      report("Budgets"),
                               report("Details"), report("Full tables"), report("Inputs")};
  std::vector<std::string> offered_;  ///< the names that `shows` was asked about
  table inputs_;
  stated_units units_;
  std::vector<std::string> models_;
  diagnostic_list warnings_;
  std::set<std::string> told_;        ///< the warnings, with and without their headings
  std::vector<std::string> in_full_;  ///< repeats whose figures differ
  bool simulates_ = false;
  std::vector<named_table> budgets_;
};

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/job/job_writer.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
