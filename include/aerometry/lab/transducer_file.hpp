#pragma once
// A transducer's dynamics, and the budget of a peak measured with it, to and from TOML.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/io/staged_file.hpp>
#include <aerometry/lab/quantity_reader.hpp>
#include <aerometry/lab/settings_file.hpp>
#include <aerometry/shock_tube/second_order.hpp>
#include <aerometry/shock_tube/transient_pressure.hpp>
#include <aerometry/uncertainty/budget.hpp>

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace aerometry::lab {

/// A calibrated transducer. `transducer{dynamics}` makes one without a file.
struct transducer {
  measured_dynamics dynamics;
  std::optional<transient_budget> budget{};  ///< of the peak pressure
  /// Whether the budget's sensitivity is in Pa/V. If not, the peak keeps the record's unit.
  bool sensitivity_in_volts = false;
  std::string source = "the transducer";  ///< for messages
  table inputs{};                         ///< its settings as written, for reports
  stated_units units{};                   ///< of those
};

namespace detail {

[[nodiscard]] std::vector<named_quantity> named_dynamics(const measured_dynamics& system);

}  // namespace detail

/// The transducer that settings describe.
[[nodiscard]] transducer read_transducer(const setting& root);

/// The transducer in a file, whether written by hand or by save_dynamics.
[[nodiscard]] transducer load_transducer(const input_file& file);

/// Writes a transducer's dynamics as TOML, with their errors and warnings.
void write_dynamics(std::ostream& out, const measured_dynamics& system,
                    const std::string& comment = "");

/// The same to a file, which a failure leaves as it was.
void save_dynamics(const std::filesystem::path& path, const measured_dynamics& system,
                   const std::string& comment = "");

}  // namespace aerometry::lab

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/saved/transducer_file.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
