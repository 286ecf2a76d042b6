#pragma once
// The bodies of lab/job_writer.hpp.

#include <aerometry/lab/detail/report/readable_tables.hpp>
#include <aerometry/lab/job_writer.hpp>
#include <aerometry/numeric/detail/build_mode.hpp>

#include <algorithm>

namespace aerometry::lab {

AEROMETRY_INLINE void job_writer::say(const std::string& sentence, report_part part) {
  if (!sentence.empty()) {
    print(sentence);
    note(sentence, part);
  }
}

AEROMETRY_INLINE void job_writer::show(const table& data, report_part part) {
  print(data);
  page(part).add(data);
}

AEROMETRY_INLINE void job_writer::show_results(const std::vector<named_quantity>& results,
                                               const std::vector<interval>& drawn) {
  std::vector<named_quantity> shown;
  std::vector<interval> intervals;
  for (std::size_t k = 0; k < results.size(); ++k) {
    const auto& [name, x, unit] = results[k];
    if (shows(name.substr(0, name.find(" at ")))) {
      const auto in = unit_for(unit, detail::size_of(x));
      const double scale = in.meaning.scale;
      shown.push_back({name, x / scale, in.spelling});
      if (k < drawn.size()) {
        intervals.push_back({drawn[k].low / scale, drawn[k].high / scale});
      }
    }
  }
  if (!shown.empty()) {
    auto data = readable_table(shown);
    detail::add_intervals(data, intervals);
    show(data, report_part::results);
  }
}

AEROMETRY_INLINE bool job_writer::shows(const std::string& name) {
  if (shows_chosen() && std::ranges::find(offered_, name) == offered_.end()) {
    offered_.push_back(name);
  }
  return !shows_chosen() || std::ranges::find(context_.show, name) != context_.show.end();
}

AEROMETRY_INLINE written_unit job_writer::unit_for(const std::string& unit, double size) const {
  return detail::unit_for_reading(unit, size, units_);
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
  page(part_for(data.rows.size())).add(data);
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
    say("Model: " + models_.emplace_back(description) + ".", report_part::details);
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
    each = in_front_words(std::move(each));
    if (context_.on_diagnostic) {
      context_.on_diagnostic(each);
    }
    warnings_.add(std::move(each));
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

AEROMETRY_INLINE void job_writer::note_doubts() {
  auto each = warnings_.diagnostics();
  diagnostic_list lines;
  for (auto first = each.begin(); first != each.end();) {
    const auto end = std::stable_partition(first + 1, each.end(), [&](const diagnostic& other) {
      return !other.code.empty() && other.code == first->code;
    });
    const auto more = end - first - 1;
    lines.push_back(
        first->text_and_code() +
        (more > 0 ? detail::text(" (The full tables list ", more, " more like it.)") : ""));
    first = end;
  }
  page(report_part::doubts).add(lines);
  if (lines.size() < warnings_.size()) {
    page(report_part::tables).heading("All warnings");
    std::ranges::for_each(warnings_,
                          [&](const auto& all) { page(report_part::tables).paragraph(all); });
  }
  if (!in_full_.empty()) {
    page(report_part::tables).heading("Repeated warnings, one by one");
    std::ranges::for_each(in_full_,
                          [&](const auto& one) { page(report_part::tables).paragraph(one); });
  }
}

AEROMETRY_INLINE void job_writer::note_inputs() {
  if (!context_.command.empty()) {
    page(report_part::inputs).code(context_.command);
  }
  if (!inputs_.rows.empty()) {
    page(report_part::inputs).add(detail::inputs_for_reading(inputs_, units_));
  }
}

AEROMETRY_INLINE job_result job_writer::finish(streamed_table data,
                                               std::vector<named_quantity> quantities) {
  for (const auto& name : context_.show) {
    detail::require(std::ranges::find(offered_, name) != offered_.end(),
                    detail::option_named("job_context::show"), " names '", name,
                    "', which is not among the results: ", detail::listed(offered_, 100));
  }
  warn(warnings_of(quantities));
  note_doubts();
  note_inputs();
  std::ranges::for_each(parts_, [&](const report& part) { page_.section(part); });
  std::vector<std::string> provenance{detail::text("aerometry ", version)};
  if (!context_.command.empty()) {
    provenance.push_back("command: " + context_.command);
  }
  for (const auto& row : inputs_.rows) {
    provenance.push_back("input " + detail::cell_text(row.at(0)) + " = " +
                         detail::cell_text(row.at(1)));
  }
  for (const auto& model : models_) {
    provenance.push_back("model: " + model);
  }
  for (const auto& warning : warnings_) {
    provenance.push_back("warning: " + warning);
  }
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
  budgets_.push_back({title, streamed_table(detail::budget_in_units(account, {unit}, units_, 17))});
  const auto in = unit_for(unit, detail::size_of(account.result));
  auto rows = detail::budget_in_units(account, in, units_, 3);
  account = detail::in_unit(std::move(account), in);
  page(report_part::budgets).add(title, account, rows);
  return rows;
}

}  // namespace aerometry::lab
