#include <aerometry/lab.hpp>

#include <iostream>

int main() {
  const auto rig = aerometry::lab::load_rig("fitted.toml");
  const auto result = aerometry::lab::run_correct(rig, aerometry::lab::load_record("run.mat"));
  aerometry::lab::save_record("corrected.mat", result.record);
  std::cout << "RMS " << result.channels[0].rms << '\n';
}
