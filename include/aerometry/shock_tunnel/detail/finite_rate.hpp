#pragma once
// Expansion with finite-rate chemistry. The independent variable is τ = ln(A/A*), and the unknowns
// are ln T, ln u and the amounts. The equations are singular at frozen Mach 1, so the flow is kept
// in equilibrium up to 1.05.

#include <aerometry/gas/kinetics.hpp>
#include <aerometry/numeric/detail/ode.hpp>
#include <aerometry/shock_tunnel/detail/expansion.hpp>
#include <aerometry/shock_tunnel/nozzle_contour.hpp>

namespace aerometry::detail {

template <real_scalar T>
class finite_rate_expansion {
 public:
  finite_rate_expansion(const gas_state<T>& supply, const T& throat_flux,
                        const nozzle_contour& contour, rate_set rates, const exit_condition& exit,
                        double target)
      : mixture_(exit.solver->mixture()),
        mechanism_(mixture_, rates),
        contour_(contour),
        exit_(exit),
        target_(target),
        total_enthalpy_(supply.enthalpy),
        throat_flux_(throat_flux) {
    constexpr double starting_mach = 1.05;
    const auto start = flow_at_mach(reacting_gas{exit.solver}, supply, starting_mach);
    position_ = log(throat_flux / start.mass_flux());
    unknowns_[0] = log(start.temperature);
    unknowns_[1] = log(start.speed);
    std::copy(start.amounts.begin(), start.amounts.end(), unknowns_.begin() + 2);
  }

  /// The flow at the exit, which still depends on the exit's position: see pin_exit.
  [[nodiscard]] flow_state<T> run() {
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
      wall_slope_ = segment->wall_slope;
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
    fail<solve_error>("the finite-rate integration stalled at an area ratio of ",
                      std::exp(value_of(position_)));
  }

 private:
  static constexpr std::size_t size = 2 + kinetic_species.size();
  template <class U>
  using unknowns = std::array<U, size>;

  [[nodiscard]] unknowns<double> plain() const {
    unknowns<double> values{};
    std::transform(unknowns_.begin(), unknowns_.end(), values.begin(),
                   [](const T& x) { return value_of(x); });
    return values;
  }

  /// d/dτ of the unknowns, from continuity, momentum, energy and the gas law.
  template <real_scalar U>
  [[nodiscard]] unknowns<U> slope(const U& position, const unknowns<U>& y,
                                  const U& throat_flux) const {
    unknowns<U> slopes{};
    // ln T from 0 to 12 is 1 to 160,000 K.
    if (!(abs(y[0] - 6.0) < 6.0)) {  // a wild trial: no temperature to look the fits up at
      slopes.fill(U(std::numeric_limits<double>::quiet_NaN()));
      return slopes;
    }
    const U temperature = exp(y[0]);
    const U speed = exp(y[1]);
    const U widening = exp(0.5 * position);
    const auto amounts = std::span<const U>(y).subspan(2, mixture_.size());
    const auto changes = std::span<U>(slopes).subspan(2, mixture_.size());
    const auto properties = properties_at(mixture_, temperature);
    mechanism_.add_production(properties, temperature,
                              U(throat_flux / (speed * widening * widening)), amounts, changes);
    const U time = widening * (contour_.throat_radius() / (2 * wall_slope_)) / speed;  // dt/dτ
    U moles(0.0);
    U more_moles(0.0);
    U heat_capacity(0.0);  // over R
    U heat_taken(0.0);     // over R T
    for (std::size_t j = 0; j < amounts.size(); ++j) {
      changes[j] *= time;
      moles += amounts[j];
      more_moles += changes[j];
      heat_capacity += amounts[j] * properties[j].heat_capacity;
      heat_taken += changes[j] * properties[j].enthalpy;
    }
    const U kinetic = speed * speed / (molar_gas_constant * temperature);
    slopes[1] = (1.0 + heat_taken / heat_capacity - more_moles / moles) /
                (kinetic / moles - kinetic / heat_capacity - 1.0);
    slopes[0] = -(heat_taken + kinetic * slopes[1]) / heat_capacity;
    return slopes;
  }

  [[nodiscard]] stiff_step<size> step_to(double position) const {
    constexpr double relative = 1e-6;
    const auto y = plain();
    unknowns<double> tolerance{relative, relative};
    for (std::size_t j = 2; j < size; ++j) {
      // Each amount to 1e-5 of itself, with a floor so that trace species do not set the step.
      tolerance[j] = relative * (10 * std::abs(y[j]) + 0.1);  // of about 35 mol/kg in all
    }
    const auto f = [this]<class U>(const U& at, const unknowns<U>& x) {
      return slope(at, x, U(value_of(throat_flux_)));
    };
    return {f, value_of(position_), y, position - value_of(position_), tolerance};
  }

  void advance(const stiff_step<size>& step, const T& position) {
    unknowns_ =
        step.carry([this](const T& at, const unknowns<T>& x) { return slope(at, x, throat_flux_); },
                   position_, unknowns_, T(position - position_));
    position_ = position;
  }

  /// The speed comes from the energy equation, so that mass and energy hold to rounding.
  template <real_scalar U>
  [[nodiscard]] flow_state<U> flow_of(const U& position, const unknowns<U>& y, const U& throat_flux,
                                      const U& total_enthalpy) const {
    const U temperature = exp(y[0]);
    per_species<U> amounts;
    for (std::size_t j = 0; j < mixture_.size(); ++j) {
      amounts.push_back(y[2 + j] > 0.0 ? y[2 + j] : U(0.0));
    }
    const U speed =
        with_speed(frozen_at(mixture_, temperature, U(1.0), amounts), total_enthalpy).speed;
    return {frozen_at(mixture_, temperature, U(throat_flux * exp(-position) / speed), amounts),
            speed};
  }

  [[nodiscard]] double remaining(double position, const unknowns<double>& y, bool roughly) const {
    const double flux = value_of(throat_flux_);
    const auto flow = flow_of(position, y, flux, value_of(total_enthalpy_));
    return roughly ? exit_.roughly_remaining(flow, flux, target_)
                   : exit_.remaining(flow, flux, target_);
  }

  [[nodiscard]] flow_state<T> stop_at(double position) {
    const auto last = step_to(position);
    if (!std::isfinite(last.error())) {
      fail<solve_error>("the last finite-rate step did not converge");
    }
    advance(last, exit_position<T>(position));
    return flow_of(position_, unknowns_, throat_flux_, total_enthalpy_);
  }

  [[nodiscard]] flow_state<T> stop_within(interval bracket) {
    return stop_at(bracketed_root(
        [&](double position) { return remaining(position, step_to(position).end(), false); },
        bracket, 1e-11));
  }

  /// An area ratio up to 0.1 % beyond the contour's last is taken as its exit, since tabulated
  /// diameters are rounded.
  [[nodiscard]] flow_state<T> at_end_of_contour() {
    const double end = value_of(position_);
    if (exit_.by_area && std::log(target_) < end + 1e-3) {
      return stop_at(std::log(target_));
    }
    exit_.fail_to_reach(
        target_,
        text("the contour ends at an area ratio of ", std::exp(end), " and a Pitot pressure of ",
             exit_.pitot(flow_of(end, plain(), value_of(throat_flux_), value_of(total_enthalpy_))),
             " Pa"));
  }

  const gas_mixture& mixture_;
  reaction_mechanism mechanism_;
  const nozzle_contour& contour_;
  const exit_condition& exit_;
  double target_;
  T total_enthalpy_;
  T throat_flux_;
  T position_{};
  unknowns<T> unknowns_{};
  double wall_slope_ = 1;
};

}  // namespace aerometry::detail
