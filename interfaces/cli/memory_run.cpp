#include "subcommand.hpp"

#include <algorithm>

namespace cli {
namespace {

/// CLI11 names a refused flag only in its words, so each is tried again by itself.
[[nodiscard]] std::vector<am::option_hint> refused_flags(CLI::App& parser) {
  std::vector<am::option_hint> refused;
  for (auto* job : parser.get_subcommands()) {
    for (auto* each : job->get_options([](CLI::Option* flag) { return flag->nonpositional(); })) {
      bool accepted = !each->get_required();
      try {
        if (each->count() > 0) {
          each->run_callback();
          accepted = true;
        }
      } catch (const std::exception&) {
        accepted = false;
      }
      if (!accepted) {
        refused.push_back({"subcommand::" + each->get_lnames().at(0)});
      }
    }
  }
  return refused;
}

}  // namespace

void run_job(std::vector<std::string> arguments, memory_run& run) {
  program command(arguments, &run);
  command.parser.require_subcommand(1);
  std::reverse(arguments.begin(), arguments.end());  // as CLI11 takes them
  try {
    command.parser.parse(arguments);
  } catch (const CLI::ParseError& error) {
    throw am::input_error(am::diagnostic{
        .code = "bad_flag", .options = refused_flags(command.parser), .words = error.what()});
  }
}

std::vector<job_description> describe_jobs() {
  const program all({});
  std::vector<job_description> jobs;
  for (const auto* job : all.parser.get_subcommands({})) {
    const auto settings = job->get_options(
        [](const CLI::Option* each) { return each->get_description() == settings_help; });
    jobs.push_back({job->get_name(), job->help(), !settings.empty()});
  }
  return jobs;
}

job_findings run_embedded(const std::string& name, const std::vector<std::string>& files,
                          const job_options& options, memory_run& run) {
  static const auto jobs = describe_jobs();
  if (std::ranges::find(jobs, name, &job_description::name) == jobs.end()) {
    std::string names;
    std::ranges::for_each(jobs, [&](const auto& each) { names += ' ' + each.name; });
    throw am::input_error("there is no job '" + name + "'; there are" + names);
  }
  std::vector arguments{name};
  for (const auto& file : files) {
    arguments.push_back(file.starts_with('-') ? "./" + file : file);
  }
  for (auto [flag, value] : options) {
    if (flag == "help") {
      throw am::input_error("help is no option of a job; the list of jobs has it");
    }
    std::ranges::replace(flag, '_', '-');
    arguments.push_back("--" + flag + (value ? '=' + *value : ""));
  }
  run.embedded = true;
  run.inputs.allow_disk();
  run_job(std::move(arguments), run);
  return std::move(run.findings.value());
}

}  // namespace cli
