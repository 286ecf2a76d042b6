#pragma once
// Integrates the nozzle_equations from just past the throat to the exit. They are singular at
// frozen Mach 1, so the flow is kept in equilibrium up to 1.05.

#include <aerometry/numeric/detail/ode.hpp>
#include <aerometry/shock_tunnel/detail/expansion.hpp>
#include <aerometry/shock_tunnel/detail/nozzle_equations.hpp>

namespace aerometry::detail {

template <real_scalar T>
class finite_rate_expansion {
 public:
  finite_rate_expansion(const gas_state<T>& supply, const T& throat_flux, const tunnel_model& model,
                        const exit_condition& exit, double target)
      : equations_(exit.gas->mixture(), model),
        contour_(model.contour),
        exit_(exit),
        target_(target) {
    constexpr double starting_mach = 1.05;
    const auto with_frozen_sound = [&](const auto& temperature, const auto& density,
                                       auto /*lift*/) {
      return equations_.state(temperature, temperature, density,
                              exit.gas->solve(temperature, density).amounts);
    };
    const auto start = flow_at_mach(with_frozen_sound, supply, starting_mach);
    position_ = log(throat_flux / start.mass_flux());
    unknowns_ = equations_.unknowns_of(start);
    constants_ = {throat_flux, supply.enthalpy, start.amounts};
    plain_constants_ = {value_of(throat_flux), value_of(supply.enthalpy),
                        plain_state(start).amounts};
  }

  /// The flow at the exit, which still depends on the exit's position: see pin_exit.
  [[nodiscard]] nozzle_exit<T> run() {
    if (remaining(value_of(position_), plain(), true) <= 0) {
      exit_.fail_to_reach(target_,
                          "it lies at the throat, where the finite-rate model does not start");
    }
    constexpr int max_steps = 50'000;
    // Steps in τ start short, next to the singular point. The error control then lengthens them, to
    // at most 0.5; one below 1e-12 means that it has failed.
    double step = 1e-4;
    auto segment = contour_.segments().begin();
    for (int count = 0; count < max_steps && step > 1e-12; ++count) {
      const double from = value_of(position_);
      while (from >= segment->end) {
        if (++segment == contour_.segments().end()) {
          return at_end_of_contour();
        }
      }
      length_ = contour_.throat_radius() / (2 * segment->wall_slope);
      const double to = std::min(from + step, segment->end);
      const auto trial = step_to(to);
      if (trial.error() <= 1) {
        if (remaining(to, trial.end(), true) <= 0) {
          return stop_within({from, to});
        }
        advance(trial, T(to));
        if (unknowns_[0] < std::log(coldest_expansion)) {
          exit_.fail_to_reach(target_, text("the gas would cool below ", coldest_expansion, " K"));
        }
      }
      step = trial.error() <= 1 && to == segment->end
                 ? step
                 : std::min((to - from) * trial.next_step_factor(), 0.5);
    }
    fail<solve_error>(coded("integration_stalled"),
                      "the finite-rate integration stalled at an area ratio of ",
                      std::exp(value_of(position_)));
  }

 private:
  static constexpr std::size_t size = nozzle_equations::size;
  template <class U>
  using unknowns = std::array<U, size>;

  [[nodiscard]] unknowns<double> plain() const {
    unknowns<double> values{};
    std::transform(unknowns_.begin(), unknowns_.end(), values.begin(),
                   [](const T& x) { return value_of(x); });
    return values;
  }

  [[nodiscard]] stiff_step<size> step_to(double position) const {
    constexpr double relative = 1e-6;
    const auto y = plain();
    unknowns<double> tolerance{relative, relative, relative};
    for (std::size_t j = nozzle_equations::first_amount; j < size; ++j) {
      // Each amount to 1e-5 of itself, with a floor so that trace species do not set the step.
      tolerance[j] = relative * (10 * std::abs(y[j]) + 0.1);  // of about 35 mol/kg in all
    }
    const auto f = [this]<class U>(const U& at, const unknowns<U>& x) {
      return equations_.slope(at, x, plain_constants_, length_);
    };
    return {f, value_of(position_), y, position - value_of(position_), tolerance};
  }

  void advance(const stiff_step<size>& step, const T& position) {
    unknowns_ = step.carry(
        [this](const T& at, const unknowns<T>& x) {
          return equations_.slope(at, x, constants_, length_);
        },
        position_, unknowns_, T(position - position_));
    position_ = position;
  }

  [[nodiscard]] double remaining(double position, const unknowns<double>& y, bool roughly) const {
    const double flux = plain_constants_.throat_flux;
    const auto flow = equations_.flow(position, y, plain_constants_).flow;
    return roughly ? exit_.roughly_remaining(flow, flux, target_)
                   : exit_.remaining(flow, flux, target_);
  }

  [[nodiscard]] nozzle_exit<T> stop_at(double position) {
    const auto last = step_to(position);
    if (!std::isfinite(last.error())) {
      fail<solve_error>("the last finite-rate step did not converge");
    }
    advance(last, exit_position<T>(position));
    return equations_.flow(position_, unknowns_, constants_);
  }

  [[nodiscard]] nozzle_exit<T> stop_within(interval bracket) {
    return stop_at(bracketed_root(
        [&](double position) { return remaining(position, step_to(position).end(), false); },
        bracket, 1e-11));
  }

  /// An area ratio up to 0.1 % beyond the contour's last is taken as its exit, since tabulated
  /// diameters are rounded.
  [[nodiscard]] nozzle_exit<T> at_end_of_contour() {
    const double end = value_of(position_);
    if (exit_.by_area && std::log(target_) < end + 1e-3) {
      return stop_at(std::log(target_));
    }
    exit_.fail_to_reach(
        target_,
        text("the contour ends at an area ratio of ", std::exp(end), " and a Pitot pressure of ",
             exit_.pitot(equations_.flow(end, plain(), plain_constants_).flow), " Pa"));
  }

  nozzle_equations equations_;
  const nozzle_contour& contour_;
  const exit_condition& exit_;
  double target_;
  nozzle_constants<T> constants_;
  nozzle_constants<double> plain_constants_;
  T position_{};
  unknowns<T> unknowns_{};
  double length_ = 0;  ///< of the present segment: see nozzle_equations::slope
};

}  // namespace aerometry::detail
