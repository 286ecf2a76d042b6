// aerometry reduce

#include "subcommand.hpp"

#include <aerometry/lab/reduce.hpp>

namespace cli {
namespace {

class reduce_command : public subcommand {
 public:
  explicit reduce_command(program& owner)
      : subcommand(owner,
                   {"reduce", "A wind-tunnel test, from its log to coefficients", "TEST", "LOG"}) {
    flags.get_option("LOG")->required(false);
    flags.add_option("LOGS", further_logs_,
                     "With several, each is a test point unless [points] says otherwise");
    add_count("--point", options_.point,
              "The point of the budgets, Cp and the wake (default: the middle one)");
    add_list("--budget", options_.budgets,
             "The results that get a budget (default: lift and drag)");
    add_show();
    add_monte_carlo(options_.trials, options_.seed);
    add_threads();
  }

 private:
  void run() override {
    const auto setup = load_settings();
    std::vector<lab::input_file> logs;
    further_logs_.insert(further_logs_.begin(), record.empty() ? 0 : 1, record);
    logs.reserve(further_logs_.size());
    for (const auto& path : further_logs_) {
      logs.push_back(input(path));
    }
    options_.reading = reading;
    options_.screening = screening;
    const auto result = lab::reduce_files(setup, std::move(logs), options_, context);
    for (const auto& path : result.files) {
      protect(path);
    }
    finish(result);
  }

  lab::reduce_options options_;
  std::vector<std::string> further_logs_;
};

}  // namespace

void add_wind_tunnel_commands(program& owner) { owner.add<reduce_command>(); }

}  // namespace cli
