// The aerometry command: its flags, and how errors reach the user.

#include "commands.hpp"

#include <aerometry/uncertainty/table.hpp>
#include <aerometry/version.hpp>

#include <CLI/CLI.hpp>

#include <iostream>
#include <map>

namespace {

template <class Value>
void add_choice(CLI::App& command, const std::string& flag, Value& target,
                const std::map<std::string, Value>& choices, const std::string& help) {
  std::vector<std::string> names;
  names.reserve(choices.size());
  for (const auto& choice : choices) {
    names.push_back(choice.first);
  }
  command
      .add_option_function<std::string>(
          flag, [&target, choices](const std::string& name) { target = choices.at(name); }, help)
      ->check(CLI::IsMember(names))
      ->group("Reading");
}

/// Declares the subcommands. Their callbacks refer to its members.
class parser {
 public:
  explicit parser(std::string command_line) {
    common_.command_line = std::move(command_line);
    app_.set_version_flag("--version", "aerometry " + std::string(am::version));
    app_.require_subcommand(0, 1);
    add_tubing_commands();
    add_velocity_and_tunnel();
    add_shock_tube_commands();
  }

  int run(int count, char** arguments) {
    try {
      app_.parse(count, arguments);
    } catch (const CLI::ParseError& error) {
      return app_.exit(error);
    }
    if (app_.get_subcommands().empty()) {
      std::cerr << app_.help();
      return 1;
    }
    return 0;
  }

 private:
  /// `settings` and `record` name the positional files; either may be empty.
  CLI::App& add(const std::string& name, const std::string& help, const std::string& settings,
                const std::string& record, std::function<void()> action) {
    auto& command = *app_.add_subcommand(name, help)->callback(std::move(action));
    if (!settings.empty()) {
      command.add_option(settings, common_.settings, "TOML file")->required();
    }
    if (!record.empty()) {
      command.add_option(record, common_.record, "Delimited text, .npy or .mat")->required();
      add_reading_flags(command);
    }
    command.add_option("--csv", common_.csv, "Write the table; - is standard output");
    command.add_option("--html", common_.html, "Write a self-contained report");
    return command;
  }

  void add_reading_flags(CLI::App& command) {
    auto& reading = common_.reading;
    const auto option = [&](const char* flag, auto& target, const char* help) {
      return command.add_option(flag, target, help)->group("Reading");
    };
    option("--rate", reading.rate, "Sample rate [Hz], in place of the file's");
    option("--time-column", reading.time_column, "Its name or number, or none");
    option("--time-unit", reading.time_unit, "Unit of a time column that gives none (default s)");
    option("--skip-lines", reading.skip_lines, "Ignore so many lines at the top")->check(count_);
    option("--last-line", reading.last_line, "Ignore the lines after this one")->check(count_);
    add_choice(command, "--delimiter", reading.delimiter,
               {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"space", ' '}, {"bar", '|'}},
               "Between cells");
    add_choice(command, "--decimal", reading.decimal, {{"point", '.'}, {"comma", ','}},
               "The decimal mark");
    add_choice(
        command, "--missing", reading.missing,
        {{"interpolate", am::missing_cells::interpolate}, {"drop", am::missing_cells::drop_row}},
        "What to do with a missing cell");
    add_choice(command, "--channels-in", reading.channels_in,
               {{"rows", am::channel_layout::rows}, {"columns", am::channel_layout::columns}},
               "Layout of an array (default: the shorter axis)");
  }

  void add_tubing_commands() {
    auto& tube = add("tube", "Transfer function of a pressure line", "RIG", "",
                     [this] { cli::run_tube(common_, tube_); });
    auto* list = tube.add_option("--frequencies", tube_.frequencies, "Hz, separated by commas")
                     ->delimiter(',')
                     ->allow_extra_args(false);
    tube.add_option("--max-frequency", tube_.max_frequency, "End of an even grid from 0 Hz")
        ->capture_default_str()
        ->excludes(list);
    tube.add_option("--points", tube_.points, "Points of that grid")
        ->capture_default_str()
        ->check(CLI::Range(2, 1'000'000))
        ->excludes(list);
    tube.add_option("--budget-at", tube_.budget_at, "Frequency of the budget [Hz]");
    tube.add_option("--monte-carlo", tube_.trials, "Add Monte Carlo bands from so many trials")
        ->check(CLI::Range(100, 100'000'000));
    tube.add_option("--seed", tube_.seed, "Of the Monte Carlo draws")->capture_default_str();
    tube.add_option("--mat", tube_.mat, "Write a MATLAB file");

    add("inspect", "Show what is read from a record", "", "RECORD",
        [this] { cli::run_inspect(common_); });

    auto& correct = add("correct", "Remove a pressure line from a record", "RIG", "RECORD",
                        [this] { cli::run_correct(common_, correct_); });
    correct.add_option("--out", correct_.out, "Write the time series: .csv, .npy or .mat");
    correct
        .add_option("--channels", correct_.channels,
                    "Names or numbers, separated by commas (default: all)")
        ->delimiter(',')
        ->allow_extra_args(false);
    correct.add_flag("--predict", correct_.predict, "Apply the line instead");
    correct.add_flag("--transient", correct_.transient,
                     "For a record that ends at another level: do not force the mean to stay");
    correct.add_option("--cutoff", correct_.cutoff,
                       "Hz (default: Nyquist, or where the amplitude falls to 0.4)");
    correct.add_option("--regularisation,--wiener", correct_.regularisation,
                       "Wiener's noise-to-signal power ratio");
    correct.add_option("--response", correct_.response,
                       "A measured response, in place of the rig's theory");
    correct.add_option("--transducer-range", correct_.transducer_range,
                       "In the record's unit; warns of over-ranging");
    for (auto* command : {&tube, &correct}) {
      command->add_option("--threads", common_.threads, "Default: one per core")->check(count_);
    }

    auto& response = add("response", "Estimate a line's response from a reference channel", "",
                         "RECORD", [this] { cli::run_response(common_, response_); });
    response.add_option("--reference", response_.reference, "The channel at the tap")->required();
    response.add_option("--channel", response_.channel, "The channel through the line")->required();
    response
        .add_option("--segment", response_.segment,
                    "Samples to a segment; by default enough for the line's ringing")
        ->check(count_);
    response
        .add_option("--min-coherence", response_.min_coherence, "Leave out frequencies below it")
        ->capture_default_str()
        ->check(CLI::Range(0.0, 1.0));

    auto& fit = add("fit", "Fit dimensions of a line to a measured response", "RIG", "RESPONSE",
                    [this] { cli::run_fit(common_, fit_); });
    fit.add_option("--free", fit_.free, "radius, length or volume, and the tube: radius:2,volume:3")
        ->required()
        ->delimiter(',')
        ->allow_extra_args(false);
    fit.add_flag("--amplitude-only", fit_.amplitude_only, "Ignore the measured phase");
    fit.add_option("--save", fit_.save, "Write the fitted rig, with its covariance");
  }

  void add_velocity_and_tunnel() {
    add("velocity", "Air velocity from the dynamic pressure", "SETUP", "LOG",
        [this] { cli::run_velocity(common_); })
        .get_option("LOG")
        ->required(false);
    add("tunnel", "Shock-tunnel test conditions and sensitivities", "SHOT", "CAMPAIGN",
        [this] { cli::run_tunnel(common_); })
        .get_option("CAMPAIGN")
        ->required(false);
  }

  void add_shock_tube_commands() {
    auto& calibrate = add("calibrate", "Dynamic sensitivity from shock-tube shots", "", "SHOTS",
                          [this] { cli::run_calibrate(common_, calibrate_); });
    calibrate.add_option("--pressure-column", calibrate_.pressure_column, "The step of each shot")
        ->required();
    calibrate.add_option("--output-column", calibrate_.output_column, "The transducer's output")
        ->required();
    calibrate.add_option("--pressure-unit", calibrate_.pressure_unit, "If the header gives none");
    calibrate.add_option("--output-unit", calibrate_.output_unit, "If the header gives none");

    auto& step = add("step", "Analyse a recorded step", "", "RECORD",
                     [this] { cli::run_step(common_, step_); });
    auto* window =
        step.add_option("--window", step_.window, "Start and end [s], separated by a comma")
            ->delimiter(',')
            ->expected(2)
            ->allow_extra_args(false);
    auto* save = step.add_option("--save", step_.save, "Write the dynamics, for compensate");
    step.add_flag("--arrivals", step_.arrivals, "List the shocks of a timing channel instead")
        ->excludes(window)
        ->excludes(save);

    add("sine", "Identify a transducer from a sine calibration", "", "RESPONSE", [this] {
      cli::run_sine(common_, step_.save);
    }).add_option("--save", step_.save, "Write the dynamics, for compensate");

    auto& compensate =
        add("compensate", "Remove a transducer's dynamics from a record", "CALIBRATION", "RECORD",
            [this] { cli::run_compensate(common_, compensate_); });
    compensate.add_option("--out", compensate_.out,
                          "Write the trace and its band: .csv, .npy or .mat");
    compensate.add_option("--cutoff", compensate_.cutoff, "Of the Gaussian low-pass [Hz]");
    compensate.add_option("--noise", compensate_.noise,
                          "Standard deviation (default: that of the quiet start)");
    step.add_option("--channel", step_.channel, "Its name or number, if there are several");
    compensate.add_option("--channel", compensate_.channel,
                          "Its name or number, if there are several");
  }

  CLI::App app_{"Wind-tunnel and shock-tunnel results with defensible uncertainties", "aerometry"};
  CLI::Validator count_ = CLI::Range(0, 2'000'000'000).description("");
  cli::common_arguments common_;
  cli::tube_arguments tube_;
  cli::correct_arguments correct_;
  cli::response_arguments response_;
  cli::fit_arguments fit_;
  cli::calibrate_arguments calibrate_;
  cli::step_arguments step_;
  cli::compensate_arguments compensate_;
};

}  // namespace

int main(int count, char** arguments) {
  try {
    std::string command_line = "aerometry";
    for (int i = 1; i < count; ++i) {
      command_line.append(" ").append(arguments[i]);
    }
    return parser(command_line).run(count, arguments);
  } catch (const std::bad_alloc&) {
    std::cerr << "error: there is not enough memory\n";
  } catch (const std::exception& error) {
    std::cerr << "error: " << am::single_line(error.what()) << '\n';
  }
  return 1;
}
