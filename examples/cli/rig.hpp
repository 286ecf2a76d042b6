#pragma once
// A rig file: the ambient gas, and one pressure line or one for each group of channels.

#include "quantities.hpp"

#include <aerometry/tubing/transfer_function.hpp>

namespace cli {

struct rig_line {
  std::vector<std::string> channels;  ///< none: every channel that no other line names
  std::optional<am::measured_line> theory;
  std::string response_file;  ///< in place of the theory
};

struct rig {
  setting root;
  std::vector<rig_line> lines;
  am::measured<double> transducer_gain = 1;
  std::optional<double> transducer_range;  ///< Pa

  rig(const std::string& path, output& out);

  /// The line of a rig that has only one, by theory.
  [[nodiscard]] const am::measured_line& only_line() const;
};

/// A rig file for this line and the rig's transducer, with the covariance of its uncertain inputs.
[[nodiscard]] std::string rig_toml(const am::measured_line& line, const rig& original);

}  // namespace cli
