// aerometry calibrate, step, sine and compensate

#include "subcommand.hpp"

#include <aerometry/lab/arrivals.hpp>
#include <aerometry/lab/calibrate.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/sine.hpp>
#include <aerometry/lab/step.hpp>

namespace cli {
namespace {

constexpr const char* channel_help = "Its name or number, if there are several";
constexpr const char* save_help = "Write the dynamics, for compensate";

class calibrate_command : public subcommand {
 public:
  explicit calibrate_command(program& owner)
      : subcommand(owner, {"calibrate", "Dynamic sensitivity from shock-tube shots", "", "SHOTS"}) {
    flags.add_option("--pressure-column", options_.pressure_column, "The step of each shot")
        ->required();
    flags.add_option("--output-column", options_.output_column, "The transducer's output")
        ->required();
    flags.add_option("--pressure-unit", options_.pressure_unit, "If the header gives none");
    flags.add_option("--output-unit", options_.output_unit, "If the header gives none");
    flags.add_flag("--fit-offset", options_.fit_offset,
                   "Fit the output at no pressure, and take it off");
  }

 private:
  void run() override { finish(lab::run_calibrate(load_table(), options_, context)); }

  lab::calibrate_options options_;
};

class step_command : public subcommand {
 public:
  explicit step_command(program& owner)
      : subcommand(owner, {"step", "Analyse a recorded step", "", "RECORD"}) {
    auto* window = add_list("--window", window_, "Start and end [s], separated by a comma")
                       ->expected(2)
                       ->allow_extra_args(false);
    auto* save = add_output("--save", save_, save_help);
    flags.add_flag("--arrivals", arrivals_, "List the shocks of a timing channel instead")
        ->excludes(window)
        ->excludes(save);
    flags.add_option("--channel", options_.channel, channel_help);
  }

 private:
  void run() override {
    const auto data = load_record();
    if (arrivals_) {
      return finish(lab::run_arrivals(data, {options_.channel}, context));
    }
    if (!window_.empty()) {
      options_.window = {window_.at(0), window_.at(1)};
    }
    const auto result = lab::run_step(data, options_, context);
    if (!save_.empty()) {
      lab::write_dynamics(output(save_), result.dynamics(), context.command);
    }
    finish(result);
  }

  lab::step_job_options options_;
  std::vector<double> window_;
  bool arrivals_ = false;
  std::string save_;
};

class sine_command : public subcommand {
 public:
  explicit sine_command(program& owner)
      : subcommand(owner,
                   {"sine", "Identify a transducer from a sine calibration", "", "RESPONSE"}) {
    add_table_flags(table_);
    add_output("--save", save_, save_help);
  }

 private:
  void run() override {
    const auto result = lab::run_sine(load_response(table_), context);
    if (!save_.empty()) {
      lab::write_dynamics(output(save_), result.fit.dynamics, context.command);
    }
    finish(result);
  }

  lab::response_table_options table_;
  std::string save_;
};

class compensate_command : public subcommand {
 public:
  explicit compensate_command(program& owner)
      : subcommand(owner, {"compensate", "Remove a transducer's dynamics from a record",
                           "CALIBRATION", "RECORD"}) {
    add_out("Write the trace and its band: .csv, .npy, .mat or .xlsx");
    flags.add_option("--cutoff", options_.cutoff, "Of the Gaussian low-pass [Hz]")
        ->transform(in_hertz());
    flags.add_option("--noise", options_.noise,
                     "Standard deviation (default: that of the quiet start)");
    flags.add_option("--channel", options_.channel, channel_help);
  }

 private:
  void run() override {
    const auto sensor = lab::load_transducer(input(settings));
    const auto result = lab::run_compensate(sensor, load_record(), options_, context);
    write_out(result.record, result);
    finish(result);
  }

  lab::compensate_options options_;
};

}  // namespace

void add_shock_tube_commands(program& owner) {
  owner.add<calibrate_command>();
  owner.add<step_command>();
  owner.add<sine_command>();
  owner.add<compensate_command>();
}

}  // namespace cli
