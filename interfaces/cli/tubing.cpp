// aerometry tube, settle, design, inspect, correct, response and fit

#include "subcommand.hpp"

#include <aerometry/lab/correct.hpp>
#include <aerometry/lab/design.hpp>
#include <aerometry/lab/fit.hpp>
#include <aerometry/lab/inspect.hpp>
#include <aerometry/lab/response.hpp>
#include <aerometry/lab/rig_file.hpp>
#include <aerometry/lab/tube.hpp>

namespace cli {
namespace {

constexpr const char* delay_help =
    "Lag [s] that the recorder adds to the line's channel; negative if it is sampled later";

constexpr const char* line_help = "In a rig of several lines, a channel of the one that is meant";

class tube_command : public subcommand {
 public:
  explicit tube_command(program& owner)
      : subcommand(owner, {"tube", "Transfer function of a pressure line", "RIG"}) {
    auto* list = positive(add_list("--frequencies", options_.frequencies,
                                   "Frequencies [Hz], separated by commas, in place of a grid")
                              ->transform(in_hertz()),
                          true);
    flags.add_option("--max-frequency", options_.max_frequency, "End [Hz] of an even grid from 0")
        ->transform(in_hertz())
        ->capture_default_str()
        ->excludes(list);
    flags.add_option("--points", options_.points, "Points of that grid")
        ->capture_default_str()
        ->transform(whole_number())
        ->check(CLI::Range(2, 1'000'000))
        ->excludes(list);
    positive(flags
                 .add_option(
                     "--budget-at", options_.budget_at,
                     "Frequency of the budget [Hz] (default: the least certain one that is shown)")
                 ->transform(in_hertz()),
             true);
    add_monte_carlo(options_.trials, options_.seed);
    flags.add_option("--channel", options_.channel, line_help);
    add_output("--mat", mat_, "Write a MATLAB file");
    add_threads();
  }

 private:
  void run() override {
    const auto result = lab::run_tube(lab::read_rig(load_settings()), options_, context);
    if (!mat_.empty()) {
      lab::write_mat(output(mat_), result);
    }
    finish(result);
  }

  lab::tube_options options_;
  std::string mat_;
};

class settle_command : public subcommand {
 public:
  explicit settle_command(program& owner)
      : subcommand(owner,
                   {"settle", "Settling time of a pressure line, for a step of any size", "RIG"}) {
    const auto is_absolute = [](const std::string& given) { std::ignore = absolute(given); };
    for (auto* end :
         {flags.add_option("--from", from_,
                           "The absolute pressure before the step, such as \"101 kPa\""),
          flags.add_option("--to", to_, "The absolute pressure after it")}) {
      positive(checked(end, is_absolute), true)->required();
    }
    checked(flags.add_option("--within", within_,
                             "How near to come: a pressure, or a share of the step"),
            [](const std::string& given) { std::ignore = margin(given, 1); })
        ->capture_default_str();
    flags.add_option("--channel", channel_, line_help);
    add_show();
  }

 private:
  [[nodiscard]] static double absolute(const std::string& given) {
    return am::parse_quantity(given, am::dimension::pressure);
  }

  [[nodiscard]] static double margin(const std::string& given, double step) {
    return given.ends_with('%') ? am::parse_quantity(given, am::dimension::none) * std::abs(step)
                                : am::parse_quantity(given, am::dimension::pressure_difference);
  }

  void run() override {
    const double from = absolute(from_);
    const double to = absolute(to_);
    const double within = margin(within_, to - from);
    finish(
        lab::run_settling(lab::read_rig(load_settings()), {from, to, within}, channel_, context));
  }

  std::string from_;
  std::string to_;
  std::string within_ = "1 %";
  std::string channel_;
};

class design_command : public subcommand {
 public:
  explicit design_command(program& owner)
      : subcommand(owner, {"design", "Choose the dimensions of a pressure line", "RIG"}) {
    flags.add_flag_callback(
        "--robust", [this] { options_.goal = am::design_goal::robust; },
        "Take the line that is flattest under its tolerances, whatever the rig's goal");
    add_output("--save", save_, "Write the best line as an ordinary rig");
    add_monte_carlo(options_.trials, options_.seed);
    flags.get_option("--monte-carlo")
        ->description("Trials of the flatness under the tolerances (default 10000)");
    add_threads();
  }

 private:
  void run() override {
    const auto result = lab::run_design(load_settings(), options_, context);
    if (!save_.empty()) {
      lab::write_rig(output(save_), result, context.command);
    }
    finish(result);
  }

  lab::design_job_options options_;
  std::string save_;
};

class inspect_command : public subcommand {
 public:
  explicit inspect_command(program& owner)
      : subcommand(owner,
                   {"inspect", "Show what is read from a record, or saved results", "", "RECORD"}) {
  }

 private:
  void run() override {
    if (const auto file = input(record); lab::holds_results(file)) {
      return finish(lab::run_inspect_results(lab::read_results(file), context));
    }
    allow_streaming();
    finish(lab::run_inspect(load_with_gaps(), context));
  }
};

class correct_command : public subcommand {
 public:
  explicit correct_command(program& owner)
      : subcommand(owner, {"correct",
                           "Remove a pressure line from a record; with --response, RIG is optional",
                           "RIG", "RECORD", false}) {
    add_out("the time series");
    flags.add_flag("--sample-u95", options_.sample_u95, "Add each sample's U95 to the time series")
        ->group("Output")
        ->needs("--out");
    add_list("--channels", options_.channels,
             "The channels to correct: names or numbers, separated by commas (default: all)");
    flags.add_flag("--predict", options_.predict,
                   "Apply the line's response, in place of removing it");
    flags.add_flag("--transient", options_.transient,
                   "Let the mean change, even if the record ends where it starts");
    positive(flags
                 .add_option("--cutoff", options_.cutoff,
                             "Cut-off of the low-pass [Hz] (default: Nyquist, or where the "
                             "amplitude falls to 0.4)")
                 ->transform(in_hertz()));
    add_low_pass(options_.shape);
    positive(flags.add_option("--order", options_.order,
                              "Order of a critically damped, Butterworth or Bessel low-pass"))
        ->capture_default_str();
    flags.add_flag("--remove-mean", options_.remove_mean, "Take each channel's mean out first");
    positive(flags.add_option("--regularisation,--wiener", options_.regularisation,
                              "Wiener's noise-to-signal power ratio"),
             true);
    auto* response =
        add_input("--response", response_, "A measured response, in place of the rig's theory");
    add_input("--times-response", times_, "A second response, by which the first is multiplied")
        ->needs(response);
    add_input("--over-response", over_, "A response by which the first is divided")
        ->needs(response);
    add_nonlinear(options_.nonlinear);
    positive(
        flags.add_option("--transducer-range", options_.transducer_range,
                         "The transducer's range, in the record's unit; warns of over-ranging"));
    add_monte_carlo(options_.trials, options_.seed);
    add_table_flags(table_);
    add_threads();
  }

 private:
  void run() override {
    if (settings.empty() && response_.empty()) {
      throw am::input_error("correct needs a RIG and a RECORD, or a RECORD and --response");
    }
    auto rig = settings.empty() ? lab::rig{} : lab::read_rig(load_settings());
    for (auto& line : rig.lines) {
      protect(line.response_file);
      line.response_options =
          table_ == lab::response_table_options() ? line.response_options : table_;
    }
    if (!response_.empty()) {
      auto response = lab::load_response(input(response_), {}, table_);
      for (const auto& [file, link] :
           {std::pair{times_, lab::chain_link::times}, {over_, lab::chain_link::over}}) {
        if (!file.empty()) {
          response = lab::chain_responses(response, lab::load_response(input(file)), link);
        }
      }
      options_.response = std::move(response);
    }
    allow_streaming();
    auto data = load_record();
    options_.npy_file = npy_draft_for(data);
    const auto result = lab::run_correct(rig, std::move(data), options_, context);
    write_out(result.record, result);
    finish(result);
  }

  lab::correct_options options_;
  lab::response_table_options table_;
  std::string response_;
  std::string times_;
  std::string over_;
};

class response_command : public subcommand {
 public:
  explicit response_command(program& owner)
      : subcommand(owner, {"response", "Estimate a line's response from a reference channel", "",
                           "RECORD"}) {
    flags.add_option("--reference", options_.reference, "The channel at the tap")->required();
    flags.add_option("--channel", options_.channel, "The channel through the line")->required();
    add_count("--segment", options_.segment,
              "Samples to a segment; by default enough for the line's ringing");
    flags.add_option("--min-coherence", options_.min_coherence, "Leave out frequencies below it")
        ->capture_default_str()
        ->check(CLI::Range(0.0, 1.0));
    positive(
        add_measured("--reference-gain", options_.reference_gain,
                     "What the reference reads for a true 1, with its U95: \"1.002 +/- 0.3 %\""));
    positive(
        add_measured("--channel-gain", options_.channel_gain, "The same for the line's sensor"));
    add_measured("--delay", options_.delay, delay_help);
  }

 private:
  void run() override { finish(lab::run_response(load_record(), options_, context)); }

  lab::response_options options_;
};

class fit_command : public subcommand {
 public:
  explicit fit_command(program& owner)
      : subcommand(owner,
                   {"fit", "Fit dimensions of a line to a measured response", "RIG", "RESPONSE"}) {
    add_list("--free", options_.free,
             "radius, length or volume with the tube, or delay: radius:2,volume:3,delay")
        ->required();
    flags.add_flag("--amplitude-only", options_.amplitude_only, "Ignore the measured phase");
    flags.add_flag("--fixed-gain", options_.fixed_gain, "Take the two sensors' gains as equal");
    add_measured("--delay", options_.delay, delay_help);
    flags.add_option("--channel", options_.channel, line_help);
    add_output("--save", save_, "Write the fitted rig, with its covariance and the model's error");
    add_table_flags(table_);
    add_show();
  }

 private:
  void run() override {
    const auto rig = lab::read_rig(load_settings());
    table_.needs_phase = !options_.amplitude_only;
    const auto result = lab::run_fit(rig, load_response(table_), options_, context);
    if (!save_.empty()) {
      lab::write_rig(output(save_), result.rig, context.command);
    }
    finish(result);
  }

  lab::fit_job_options options_;
  lab::response_table_options table_;
  std::string save_;
};

}  // namespace

void add_tubing_commands(program& owner) {
  owner.add<tube_command>();
  owner.add<settle_command>();
  owner.add<design_command>();
  owner.add<inspect_command>();
  owner.add<correct_command>();
  owner.add<response_command>();
  owner.add<fit_command>();
}

}  // namespace cli
