#pragma once
// What a handle of the C interface holds, and how its contents are found by name.

#include "../cli/memory_run.hpp"
#include "aerometry.h"

#include <aerometry/lab/rig_file.hpp>
#include <aerometry/signal/block_filter.hpp>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace c_interface {

/// A mistake of the caller's, with the status that tells it.
struct refusal : std::logic_error {
  explicit refusal(const std::string& words, int code = AEROMETRY_BAD_CALL)
      : std::logic_error(words), status(code) {}
  int status;
};

struct job_inputs {
  std::optional<std::string> settings;
  std::vector<std::string> files;
  std::vector<lab::data_column> columns;
  cli::job_options options;
};

}  // namespace c_interface

struct aerometry_handle {
  c_interface::job_inputs given;
  std::optional<cli::job_findings> found;
  am::diagnostic_list warnings;
  std::optional<am::diagnostic> error;
  std::optional<am::block_filter> stream;
  std::size_t unwritten = 0;  ///< samples that the stream still holds

  void run(const std::string& job) {
    found.reset();
    cli::memory_run run;
    auto files = given.files;
    if (given.settings) {
      run.inputs.add(*files.insert(files.begin(), "<settings>"), *given.settings);
    }
    if (!given.columns.empty()) {
      run.inputs.add(lab::input_file::of_columns(files.emplace_back("<data>"), given.columns));
    }
    try {
      found = cli::run_embedded(job, files, given.options, run);
    } catch (...) {
      warnings = run.warnings;
      throw;
    }
    warnings = found->result.warnings;
  }

  [[nodiscard]] lab::rig rig() const {
    if (!given.settings && given.files.empty()) {
      throw c_interface::refusal("a line needs settings, or a file");
    }
    return given.settings ? lab::read_rig(lab::parse_settings(*given.settings, "<settings>"))
                          : lab::load_rig(given.files[0]);
  }

  [[nodiscard]] std::vector<double> numbers(int part, const std::string& name) const {
    if (part == AEROMETRY_COLUMN) {
      return column(name);
    }
    if (part == AEROMETRY_CHANNEL && findings().record) {
      const auto samples = (*found->record)[name];
      return {samples.begin(), samples.end()};
    }
    if (part < AEROMETRY_VALUE || part > AEROMETRY_DOF) {
      throw c_interface::refusal("the job has no numbers of part " + std::to_string(part));
    }
    const auto values = result(name);
    auto numbers = values.values();
    if (const auto* array = values.given_array();
        array != nullptr && part != AEROMETRY_VALUE && part != AEROMETRY_DOF) {
      const auto [bias, precision, expanded] = array->limits();
      std::ranges::copy(part == AEROMETRY_U95    ? expanded
                        : part == AEROMETRY_BIAS ? bias
                                                 : precision,
                        numbers.begin());
      return numbers;
    }
    for (std::size_t i = 0; i < numbers.size() && part != AEROMETRY_VALUE; ++i) {
      const auto x = values[i];
      numbers[i] = part == AEROMETRY_U95         ? x.expanded_uncertainty()
                   : part == AEROMETRY_BIAS      ? x.bias_limit()
                   : part == AEROMETRY_PRECISION ? x.precision_limit()
                                                 : x.dof();
    }
    return numbers;
  }

  [[nodiscard]] std::vector<std::string> texts(int part) const {
    std::vector<std::string> all;
    std::ostringstream out;
    switch (part) {
      case AEROMETRY_ERROR:
      case AEROMETRY_ERROR_CODE:
        return error ? std::vector{part == AEROMETRY_ERROR ? error->text() : error->code} : all;
      case AEROMETRY_WARNING:
      case AEROMETRY_WARNING_CODE:
        for (const auto& each : warnings.diagnostics()) {
          all.push_back(part == AEROMETRY_WARNING ? each.text() : each.code);
        }
        return all;
      case AEROMETRY_RESULT_NAME:
      case AEROMETRY_RESULT_UNIT:
        for (const auto& each : findings().result.quantities) {
          all.push_back(part == AEROMETRY_RESULT_NAME ? each.name : each.unit);
        }
        for (const auto& each : found->series) {
          all.push_back(part == AEROMETRY_RESULT_NAME ? each.name : "");
        }
        return all;
      case AEROMETRY_COLUMN_NAME:
        return findings().result.table.columns();
      case AEROMETRY_SUMMARY:
        return {findings().result.summary};
      case AEROMETRY_TABLE:
        lab::write_csv(out, findings().result);
        return {out.str()};
      case AEROMETRY_REPORT:
        out << findings().result.report;
        return {out.str()};
      default:
        throw c_interface::refusal("there are no texts of part " + std::to_string(part));
    }
  }

 private:
  [[nodiscard]] const cli::job_findings& findings() const {
    return found ? *found : throw c_interface::refusal("no job has run to its end");
  }

  [[noreturn]] void refuse_name(const std::string& name, int listed_by) const {
    std::string names;
    for (const auto& each : texts(listed_by)) {
      names += (names.empty() ? "" : ", ") + each;
    }
    throw c_interface::refusal("the job has no '" + name + "'; it has " + names);
  }

  [[nodiscard]] am::measured_numbers result(const std::string& name) const {
    const auto& single = findings().result.quantities;
    if (const auto at = std::ranges::find(single, name, &am::named_quantity::name);
        at != single.end()) {
      return {at->quantity};
    }
    const auto at = std::ranges::find(found->series, name, &lab::named_series::name);
    if (at == found->series.end()) {
      refuse_name(name, AEROMETRY_RESULT_NAME);
    }
    return at->values;
  }

  [[nodiscard]] std::vector<double> column(const std::string& heading) const {
    const auto& table = findings().result.table;
    const auto place = static_cast<std::size_t>(std::ranges::find(table.columns(), heading) -
                                                table.columns().begin());
    if (place == table.columns().size()) {
      refuse_name(heading, AEROMETRY_COLUMN_NAME);
    }
    std::vector<double> numbers;
    table.for_each_row([&](const auto& row) {
      const auto* number = std::get_if<double>(&row[place]);
      numbers.push_back(number != nullptr ? *number : NAN);
    });
    return numbers;
  }
};
