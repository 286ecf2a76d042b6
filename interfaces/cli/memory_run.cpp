#include "subcommand.hpp"

#include <aerometry/lab/settings_errors.hpp>

#include <algorithm>

namespace cli {
namespace {

[[nodiscard]] std::vector<CLI::Option*> flags_of(CLI::App& parser) {
  const auto jobs = parser.get_subcommands();
  return jobs.empty()
             ? std::vector<CLI::Option*>()
             : jobs[0]->get_options([](CLI::Option* each) { return each->nonpositional(); });
}

[[nodiscard]] am::option_hint hint_for(const CLI::Option& flag) {
  return {"subcommand::" + flag.get_lnames().at(0)};
}

/// Throws what CLI11 would, had this been the first flag that it looked at.
void parse_alone(CLI::Option& flag) {
  if (flag.count() == 0) {
    return flag.get_required() ? throw CLI::RequiredError(flag.get_name()) : void();
  }
  flag.run_callback();
  for (const auto* other : flag.get_needs()) {
    if (other->count() == 0) {
      throw CLI::RequiresError(flag.get_name(), other->get_name());
    }
  }
  for (const auto* other : flag.get_excludes()) {
    if (other->count() > 0) {
      throw CLI::ExcludesError(flag.get_name(), other->get_name());
    }
  }
}

/// CLI11 stops at the first flag that it refuses, and names it only in its words.
[[nodiscard]] std::vector<am::diagnostic> refusals(CLI::App& parser) {
  std::vector<am::diagnostic> refused;
  for (auto* each : flags_of(parser)) {
    try {
      parse_alone(*each);
    } catch (const std::exception& error) {
      refused.push_back(am::diagnostic_of(error));
      refused.back().options = {hint_for(*each)};
    }
  }
  return refused;
}

/// An error about a column or a unit is one of the flags that name it.
[[nodiscard]] std::vector<am::diagnostic> flags_naming(am::diagnostic cause, CLI::App& parser) {
  std::vector<am::diagnostic> found;
  for (const auto* each : flags_of(parser)) {
    if (const auto& values = each->results();
        std::ranges::find(values, cause.subject) != values.end()) {
      cause.options = {hint_for(*each)};
      found.push_back(cause);
    }
  }
  return found;
}

void start(program& command, const std::vector<std::string>& arguments) {
  command.parser.require_subcommand(1);
  command.parser.parse(std::vector(arguments.rbegin(), arguments.rend()));  // as CLI11 takes them
}

/// The error of a job that has started, with any others of its flags or its settings.
[[nodiscard]] std::vector<am::diagnostic> causes_of(const am::diagnostic& first, program& command,
                                                    const std::vector<std::string>& arguments) {
  const auto& run = *command.memory;
  if (auto found = flags_naming(first, command.parser); !found.empty() || !run.settings) {
    return found;
  }
  return lab::settings_errors(*run.settings, first, [&](const lab::setting& mended) {
    memory_run trial{.inputs = run.inputs, .settings = mended, .is_trial = true};
    program again(arguments, &trial);
    start(again, arguments);
  });
}

/// The errors of the flags, and then those of the settings, by a trial without those flags.
void find_refusals(CLI::App& parser, std::vector<std::string> arguments, memory_run& run) {
  run.causes = refusals(parser);
  const auto is_faulty = [&](const std::string& argument) {
    return std::ranges::any_of(run.causes, [&](const am::diagnostic& cause) {
      return !cause.options.empty() &&
             argument.starts_with(flag_of(cause.options[0]).value_or("") + '=');
    });
  };
  if (run.embedded || run.is_trial || std::erase_if(arguments, is_faulty) == 0) {
    return;
  }
  memory_run trial{.inputs = run.inputs, .is_trial = true};
  try {
    run_job(arguments, trial);
  } catch (const std::exception&) {
    std::ranges::copy_if(trial.causes, std::back_inserter(run.causes),
                         [](const auto& cause) { return !cause.place.key.empty(); });
  }
}

}  // namespace

void run_job(const std::vector<std::string>& arguments, memory_run& run) {
  program command(arguments, &run);
  try {
    start(command, arguments);
  } catch (const CLI::ParseError& error) {
    find_refusals(command.parser, arguments, run);
    am::diagnostic cause{.code = "bad_flag", .words = error.what()};
    if (!run.causes.empty()) {
      cause.options = run.causes[0].options;
    }
    throw am::input_error(cause);
  } catch (const std::exception& error) {
    if (command.has_started) {
      run.causes = causes_of(cause_of(error), command, arguments);
    } else {
      find_refusals(command.parser, arguments, run);
    }
    throw;
  }
}

std::vector<job_description> describe_jobs() {
  const program all({});
  std::vector<job_description> jobs;
  for (const auto* job : all.parser.get_subcommands({})) {
    jobs.push_back({job->get_name(), job->help(), takes_settings(*job)});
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
  run_job(arguments, run);
  return std::move(run.findings.value());
}

}  // namespace cli
