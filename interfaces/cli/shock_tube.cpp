// aerometry calibrate, step, sine, compensate, blast and heat-flux

#include "subcommand.hpp"

#include <aerometry/lab/arrivals.hpp>
#include <aerometry/lab/blast.hpp>
#include <aerometry/lab/calibrate.hpp>
#include <aerometry/lab/calibration_chain.hpp>
#include <aerometry/lab/compensate.hpp>
#include <aerometry/lab/heat_flux.hpp>
#include <aerometry/lab/sine.hpp>
#include <aerometry/lab/step.hpp>

namespace cli {
namespace {

constexpr const char* channel_help = "The channel's name or number, if there are several";
constexpr const char* save_help = "Write the dynamics, for compensate";

class calibrate_command : public subcommand {
 public:
  explicit calibrate_command(program& owner)
      : subcommand(
            owner,
            {"calibrate",
             "Dynamic sensitivity from shock-tube shots; with SETUP, from their traces and fills",
             "SETUP", "SHOTS", false}) {
    flags.add_option("--pressure-column", options_.pressure_column,
                     "The column of each shot's pressure step");
    flags.add_option("--output-column", options_.output_column,
                     "The column of the transducer's output");
    flags.add_option("--pressure-unit", options_.pressure_unit,
                     "That column's unit, if the header gives none");
    flags.add_option("--output-unit", options_.output_unit,
                     "That column's unit, if the header gives none");
    flags.add_flag("--fit-offset", options_.fit_offset,
                   "Fit the output at no pressure, and take it off");
    add_show();
  }

 private:
  void run() override {
    if (settings.empty() && record.ends_with(".toml")) {
      record.swap(settings);
    }
    if (settings.empty()) {
      return finish(lab::run_calibrate(load_table(), options_, context));
    }
    for (const char* flag : {"--pressure-column", "--output-column", "--pressure-unit",
                             "--output-unit", "--fit-offset"}) {
      if (flags.count(flag) > 0) {
        throw am::input_error(am::diagnostic{
            .options = {{"calibrate_options::" + std::string(flag + 2)}},
            .words = flag +
                     std::string(
                         " is for a table of ready-made pressures; with settings, leave it out")});
      }
    }
    const auto setup = load_settings();
    const auto shots = record.empty() ? std::nullopt : std::optional(load_campaign());
    finish(lab::run_calibration_chain(
        setup, shots ? &*shots : nullptr,
        {.load = [this](const auto& file, const auto& how) { return load_trace(file, how); }},
        context));
  }

  lab::calibrate_options options_;
};

class step_command : public subcommand {
 public:
  explicit step_command(program& owner)
      : subcommand(owner, {"step", "Analyse a recorded step", "", "RECORD"}) {
    auto* window =
        add_window(options_.window, "Start and end [s] of the fit, separated by a comma");
    auto* save = add_output("--save", save_, save_help);
    auto* arrivals =
        flags.add_flag("--arrivals", arrivals_, "List the shocks of a timing channel instead")
            ->excludes(window)
            ->excludes(save);
    flags
        .add_flag("--frequency-response", spectrum_,
                  "Give the frequency response instead, with no model; correct reads its table")
        ->excludes(arrivals)
        ->excludes(save);
    flags.add_option("--channel", options_.channel, channel_help);
    add_show();
  }

 private:
  void run() override {
    const auto data = load_record();
    if (arrivals_) {
      return finish(lab::run_arrivals(data, {options_.channel}, context));
    }
    if (spectrum_) {
      return finish(lab::run_step_response(data, options_, context));
    }
    const auto result = lab::run_step(data, options_, context);
    if (!save_.empty()) {
      lab::write_dynamics(output(save_), result.dynamics(), context.command);
    }
    finish(result);
  }

  lab::step_job_options options_;
  bool arrivals_ = false;
  bool spectrum_ = false;
  std::string save_;
};

class sine_command : public subcommand {
 public:
  explicit sine_command(program& owner)
      : subcommand(owner,
                   {"sine", "Identify a transducer from a sine calibration", "", "RESPONSE"}) {
    add_table_flags(table_);
    add_output("--save", save_, save_help);
    add_show();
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
    add_out("the trace and its band");
    positive(flags.add_option("--cutoff", options_.cutoff, "Cut-off of the Gaussian low-pass [Hz]")
                 ->transform(in_hertz()));
    positive(flags.add_option("--noise", options_.noise,
                              "Standard deviation of the noise (default: that of the quiet start)"),
             true);
    flags.add_option("--channel", options_.channel, channel_help);
    add_show();
  }

 private:
  void run() override {
    const auto sensor = lab::read_transducer(load_settings());
    const auto result = lab::run_compensate(sensor, load_record(), options_, context);
    write_out(result.record, result);
    finish(result);
  }

  lab::compensate_options options_;
};

class blast_command : public subcommand {
 public:
  explicit blast_command(program& owner)
      : subcommand(owner, {"blast", "Peak, duration and impulse of a blast wave", "", "RECORD"}) {
    add_input("--gauge", gauge_, "The gauge's TOML file, as for compensate");
    add_measured("--gain", options_.gain,
                 "What the record reads for a true 1, such as \"1 +/- 3 %\"");
    add_window(options_.window, "Start and end [s] of the fit, separated by a comma");
    positive(flags.add_option("--time-constant", options_.time_constant,
                              "Time constant of an AC coupling [s], to undo its droop"));
    add_show();
    flags.add_option("--channel", options_.channel, channel_help);
  }

 private:
  void run() override {
    if (!gauge_.empty()) {
      options_.gauge = lab::load_transducer(input(gauge_));
    }
    finish(lab::run_blast(load_record(), options_, context));
  }

  lab::blast_job_options options_;
  std::string gauge_;
};

class heat_flux_command : public subcommand {
 public:
  explicit heat_flux_command(program& owner)
      : subcommand(owner, {"heat-flux", "Heat flux from a thin film or a surface thermocouple", "",
                           "RECORD"}) {
    add_out("the flux and its band");
    positive(add_measured("--thermal-product", options_.thermal_product,
                          "√(ρ c k) in J/(m² K s^½), such as \"1700 +/- 5 %\""))
        ->required();
    add_measured("--scale", scale_, "K/V for a record in volts, or a factor on a temperature");
    add_window(options_.window, "Start and end [s] of the mean, separated by a comma");
    auto* thickness =
        flags
            .add_option("--thickness", substrate_.thickness,
                        "Thickness of the substrate [m], for its penetration time")
            ->transform([](const std::string& given) {
              return am::format_exact(am::parse_quantity(given, am::dimension::length));
            });
    positive(flags.add_option("--diffusivity", substrate_.diffusivity,
                              "Thermal diffusivity of the substrate [m²/s]"))
        ->needs(thickness);
    positive(thickness)->needs("--diffusivity");
    flags.add_option("--channel", options_.channel, channel_help);
    add_show();
  }

 private:
  void run() override {
    options_.scale = flags.count("--scale") > 0 ? std::optional(scale_) : std::nullopt;
    options_.substrate = flags.count("--thickness") > 0 ? std::optional(substrate_) : std::nullopt;
    const auto result = lab::run_heat_flux(load_record(), options_, context);
    write_out(result.record, result);
    finish(result);
  }

  lab::heat_flux_options options_;
  am::measured<double> scale_;
  am::slab substrate_;
};

}  // namespace

void add_shock_tube_commands(program& owner) {
  owner.add<calibrate_command>();
  owner.add<step_command>();
  owner.add<sine_command>();
  owner.add<compensate_command>();
  owner.add<blast_command>();
  owner.add<heat_flux_command>();
}

}  // namespace cli
