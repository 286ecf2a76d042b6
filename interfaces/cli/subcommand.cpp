#include "subcommand.hpp"

#include "interruption.hpp"

#include <aerometry/lab/response_file.hpp>
#include <aerometry/lab/results_file.hpp>
#include <aerometry/lab/settings_file.hpp>

#include <aerometry/uncertainty/parse.hpp>

#include <iostream>
#include <map>
#include <sstream>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace cli {
namespace {

template <class Value>
CLI::Option* add_choice(CLI::App& command, const std::string& flag, Value& target,
                        const std::map<std::string, Value>& choices, const std::string& help) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) {
    names.push_back(choice.first);
  }
  return command
      .add_option_function<std::string>(
          flag, [&target, choices](const std::string& name) { target = choices.at(name); }, help)
      ->check(CLI::IsMember(names))
      ->transform([](std::string name) {  // as in the settings, _ and - are alike
        std::replace(name.begin(), name.end(), '_', '-');
        return name;
      });
}

[[nodiscard]] bool is_terminal([[maybe_unused]] int descriptor) {
#if __has_include(<unistd.h>)
  return isatty(descriptor) != 0;
#else
  return false;
#endif
}

[[nodiscard]] std::optional<std::string> as_typed(const am::option_hint& option) {
  const auto flag = flag_of(option);
  return flag && !option.value.empty() ? *flag + ' ' + option.value : flag;
}

/// An argument as a POSIX shell takes it.
[[nodiscard]] std::string quoted_for_shell(const std::string& argument) {
  const auto is_plain = [](unsigned char letter) {
    return std::isalnum(letter) != 0 || letter > 127 ||
           std::string_view("%+,-./:=@_").find(static_cast<char>(letter)) != std::string::npos;
  };
  if (!argument.empty() && std::ranges::all_of(argument, is_plain)) {
    return argument;
  }
  std::string quoted = "'";
  for (const char letter : argument) {
    quoted += letter == '\'' ? std::string(R"('\'')") : std::string(1, letter);
  }
  return quoted + "'";
}

/// Gives a file's reader a start and an end, which those of binary formats do not tell.
template <class Load>
[[nodiscard]] auto while_reading(const am::read_options& options, const Load& load) {
  options.progress(0);
  auto result = load();
  options.progress(1);
  return result;
}

}  // namespace

CLI::Validator whole_number() {
  const auto spell_out = [](std::string& given) {
    if (given.find_first_of("eE.") != std::string::npos && !given.starts_with("0x")) {
      std::istringstream in(given);
      double number = 0;
      if (!(in >> number) || !in.eof() || number != std::trunc(number)) {
        return given + " is not a whole number";
      }
      given = am::format_exact(number);
    }
    return std::string();
  };
  return {spell_out, ""};
}

CLI::Validator in_hertz() {
  const auto convert = [](std::string& given) {
    try {
      if (given.ends_with('z') || given.ends_with('Z')) {
        given = am::format_exact(am::parse_quantity(given, am::dimension::frequency));
      }
    } catch (const am::input_error& error) {
      return std::string(error.what());
    }
    return std::string();
  };
  return {convert, ""};
}

CLI::Option* checked(CLI::Option* flag, const std::function<void(const std::string&)>& check) {
  return flag->check([name = flag->get_name(), check](const std::string& given) {
    try {
      check(given);
    } catch (const am::input_error& error) {
      auto cause = am::diagnostic_of(error);
      cause.heading = name + ": ";
      throw am::input_error(cause);
    }
    return std::string();
  });
}

CLI::Option* positive(CLI::Option* flag, bool may_be_zero) {
  return checked(flag, [may_be_zero](const std::string& given) {
    double number = 0;
    if (std::istringstream(given) >> number && (number < 0 || (number == 0 && !may_be_zero))) {
      throw am::input_error(am::diagnostic{
          .code = may_be_zero ? "negative" : "not_positive",
          .words =
              "it is " + given + "; it must " + (may_be_zero ? "not be negative" : "be positive")});
    }
  });
}

std::optional<std::string> flag_of(const am::option_hint& option) {
  const std::map<std::string, std::string> irregular{
      {"reduce_options::budgets", "--budget"},
      {"reduce_options::trials", "--monte-carlo"},
      {"response_table_options::unit", "--response-unit"},
      {"lab::load_record", "aerometry"},
      {"lab::write_csv", "--csv"}};
  if (const auto found = irregular.find(option.name); found != irregular.end()) {
    return found->second;
  }
  const auto owner_end = option.name.rfind(':');
  if (owner_end == std::string::npos) {
    return std::nullopt;
  }
  auto flag = "--" + option.name.substr(owner_end + 1);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

am::diagnostic cause_of(const std::exception& error, const am::option_wording& wording) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr
             ? am::diagnostic{.code = "out_of_memory", .words = "there is not enough memory"}
             : am::reworded(am::diagnostic_of(error), wording ? wording : as_typed);
}

program::program(const std::vector<std::string>& arguments, memory_run* in_memory)
    : memory(in_memory) {
  for (const auto& each : arguments) {
    command_line.append(" ").append(quoted_for_shell(each));
  }
  parser.require_subcommand(0, 1);
  add_tubing_commands(*this);
  add_wind_tunnel_commands(*this);
  add_flow_commands(*this);
  add_shock_tube_commands(*this);
}

subcommand::subcommand(program& owner, const usage& description)
    : flags(*owner.parser.add_subcommand(description.name, description.help)),
      memory_(owner.memory) {
  context.command = owner.command_line;
  flags.callback([this, &owner, needs_settings = description.needs_settings] {
    owner.has_started = true;
    if (!needs_settings && record.empty()) {
      record.swap(settings);
    }
    prepare();
    run();
  });
  if (!description.settings.empty()) {
    flags.add_option(description.settings, settings, settings_help)->required();
  }
  if (!description.record.empty()) {
    flags
        .add_option(description.record, record,
                    "Delimited text, xlsx, MAT, HDF5, netCDF-4, npy, npz or WAV")
        ->required(description.needs_settings);
    add_reading_flags();
  }
  add_output("--csv", csv_, "Write the table; - is standard output");
  add_output("--xlsx", xlsx_, "Write the table and the budgets as a workbook");
  add_output("--html", html_, "Write a self-contained report");
  add_output("--results", results_, "Save the named results with their correlations, as JSON");
}

CLI::Option* subcommand::add_measured(const std::string& flag, am::measured<double>& target,
                                      const std::string& help) {
  const auto read = [&target, label = flag.substr(2)](const std::string& given) {
    const bool exact = given.find_first_of("/(±") == std::string::npos;
    target = exact ? am::measure(label,
                                 am::parse_quantity(given, label == "delay" ? am::dimension::time
                                                                            : am::dimension::none))
                   : am::parse_measured(label, given);
  };
  return checked(flags.add_option_function<std::string>(flag, read, help), read);
}

CLI::Option* subcommand::add_window(std::optional<am::interval>& target, const std::string& help) {
  const auto read = [&target](const std::vector<double>& ends) {
    target = {ends.at(0), ends.at(1)};
  };
  return flags.add_option_function<std::vector<double>>("--window", read, help)
      ->delimiter(',')
      ->expected(2)
      ->allow_extra_args(false);
}

void subcommand::add_table_flags(lab::response_table_options& options) {
  using enum am::beyond_table;
  const auto set_band = [&options](const std::vector<double>& ends) {
    options.band = {ends.at(0), ends.at(1)};
  };
  for (auto* option : {
           flags.add_option("--response-unit", options.unit,
                            "Unit of the amplitude, such as mV/Pa or dB"),
           flags.add_option("--phase-unit", options.phase_unit,
                            "deg or rad, whatever the heading says"),
           flags.add_option("--static-gain", options.static_gain, "The amplitude at 0 Hz"),
           flags.add_flag("--common-errors", options.common_errors,
                          "The uncertainties move all rows together"),
           flags
               .add_option_function<std::vector<double>>(
                   "--band", set_band, "LOW,HIGH [Hz]: use these rows, and hold them outside")
               ->delimiter(',')
               ->expected(2)
               ->allow_extra_args(false),
           flags.add_flag_callback(
               "--minimum-phase",
               [&options] { options.minimum_phase = options.minimum_phase.value_or(same_slope); },
               "Derive the phase from the amplitudes"),
           flags.add_flag_callback(
               "--truncate-bode", [&options] { options.minimum_phase = left_out; },
               "The same, with Bode's integral ended at the last row"),
       }) {
    option->group("Response table");
  }
}

void subcommand::add_monte_carlo(std::optional<std::size_t>& trials, std::uint64_t& seed) {
  flags.add_option("--monte-carlo", trials, "Add Monte Carlo intervals from so many trials")
      ->transform(whole_number())
      ->check(CLI::Range(100, 100'000'000));
  flags.add_option("--seed", seed, "Seed of the Monte Carlo draws")
      ->transform(whole_number())
      ->capture_default_str();
}

void subcommand::add_low_pass(am::roll_off& shape) {
  using enum am::roll_off;
  add_choice(flags, "--low-pass", shape,
             {{"steep", steep},
              {"gaussian", gaussian},
              {"critically-damped", critically_damped},
              {"butterworth", butterworth},
              {"bessel", bessel}},
             "Shape of the low-pass (default steep)");
}

void subcommand::add_nonlinear(std::optional<am::pressure_zero>& zero) {
  add_choice(flags, "--nonlinear", zero,
             {{"absolute", am::pressure_zero::absolute}, {"gauge", am::pressure_zero::gauge}},
             "Correct a slow change of any size, in a record of such pressures");
}

void subcommand::add_reading_flags() {
  using enum am::missing_cells;
  using enum am::channel_layout;
  for (auto* option : {
           positive(
               flags.add_option("--rate", reading.rate, "Sample rate [Hz], in place of the file's")
                   ->transform(in_hertz())),
           flags.add_option("--time-column", reading.time_column,
                            "The time column's name or number, or none"),
           flags.add_option("--time-unit", reading.time_unit,
                            "Unit of a time column that gives none (default s)"),
           add_count("--skip-lines", reading.skip_lines, "Ignore so many lines at the top"),
           add_count("--last-line", reading.last_line, "Ignore the lines after this one"),
           add_choice(
               flags, "--delimiter", reading.delimiter,
               {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}},
               "The separator between cells"),
           add_choice(flags, "--decimal", reading.decimal, {{"point", '.'}, {"comma", ','}},
                      "The decimal mark"),
           add_choice(flags, "--missing", reading.missing,
                      {{"interpolate", interpolate}, {"drop", drop_row}},
                      "What to do with a missing cell"),
           flags
               .add_option("--sentinel", screening.sentinel,
                           "Leave out the rows that hold this value, such as -9999")
               ->delimiter(',')
               ->allow_extra_args(false),
           add_list("--drop-faulty", screening.drop_faulty,
                    "Leave out the faulty rows of these channels, or of all"),
           add_choice(flags, "--channels-in", reading.channels_in,
                      {{"rows", rows}, {"columns", columns}},
                      "Layout of an array (default: the shorter axis)"),
           flags.add_option("--sheet", reading.sheet,
                            "The sheet of a workbook: its name or number"),
           flags.add_option("--range", reading.range,
                            "The cells of a workbook: B3:F40, B:F or Sheet1!B3:F40"),
           add_list("--variables", reading.variables,
                    "The arrays or structs of a MAT, HDF5 or npz file (default: the longest)"),
       }) {
    option->group("Reading");
  }
}

void subcommand::prepare() {
  screening.interpolate = reading.missing == am::missing_cells::interpolate;
  out_ = out_ == "-" && memory_ == nullptr ? "/dev/stdout" : out_;
  if (const std::filesystem::path path = out_;
      memory_ == nullptr && !path.has_extension() && (out_.starts_with("/dev/") || is_fifo(path))) {
    out_format_ = lab::record_format::csv;
  } else if (!out_.empty()) {
    try {
      out_format_ = lab::record_format_of(out_);  // refused before the work, not after it
    } catch (const am::file_error& error) {
      throw am::file_error(am::diagnostic{.code = "unknown_format",
                                          .options = {{"subcommand::out"}},
                                          .heading = "--out ",
                                          .words = error.what()});
    }
  }
  context.plots = !html_.empty();
  context.wording = as_typed;
  if (memory_ == nullptr) {
    return start_progress();
  }
  context.files = memory_->inputs;
  context.on_warning = [this](const std::string& warning) { memory_->warnings.push_back(warning); };
  reading.progress = memory_->progress ? memory_->progress : [](double /*done*/) {};
  context.progress = [this](std::string_view stage, double done) {
    if (memory_->is_trial && stage != "reading" && done > 0) {
      throw std::runtime_error("the settings are read");
    }
    reading.progress(done);
  };
  context.plots = context.plots || memory_->plots;
  context.wording = memory_->wording ? memory_->wording : context.wording;
}

lab::input_file subcommand::input(const std::filesystem::path& path) {
  protect(path);
  return memory_ != nullptr ? memory_->inputs.open(path) : lab::input_file(path);
}

void subcommand::protect(const std::filesystem::path& path) {
  if (uses_disk()) {
    files_.protect(path);
  }
}

am::staged_file& subcommand::staged(const std::string& path) {
  if (memory_ != nullptr) {  // signals are the host program's
    return files_.add(path);
  }
  const signals_held held;
  auto& file = files_.add(path);
  if (file.has_draft()) {
    signals_held::remove_on_signal(file.draft_path());
  }
  return file;
}

void subcommand::commit() {
  const auto held = memory_ == nullptr ? std::make_optional<signals_held>() : std::nullopt;
  files_.commit();
}

void subcommand::allow_streaming() {
  if (memory_ == nullptr && screening.sentinel.empty() && screening.drop_faulty.empty() &&
      out_format_ != lab::record_format::mat && out_format_ != lab::record_format::xlsx) {
    reading.stream_above = am::usual_streaming_size;
  }
}

std::filesystem::path subcommand::npy_draft_for(const am::record& data) {
  if (out_format_ != lab::record_format::npy || data.streamed.empty()) {
    return {};
  }
  out_file_ = &staged(out_);
  is_out_written_ = out_file_->has_draft();
  return is_out_written_ ? out_file_->draft_path() : "";
}

std::ostream& subcommand::output(const std::string& path) {
  if (uses_disk()) {
    return staged(path).stream();
  }
  auto& outputs = memory_->outputs;
  if (std::ranges::any_of(outputs, [&](const auto& each) { return each.first == path; })) {
    throw am::file_error(am::diagnostic{
        .subject = path, .words = path + ": it is already another output; choose another name"});
  }
  return outputs.emplace_back(path, std::ostringstream()).second;
}

void subcommand::start_progress() {
  // A file that is written to the screen would mix with a line that is being rewritten.
  const bool file_on_screen =
      is_terminal(1) &&
      (out_ == "/dev/stdout" || context.command.find("/dev/stdout") != std::string::npos);
  const bool in_place = is_terminal(2) && !file_on_screen;
  printer_ = std::make_unique<progress_printer<>>(std::cerr.rdbuf(), in_place);
  if (in_place) {
    printer_->give_way_to(std::cout);
    printer_->start_ticking();
  }
  context.progress = [this](std::string_view stage, double done) { printer_->tell(stage, done); };
  context.on_diagnostic = [this](const am::diagnostic& warning) {
    printer_->print("warning: " + am::single_line(warning.text_and_code()));
  };
  reading.progress = [this](double done) { context.progress("reading", done); };
}

lab::setting subcommand::load_settings() {
  if (uses_disk()) {
    return lab::load_settings(input(settings));
  }
  return memory_->settings ? *memory_->settings
                           : memory_->settings.emplace(lab::load_settings(input(settings)));
}

am::record subcommand::load_record() {
  return screened(while_reading(reading, [&] { return lab::load_record(input(record), reading); }));
}

am::record subcommand::load_table() {
  reading.time_column = "none";
  return load_with_gaps();
}

am::record subcommand::load_with_gaps() {
  return screened(
      while_reading(reading, [&] { return lab::load_with_gaps(input(record), reading); }));
}

am::record subcommand::load_campaign() {
  return screened(
      while_reading(reading, [&] { return lab::load_campaign(input(record), reading); }));
}

am::record subcommand::screened(am::record data) const {
  return lab::without_faulty_rows(std::move(data), screening);
}

am::record subcommand::load_trace(const lab::input_file& file, const am::read_options& options) {
  protect(file.path());
  return lab::load_record(file, options);
}

lab::named_response subcommand::load_response(const lab::response_table_options& options) {
  if (!screening.sentinel.empty() || !screening.drop_faulty.empty()) {
    throw am::input_error(
        "--sentinel and --drop-faulty are for records; choose the rows of a response with --band");
  }
  return while_reading(reading,
                       [&] { return lab::load_response(input(record), reading, options); });
}

void subcommand::write_out(const am::record& data, const lab::job_result& result) {
  if (out_format_ && !uses_disk()) {
    lab::write_record(output(out_), *out_format_, data, result.provenance, context.threads);
  } else if (out_format_ && !is_out_written_) {
    context.progress("writing", 0);
    lab::write_record(out_file_ != nullptr ? *out_file_ : staged(out_), *out_format_, data,
                      result.provenance, context.threads);
    context.progress("writing", 1);
  }
  if (is_embedded()) {
    kept_record_ = data;
  }
}

void subcommand::write_results(const std::vector<am::named_quantity>& results) {
  if (results.empty()) {
    throw am::input_error("--results: this run has no named results to save");
  }
  lab::write_results(output(results_), results);
}

void subcommand::write_all(const lab::job_result& result) {
  auto summary = result.summary;
  if (!xlsx_.empty()) {
    lab::write_xlsx(output(xlsx_), result);
  }
  if (csv_.ends_with(".xlsx")) {
    lab::write_xlsx(output(csv_), result);
  } else if (!csv_.empty() && (csv_ != "-" || memory_ != nullptr)) {
    lab::write_csv(output(csv_), result);
  }
  if (!html_.empty()) {
    output(html_) << result.report;
    summary += "\nThe report is in " + am::single_line(html_) + ".\n";
  }
  files_.close();
  if (memory_ != nullptr) {
    return commit();
  }
  errno = 0;
  if (csv_ == "-") {
    lab::write_csv(std::cout, result);
  } else if (!files_.use_standard_output()) {
    std::cout << summary;
  }
  // A reader such as head may have seen enough.
  if (!std::cout.flush() && errno != EPIPE) {
    throw am::file_error("standard output cannot be written");
  }
  commit();
}

}  // namespace cli
