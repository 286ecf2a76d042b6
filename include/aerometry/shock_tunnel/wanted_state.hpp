#pragma once
// The inverse of shock_states: the shock speed, the fill pressure or both for a wanted state.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/roots.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>

#include <optional>
#include <vector>

namespace aerometry {

/// What can be asked of a shock tube.
enum class shock_quantity {
  incident_pressure,
  incident_temperature,
  incident_density,
  incident_flow_speed,
  reflected_pressure,
  reflected_temperature,
  reflected_density
};

/// One condition on the run.
template <real_scalar T>
struct wanted_value {
  shock_quantity quantity{};
  T value{};  ///< in SI
};

/// A run of which the fill pressure, the shock speed or both are left out, with a wanted value for
/// each that is.
template <real_scalar T>
struct shock_request {
  std::optional<T> fill_pressure{};  ///< Pa
  T fill_temperature{};              ///< K
  std::optional<T> shock_speed{};    ///< m/s
  std::vector<wanted_value<T>> wanted{};
};

namespace detail {

template <real_scalar T>
[[nodiscard]] T quantity_of(const shock_conditions<T>& states, shock_quantity wanted) {
  const auto& incident = states.incident;
  const gas_state<T>& last = states.reflected ? *states.reflected : incident;
  return *std::array{&incident.pressure, &incident.temperature, &incident.density, &incident.speed,
                     &last.pressure,     &last.temperature,     &last.density}
              .at(static_cast<std::size_t>(wanted));
}

/// Newton's search on plain numbers. The unknowns are ln(p₁) and ln(Mach - 1), those of them that
/// the request leaves out, so no step leads to a subsonic shock.
class shock_search {
 public:
  shock_search(const shock_request<double>& request, const shock_model& model);

  tube_shot<double> shot;
  lu_factors factors;  ///< of ∂ln(wanted) by the pressure and the speed that are sought

 private:
  using point = std::vector<double>;

  [[nodiscard]] bool converges_from(double mach);

  /// NaN where there is no state, which makes the search step back.
  [[nodiscard]] linearised<point> misses(const point& x);

  shock_request<double> request_;
  gas_mixture mixture_;
  gas_model gas_;
  double sound_speed_;
  std::vector<shock_quantity> quantities_;
  std::vector<tunnel_dual> reached_;  ///< from reached_logarithms
  std::string refusal_;
};

}  // namespace detail

/// The run that gives the wanted state; pass it to shock_states for all the rest. What is found has
/// exact sensitivities to what is given. Throws input_error if no run gives the state.
/// `fractions` are as for shock_states.
template <real_scalar T>
[[nodiscard]] tube_shot<T> shot_for(const shock_request<T>& request, const shock_model& model = {},
                                    const gas_fractions<T>& fractions = {}) {
  static_assert(detail::derivative_order<T> <= 1, "shot_for gives first derivatives only.");
  const std::size_t unknowns = (request.fill_pressure ? 0U : 1U) + (request.shock_speed ? 0U : 1U);
  detail::require(unknowns > 0 && unknowns == request.wanted.size(), "there are ",
                  request.wanted.size(), " wanted value(s) for ", unknowns,
                  " unknown(s); leave out the shock speed, the fill pressure or both, with one "
                  "wanted value for each");
  tube_shot<T> shot{request.fill_pressure.value_or(T(1.0)), request.fill_temperature,
                    request.shock_speed.value_or(T(1.0))};
  detail::validate(shot);
  const auto plain_if = [](bool given, const T& x) {
    return given ? std::optional<double>(value_of(x)) : std::nullopt;
  };
  shock_request<double> plain{plain_if(request.fill_pressure.has_value(), shot.fill_pressure),
                              value_of(shot.fill_temperature),
                              plain_if(request.shock_speed.has_value(), shot.shock_speed)};
  for (const auto& [quantity, value] : request.wanted) {
    detail::require_positive(value, "a wanted value");
    plain.wanted.push_back({quantity, value_of(value)});
  }
  auto own = model;
  own.test_gas = with_fractions(model.test_gas, fractions);
  const detail::shock_search found(plain, own);

  // The implicit-function theorem: the unknowns move so as to keep the wanted values.
  std::vector<T> moves(unknowns, T(0.0));
  if constexpr (differentiable<T>) {
    const auto states = shock_states<T>(
        {request.fill_pressure.value_or(T(found.shot.fill_pressure)), request.fill_temperature,
         request.shock_speed.value_or(T(found.shot.shock_speed))},
        model, fractions);
    std::ranges::transform(request.wanted, moves.begin(), [&](const wanted_value<T>& each) {
      return detail::variation(T(log(each.value / detail::quantity_of(states, each.quantity))));
    });
    found.factors.solve(moves);
  }
  return {request.fill_pressure.value_or(found.shot.fill_pressure + moves.front()),
          request.fill_temperature,
          request.shock_speed.value_or(found.shot.shock_speed + moves.back())};
}

}  // namespace aerometry

#ifndef AEROMETRY_COMPILED
#include <aerometry/shock_tunnel/detail/wanted_state.inl>
#endif

#include <aerometry/numeric/detail/restore_macros.hpp>
