#pragma once
// The tube of a shock tube or a tunnel: its gases, its fill, what sets its shock, and its driver.

#include <aerometry/lab/detail/shots/gas_setting.hpp>
#include <aerometry/lab/detail/shots/shot_input.hpp>
#include <aerometry/shock_tunnel/test_time.hpp>
#include <aerometry/shock_tunnel/wanted_state.hpp>

#include <optional>
#include <string>
#include <vector>

namespace aerometry::lab::detail {

/// Its functions take `x`, a value for each of a shot's inputs.
class tube_setup {
 public:
  tube_setup(const setting& root, shot_inputs& inputs, job_writer& out);

  /// Adds the inputs of the fill and the shock, and any wanted values. Returns the keys that those
  /// are to give.
  std::vector<std::string> add_fill(job_writer& out);
  /// Adds those of the gases and the driver, which come after all others.
  void add_gases_and_driver(job_writer& out);

  [[nodiscard]] bool has_driver() const { return driver_gas_.has_value(); }
  [[nodiscard]] bool has_wanted() const { return !wanted_.empty(); }
  /// Whether the shock speed is the driver's ideal one.
  [[nodiscard]] bool is_planned() const {
    return has_driver() && !has_wanted() && !root_.has("shock_speed") &&
           !root_.has("shock_mach_number");
  }

  template <real_scalar T>
  [[nodiscard]] gas_fractions<T> fractions(const std::vector<T>& x) const {
    return gas_.fractions(x, first_part_);
  }

  template <real_scalar T>
  [[nodiscard]] tube_shot<T> run(const std::vector<T>& x) const {
    shock_request<T> request{inputs_.among(x, "fill_pressure"),
                             inputs_.among(x, "fill_temperature").value_or(T(0.0)),
                             inputs_.among(x, "shock_speed")};
    if (const auto mach = inputs_.among(x, "shock_mach_number")) {
      request.shock_speed =
          *mach * sound_speed_in(model.test_gas, fractions(x), request.fill_temperature);
    }
    for (const auto& [quantity, place] : wanted_) {
      request.wanted.push_back({quantity, x[place]});
    }
    if (has_wanted()) {
      return shot_for(request, model, fractions(x));
    }
    tube_shot<T> shot{request.fill_pressure.value_or(T(0.0)), request.fill_temperature,
                      request.shock_speed.value_or(T(0.0))};
    if (const auto pressure = is_planned() ? inputs_.among(x, "driver_pressure") : std::nullopt) {
      shot.shock_speed = ideal_shock_speed(driven(x, shot), *pressure, model);
    }
    return shot;
  }

  /// It needs a driver.
  template <real_scalar T>
  [[nodiscard]] driven_shot<T> driven(const std::vector<T>& x, const tube_shot<T>& shot) const {
    const auto& gas = driver_gas_.value();  // NOLINT(bugprone-unchecked-optional-access): it throws
    return {shot,
            {gas.mixture, inputs_.among(x, "driver_temperature").value_or(shot.fill_temperature),
             gas.fractions(x, first_driver_part_)},
            fractions(x)};
  }

  /// The fill's mole fractions, if they are inputs, and all that the driver gives.
  [[nodiscard]] std::vector<named_quantity> results(const measured_list& x,
                                                    const tube_shot<measured<double>>& shot,
                                                    diagnostic_list& warnings) const;

  /// The x–t diagram, if the lengths are given.
  [[nodiscard]] std::optional<plot> wave_diagram(const std::vector<double>& x) const;

 private:
  void add_wanted(const setting& wanted);
  void add_driver(const setting& driver, job_writer& out);
  [[nodiscard]] std::vector<named_quantity> driver_results(const measured_list& x,
                                                           const tube_shot<measured<double>>& shot,
                                                           diagnostic_list& warnings) const;

  template <real_scalar T>
  [[nodiscard]] std::optional<tube_lengths<T>> lengths(const std::vector<T>& x) const {
    const auto driver = inputs_.among(x, "driver_length");
    const auto driven = inputs_.among(x, "driven_length");
    return driver && driven ? std::optional(tube_lengths<T>{*driven, *driver}) : std::nullopt;
  }

  const setting& root_;
  shot_inputs& inputs_;
  std::optional<species_file> thermo_;
  gas_setting gas_;
  std::optional<gas_setting> driver_gas_;
  std::size_t first_part_ = 0;
  std::size_t first_driver_part_ = 0;
  std::vector<std::pair<shock_quantity, std::size_t>> wanted_;  ///< with their places in x

 public:
  const shock_model model;
};

}  // namespace aerometry::lab::detail

#ifndef AEROMETRY_COMPILED
#include <aerometry/lab/detail/shots/tube_setup.inl>
#endif
