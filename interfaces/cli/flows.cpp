// aerometry velocity, shock and tunnel

#include "subcommand.hpp"

#include <aerometry/lab/shock.hpp>
#include <aerometry/lab/tunnel.hpp>
#include <aerometry/lab/velocity.hpp>

namespace cli {
namespace {

class velocity_command : public subcommand {
 public:
  explicit velocity_command(program& owner)
      : subcommand(owner, {"velocity", "Air velocity from the dynamic pressure", "SETUP", "LOG"}) {
    flags.get_option("LOG")->required(false);
    add_monte_carlo(options_.trials, options_.seed);
    add_threads();
  }

 private:
  void run() override {
    const auto setup = load_settings();
    finish(record.empty() ? lab::run_velocity(setup, options_, context)
                          : lab::run_velocity(setup, load_table(), options_, context));
  }

  lab::velocity_options options_;
};

/// A subcommand for one shot or a campaign.
class shot_command : public subcommand {
 protected:
  shot_command(program& owner, const std::string& name, const std::string& help)
      : subcommand(owner, {name, help, "SHOT", "CAMPAIGN"}) {
    flags.get_option("CAMPAIGN")->required(false);
    flags.add_flag("--wide", options.wide, "Give a campaign's table one row for each shot");
    add_show();
    add_monte_carlo(options.trials, options.seed);
    add_threads();
  }

  lab::shot_options options{
      .load = [this](const auto& file, const auto& how) { return load_trace(file, how); }};
};

class shock_command : public shot_command {
 public:
  explicit shock_command(program& owner)
      : shot_command(owner, "shock", "Shock-tube states, or the run for a wanted state") {}

 private:
  void run() override {
    const auto setup = load_settings();
    if (record.empty()) {
      finish(lab::run_shock(setup, options, context));
    } else {
      finish(lab::run_shock_campaign(setup, load_campaign(), options, context));
    }
  }
};

class tunnel_command : public shot_command {
 public:
  explicit tunnel_command(program& owner)
      : shot_command(owner, "tunnel", "Shock-tunnel test conditions and sensitivities") {
    flags.add_flag("--compare-models", options.compare_models,
                   "Run every nozzle model that applies, and show their spread");
  }

 private:
  void run() override {
    const auto setup = load_settings();
    if (record.empty()) {
      finish(lab::run_tunnel(setup, options, context));
    } else {
      finish(lab::run_campaign(setup, load_campaign(), options, context));
    }
  }
};

}  // namespace

void add_flow_commands(program& owner) {
  owner.add<velocity_command>();
  owner.add<shock_command>();
  owner.add<tunnel_command>();
}

}  // namespace cli
