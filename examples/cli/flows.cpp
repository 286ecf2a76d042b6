// aerometry velocity and tunnel

#include "subcommand.hpp"

#include <aerometry/lab/settings_file.hpp>
#include <aerometry/lab/tunnel.hpp>
#include <aerometry/lab/velocity.hpp>

namespace cli {
namespace {

class velocity_command : public subcommand {
 public:
  explicit velocity_command(program& owner)
      : subcommand(owner, {"velocity", "Air velocity from the dynamic pressure", "SETUP", "LOG"}) {
    flags.get_option("LOG")->required(false);
  }

 private:
  void run() override {
    const auto setup = lab::load_settings(settings);
    finish(record.empty() ? lab::run_velocity(setup, context)
                          : lab::run_velocity(setup, load_table(), context));
  }
};

class tunnel_command : public subcommand {
 public:
  explicit tunnel_command(program& owner)
      : subcommand(owner, {"tunnel", "Shock-tunnel test conditions and sensitivities", "SHOT",
                           "CAMPAIGN"}) {
    flags.get_option("CAMPAIGN")->required(false);
  }

 private:
  void run() override {
    const auto setup = lab::load_settings(settings);
    if (record.empty()) {
      finish(lab::run_tunnel(setup, context));
    } else {
      finish(lab::run_campaign(setup, load_campaign(), context));
    }
  }
};

}  // namespace

void add_flow_commands(program& owner) {
  owner.add<velocity_command>();
  owner.add<tunnel_command>();
}

}  // namespace cli
