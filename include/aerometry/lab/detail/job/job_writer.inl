#pragma once
// The bodies of lab/job_writer.hpp.

#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab {

AEROMETRY_INLINE void job_writer::say(const std::string& sentence) {
  if (!sentence.empty()) {
    summary_ << '\n' << single_line(with_option_names(sentence, context_.names)) << '\n';
    note(sentence);
  }
}

AEROMETRY_INLINE void job_writer::show(const table& data) {
  summary_ << '\n' << data;
  page_.add(data);
}

AEROMETRY_INLINE void job_writer::show_first(const table& data, std::size_t most) {
  const auto shown = static_cast<std::ptrdiff_t>(std::min(data.rows.size(), most));
  summary_ << '\n' << table{data.columns, {data.rows.begin(), data.rows.begin() + shown}};
  if (data.rows.size() > most) {
    summary_ << '\n'
             << in_front_words(detail::message("These are the first ", most, " of ",
                                               data.rows.size(), " rows; ",
                                               detail::option_named("lab::write_csv"),
                                               " writes them all.\n"))
                    .text();
  }
  page_.add(data);
}

AEROMETRY_INLINE void job_writer::show(const std::string& title, uncertainty_budget account,
                                       const std::string& unit) {
  if (const auto rows = note_budget(title, account, unit)) {
    summary_ << '\n' << single_line(title) << '\n' << *rows;
    for (const auto& each : detail::budget_notes(account.result, false)) {
      summary_ << each << '\n';
    }
  }
}

AEROMETRY_INLINE void job_writer::name_model(const std::string& description) {
  if (std::ranges::find(models_, description) == models_.end()) {
    say("Model: " + models_.emplace_back(description) + ".");
  }
}

AEROMETRY_INLINE std::optional<monte_carlo_options> job_writer::monte_carlo(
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

AEROMETRY_INLINE void job_writer::warn(const diagnostic_list& warnings, const std::string& prefix) {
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

AEROMETRY_INLINE void job_writer::warn_once(const repeated_warnings& repeats) {
  warn(repeats.list());
  const bool abridged = repeats.is_abridged();
  for (const auto& each : repeats.each()) {
    told_.insert(each.words);
    if (abridged) {
      in_full_.push_back(in_front_words(each).text());
    }
  }
}

AEROMETRY_INLINE progress_callback job_writer::progress(const std::string& stage) const {
  return [stage, tell = context_.progress](double done) {
    if (tell) {
      tell(stage, done);
    }
  };
}

AEROMETRY_INLINE job_result job_writer::finish(streamed_table data,
                                               std::vector<named_quantity> quantities) {
  warn(warnings_of(quantities));
  std::vector<std::string> provenance{detail::text("aerometry ", version)};
  if (!in_full_.empty()) {
    page_.heading("Repeated warnings, one by one");
  }
  for (const auto& each : in_full_) {
    page_.paragraph(each);
  }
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

AEROMETRY_INLINE option_wording job_writer::wording() const {
  return [this](const option_hint& option) -> std::optional<std::string> {
    if (simulates_ && option.name == detail::monte_carlo_option) {
      return "Use the Monte Carlo interval.";
    }
    return context_.wording ? context_.wording(option) : std::nullopt;
  };
}

AEROMETRY_INLINE diagnostic job_writer::in_front_words(diagnostic given) const {
  given = reworded(std::move(given), wording());
  if (auto renamed = with_option_names(given.words, context_.names); renamed != given.words) {
    given.words = std::move(renamed);
    std::ranges::for_each(given.options, [](option_hint& each) { each.length = 0; });
  }
  return given;
}

AEROMETRY_INLINE std::optional<table> job_writer::note_budget(const std::string& title,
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

}  // namespace aerometry::lab
