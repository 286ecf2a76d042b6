// Every subcommand by its name, and saved results.

#include "../../cli/memory_run.hpp"
#include "common.hpp"

#include <aerometry/io/quantity_table.hpp>
#include <aerometry/io/record_parts.hpp>
#include <aerometry/lab/results_file.hpp>

#include <boost/core/noncopyable.hpp>

#include <cmath>

namespace python {
namespace {

using named_values = std::vector<std::tuple<std::string, measured, std::string>>;
using named_columns = std::vector<std::pair<std::string, numpy_array>>;
using given_column = std::pair<std::string, borrowed>;

[[nodiscard]] named_values to_tuples(const std::vector<am::named_quantity>& quantities) {
  named_values all;
  for (const auto& [name, quantity, unit] : quantities) {
    all.emplace_back(name, quantity, unit);
  }
  return all;
}

[[nodiscard]] std::vector<am::named_quantity> to_quantities(const named_values& given) {
  std::vector<am::named_quantity> all;
  for (const auto& [name, quantity, unit] : given) {
    all.push_back({name, quantity, unit});
  }
  return all;
}

/// nanobind must be told that a list of streams cannot be copied.
struct memory_run : cli::memory_run, boost::noncopyable {};

void hold_columns(memory_run& run, const std::string& name,
                  const std::vector<given_column>& given) {
  std::vector<lab::data_column> columns;
  columns.reserve(given.size());
  for (const auto& [heading, cells] : given) {
    columns.push_back({heading, {cells.data(), cells.data() + cells.size()}});
  }
  run.inputs.add(lab::input_file::of_columns(name, std::move(columns)));
}

[[nodiscard]] std::optional<named_columns> channels_of(const cli::job_findings& found) {
  if (!found.record) {
    return std::nullopt;
  }
  named_columns columns;
  if (found.record->rate) {
    columns.emplace_back("time [s]", to_numpy(am::times_of(*found.record)));
  }
  for (std::size_t k = 0; k < found.record->channels.size(); ++k) {
    const auto& channel = found.record->channels[k];
    columns.emplace_back(am::with_unit(channel.name, channel.unit),
                         to_numpy(am::to_array(am::row_of(found.record->samples, k))));
  }
  return columns;
}

void bind_findings(nb::module_& core) {
  using cli::job_findings;
  nb::class_<job_findings>(core, "Findings")
      .def("quantities",
           [](const job_findings& found) { return to_tuples(found.result.quantities); })
      .def("series_names",
           [](const job_findings& found) {
             std::vector<std::string> names(found.series.size());
             std::ranges::transform(found.series, names.begin(), &lab::named_series::name);
             return names;
           })
      .def("series", [](const job_findings& found,
                        std::size_t k) { return found.series.at(k).values.array(); })
      .def("series_element",
           [](const job_findings& found, std::size_t k, std::size_t i) {
             const auto& values = found.series.at(k).values;
             return i < values.size() ? values[i]
                                      : throw nb::index_error("the series has no such element");
           })
      .def("table", [](const job_findings& found) { return to_columns(found.result.table); })
      .def("record", channels_of)
      .def("warnings",
           [](const job_findings& found) { return found.result.warnings.diagnostics(); })
      .def("summary", [](const job_findings& found) { return as_text(found.result.summary); })
      .def("report",
           [](const job_findings& found) { return as_text(printed(found.result.report)); });
}

}  // namespace

nb::dict to_columns(const am::streamed_table& data) {
  std::vector<std::vector<double>> numbers(data.columns().size());
  std::vector<std::map<std::size_t, std::string>> words(numbers.size());
  data.for_each_row([&](const auto& row) {
    for (std::size_t k = 0; k < row.size(); ++k) {
      const auto* number = std::get_if<double>(&row[k]);
      if (number == nullptr && !std::get<std::string>(row[k]).empty()) {
        words[k][numbers[k].size()] = std::get<std::string>(row[k]);
      }
      numbers[k].push_back(number != nullptr ? *number : NAN);
    }
  });
  nb::dict columns;
  for (std::size_t k = 0; k < numbers.size(); ++k) {
    nb::object column = nb::cast(to_numpy(std::move(numbers[k])));
    column = words[k].empty() ? column : column.attr("astype")("object");
    for (const auto& [row, text] : words[k]) {
      column[nb::int_(row)] = text;
    }
    columns[data.columns()[k].c_str()] = column;
  }
  return columns;
}

void bind_jobs(nb::module_& core) {
  bind_findings(core);
  nb::class_<memory_run>(core, "Run")
      .def(nb::init<>())
      .def("hold_bytes",
           [](memory_run& run, const std::string& name, const nb::bytes& bytes) {
             run.inputs.add(name, std::string(view_of(bytes)));
           })
      .def("hold_columns", hold_columns)
      .def("hold_results",
           [](memory_run& run, const std::string& name, const named_values& results) {
             std::ostringstream out;
             lab::write_results(out, to_quantities(results));
             run.inputs.add(name, std::move(out).str());
           })
      .def("warnings", [](const memory_run& run) { return run.warnings.diagnostics(); })
      .def(
          "start",
          [](memory_run& run, const std::string& job, const std::vector<std::string>& files,
             const cli::job_options& options, bool plots) {
            run.plots = plots;
            run.wording = as_keyword;
            run.progress = interruptible();
            return cli::run_embedded(job, files, options, run);
          },
          nb::call_guard<nb::gil_scoped_release>());
  core.def("jobs", [] {
    std::vector<std::tuple<std::string, std::string, bool>> all;
    for (const auto& [name, help, takes_settings] : cli::describe_jobs()) {
      all.emplace_back(name, help, takes_settings);
    }
    return all;
  });
  core.def("save_results", [](const std::filesystem::path& path, const named_values& results) {
    lab::save_results(path, to_quantities(results));
  });
  core.def("load_results", [](const std::filesystem::path& path) {
    return to_tuples(lab::load_results(path).quantities);
  });
}

}  // namespace python
