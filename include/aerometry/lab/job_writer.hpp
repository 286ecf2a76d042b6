#pragma once
// Builds a job's summary, report and warnings as it goes. Every job here uses it, and so can yours.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/job.hpp>
#include <aerometry/lab/repeated_warnings.hpp>
#include <aerometry/numeric/parallel.hpp>
#include <aerometry/uncertainty/monte_carlo.hpp>

#include <algorithm>
#include <concepts>
#include <optional>
#include <set>
#include <sstream>
#include <string>
#include <type_traits>
#include <vector>

namespace aerometry::lab {

/// Collects what a job has to tell, and ends in its job_result.
class job_writer {
 public:
  /// `inputs` are the settings as they were written: see setting::as_given.
  job_writer(const std::string& title, job_context context, table inputs = {})
      : context_(std::move(context)), page_(title), inputs_(std::move(inputs)) {
    summary_ << single_line(title) << '\n';
  }

  /// A sentence, for both the summary and the report.
  void say(const std::string& sentence) {
    summary_ << '\n' << single_line(with_option_names(sentence, context_.names)) << '\n';
    note(sentence);
  }
  /// A sentence for the report alone.
  void note(const std::string& sentence) {
    page_.paragraph(with_option_names(sentence, context_.names));
  }

  /// The text of a sentence that names options, in the front's words, to `say` or `note`.
  [[nodiscard]] std::string worded(const diagnostic& sentence) const {
    return reworded(sentence, wording()).text();
  }

  /// A table, for both the summary and the report.
  void show(const table& data) {
    summary_ << '\n' << data;
    page_.add(data);
  }
  /// The same for rows that the job's table holds too. The summary gets only the first `most`.
  void show_first(const table& data, std::size_t most) {
    const auto shown = static_cast<std::ptrdiff_t>(std::min(data.rows.size(), most));
    summary_ << '\n' << table{data.columns, {data.rows.begin(), data.rows.begin() + shown}};
    if (data.rows.size() > most) {
      summary_ << '\n'
               << with_option_names(
                      worded(detail::message("These are the first ", most, " of ", data.rows.size(),
                                             " rows; ", detail::option_named("lab::write_csv"),
                                             " writes them all.\n")),
                      context_.names);
    }
    page_.add(data);
  }
  /// The budget of the inputs that are uncertain, for both the summary and the report. `unit` is
  /// that of the result; the inputs are in those of use_units.
  void show(const std::string& title, uncertainty_budget account, const std::string& unit = "") {
    if (const auto rows = note_budget(title, account, unit)) {
      summary_ << '\n' << single_line(title) << '\n' << *rows;
      for (const auto& each : detail::budget_notes(account.result, false)) {
        summary_ << each << '\n';
      }
    }
  }
  /// The same for the report alone.
  void note(const std::string& title, uncertainty_budget account, const std::string& unit = "") {
    std::ignore = note_budget(title, account, unit);
  }

  /// Says what the results rest on, once for each model.
  void name_model(const std::string& description) {
    if (std::ranges::find(models_, description) == models_.end()) {
      say("Model: " + models_.emplace_back(description) + ".");
    }
  }

  /// Budgets and the table of inputs then speak in these: see quantity_reader::units.
  void use_units(stated_units units) { units_ = std::move(units); }

  /// How a job runs Monte Carlo, if it is asked for so many trials. Later warnings then point to
  /// its intervals, and do not ask for them.
  [[nodiscard]] std::optional<monte_carlo_options> monte_carlo(
      const std::optional<std::size_t>& trials, std::uint64_t seed) {
    if (!trials) {
      return std::nullopt;
    }
    simulates_ = true;
    return monte_carlo_options{.trials = *trials,
                               .seed = seed,
                               .threads = context_.threads,
                               .progress = progress("Monte Carlo")};
  }

  /// The file that settings name: see job_context::files.
  [[nodiscard]] input_file file_named(const std::filesystem::path& name) const {
    return context_.files ? context_.files->at(name) : input_file(name);
  }

  /// Adds the warnings that are new, each after `prefix`.
  void warn(const warning_list& warnings, const std::string& prefix = "") {
    for (auto& each : warnings.diagnostics()) {
      // One that was given under a heading comes again without it, on a result.
      each.heading.insert(0, prefix);
      if (!told_.insert(each.text()).second) {
        continue;
      }
      told_.insert(each.words);
      warnings_.add(in_front_words(std::move(each)));
      if (context_.on_warning) {
        context_.on_warning(warnings_.back());
      }
    }
  }

  /// Adds one warning for each of their causes.
  void warn_once(const repeated_warnings& repeats) {
    warn(repeats.list());
    told_.insert(repeats.words().begin(), repeats.words().end());
  }

  /// Whether the report is to have plots.
  [[nodiscard]] bool wants_plots() const { return context_.plots; }
  /// The report so far, to add plots to.
  [[nodiscard]] report& page() { return page_; }

  /// The callback for a long stage of this name.
  [[nodiscard]] progress_callback progress(const std::string& stage) const {
    return [stage, tell = context_.progress](double done) {
      if (tell) {
        tell(stage, done);
      }
    };
  }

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
  [[nodiscard]] job_result finish(streamed_table data,
                                  std::vector<named_quantity> quantities = {}) {
    warn(warnings_of(quantities));
    std::vector<std::string> provenance{detail::text("aerometry ", version)};
    if (!context_.command.empty() || !inputs_.rows.empty()) {
      page_.heading("Inputs");
    }
    if (!context_.command.empty()) {
      provenance.push_back("command: " + context_.command);
      page_.paragraph(context_.command);
    }
    for (const auto& row : inputs_.rows) {
      provenance.push_back("input " + detail::cell_text(row.at(0)) + " = " +
                           detail::cell_text(row.at(1)));
    }
    if (!inputs_.rows.empty()) {
      page_.add(detail::inputs_for_reading(inputs_, units_));
    }
    for (const auto& model : models_) {
      provenance.push_back("model: " + model);
    }
    for (const auto& warning : warnings_) {
      provenance.push_back("warning: " + warning);
    }
    page_.add(warnings_);
    return {summary_.str(),        std::move(warnings_),  std::move(page_),   std::move(data),
            std::move(provenance), std::move(quantities), std::move(budgets_)};
  }
  [[nodiscard]] job_result finish(const std::vector<named_quantity>& quantities) {
    return finish(streamed_table(quantity_table(quantities)), quantities);
  }

 private:
  [[nodiscard]] option_wording wording() const {
    return [this](const option_hint& option) -> std::optional<std::string> {
      if (simulates_ && option.name == detail::monte_carlo_option) {
        return "Use the Monte Carlo interval.";
      }
      return context_.wording ? context_.wording(option) : std::nullopt;
    };
  }

  [[nodiscard]] diagnostic in_front_words(diagnostic given) const {
    given = reworded(std::move(given), wording());
    if (auto renamed = with_option_names(given.words, context_.names); renamed != given.words) {
      given.words = std::move(renamed);
      std::ranges::for_each(given.options, [](option_hint& each) { each.length = 0; });
    }
    return given;
  }

  /// Returns the table, unless no input is uncertain.
  [[nodiscard]] std::optional<table> note_budget(const std::string& title,
                                                 uncertainty_budget& account,
                                                 const std::string& unit) {
    warn(warnings_of(account.result));
    std::erase_if(account.rows, [](const auto& row) { return row.expanded_uncertainty == 0; });
    if (account.rows.empty()) {
      return std::nullopt;
    }
    // The job lists its warnings in one place, and in its front's words.
    account.result = {account.result.value(), account.result.gradient().without_doubts()};
    auto rows = detail::budget_in_units(account, unit, units_, 3);
    page_.add(title, account, rows);
    budgets_.push_back({title, streamed_table(detail::budget_in_units(account, unit, units_, 17))});
    return rows;
  }

  job_context context_;
  std::ostringstream summary_;
  report page_;
  table inputs_;
  stated_units units_;
  std::vector<std::string> models_;
  warning_list warnings_;
  std::set<std::string> told_;  ///< the warnings, with and without their headings
  bool simulates_ = false;
  std::vector<named_table> budgets_;
};

}  // namespace aerometry::lab

#include <aerometry/numeric/detail/restore_macros.hpp>
