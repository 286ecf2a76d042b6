#pragma once
// The inverse of shock_states: the shock speed, the fill pressure or both for a wanted state.

#include <aerometry/numeric/detail/hide_macros.hpp>

#include <aerometry/numeric/roots.hpp>
#include <aerometry/shock_tunnel/shock_states.hpp>

#include <limits>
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

/// ln of the wanted quantities at a fill pressure, fill temperature and shock speed, with the
/// derivatives by those in directions 0 to 2.
[[nodiscard]] inline std::vector<tunnel_dual> reached_logarithms(
    gas_model& gas, const std::vector<shock_quantity>& wanted, const tube_shot<double>& shot) {
  auto states = solve_incident<tunnel_dual>(gas, {tunnel_dual::variable(shot.fill_pressure, 0),
                                                  tunnel_dual::variable(shot.fill_temperature, 1),
                                                  tunnel_dual::variable(shot.shock_speed, 2)});
  const auto& incident = states.incident;
  const auto& reflected =
      *std::max_element(wanted.begin(), wanted.end()) < shock_quantity::reflected_pressure
          ? incident
          : solve_reflected(gas, states);
  const std::array all{incident.pressure,  incident.temperature,  incident.density, incident.speed,
                       reflected.pressure, reflected.temperature, reflected.density};
  std::vector<tunnel_dual> logarithms;
  logarithms.reserve(wanted.size());
  for (const auto quantity : wanted) {
    logarithms.push_back(log(all.at(static_cast<std::size_t>(quantity))));
  }
  return logarithms;
}

/// Newton's search on plain numbers. The unknowns are ln(p₁) and ln(Mach - 1), those of them that
/// the request leaves out, so no step leads to a subsonic shock.
class shock_search {
 public:
  shock_search(const shock_request<double>& request, const shock_model& model)
      : request_(request),
        mixture_(model.mixture()),
        gas_(mixture_, model.chemistry == shock_chemistry::frozen),
        sound_speed_(in_stage("fill", [&] {
          return unreacted_state(mixture_, 1e5, request.fill_temperature).sound_speed;
        })) {
    for (const auto& each : request.wanted) {
      quantities_.push_back(each.quantity);
    }
    // A reactive fill has no weak shocks, and a light gas no strong ones within the fits.
    for (const double mach : {3.0, 7.0, 1.5, 12.0}) {
      if (converges_from(mach)) {
        return;
      }
    }
    fail("wanted state: no ", request.shock_speed ? "fill pressure" : "shock", " gives it",
         refusal_);
  }

  tube_shot<double> shot;
  std::vector<tunnel_dual> reached;  ///< from reached_logarithms
  lu_factors factors;  ///< of their derivatives by the pressure and speed that are sought

 private:
  using point = std::vector<double>;

  [[nodiscard]] bool converges_from(double mach) {
    point x;
    if (!request_.fill_pressure) {
      x.push_back(std::log(1e4));
    }
    if (!request_.shock_speed) {
      x.push_back(std::log(mach - 1));
    }
    const auto size = [](const point& step) { return length_of(step); };
    const auto judge = [&](const auto& /*current*/, const point& step, int /*iteration*/) {
      return step_verdict{size(step) < 1e-7, std::min(1.0, 1.5 / size(step))};
    };
    const auto is_progress = [&](const point& correction, const point& step, int /*halvings*/) {
      return size(correction) < size(step);
    };
    if (!newton_iterate(
             x, 40, [this](const point& at) { return misses(at); }, judge, is_progress)
             .converged()) {
      return false;
    }
    auto last = misses(x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      last.jacobian(i, 0) = reached[i].derivative(0);
      last.jacobian(i, x.size() - 1) = reached[i].derivative(request_.shock_speed ? 0 : 2);
    }
    factors = lu_factors(last.jacobian);
    return size(last.values) < 1e-6;
  }

  /// NaN where there is no state, which makes the search step back.
  [[nodiscard]] linearised<point> misses(const point& x) {
    shot = {request_.fill_pressure.value_or(std::exp(x.front())), request_.fill_temperature,
            request_.shock_speed.value_or(sound_speed_ * (1 + std::exp(x.back())))};
    linearised<point> result{point(x.size(), std::numeric_limits<double>::quiet_NaN()),
                             matrix(x.size(), x.size())};
    if (const auto refusal = refusal_of([&] {
          require(request_.fill_pressure || std::abs(std::log10(shot.fill_pressure) - 3) < 5,
                  "a fill pressure outside 0.01 Pa to 100 MPa");
          reached = reached_logarithms(gas_, quantities_, shot);
        })) {
      refusal_ = "; the search was stopped by " + refusal->text();
      return result;
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      result.values[i] = reached[i].value() - std::log(request_.wanted[i].value);
      result.jacobian(i, 0) = reached[i].derivative(0) * shot.fill_pressure;
      if (!request_.shock_speed) {
        result.jacobian(i, x.size() - 1) =
            reached[i].derivative(2) * (shot.shock_speed - sound_speed_);
      }
    }
    return result;
  }

  shock_request<double> request_;
  gas_mixture mixture_;
  gas_model gas_;
  double sound_speed_;
  std::vector<shock_quantity> quantities_;
  std::string refusal_;
};

}  // namespace detail

/// The run that gives the wanted state; pass it to shock_states for all the rest. What is found has
/// exact sensitivities to what is given. Throws input_error if no run gives the state.
template <real_scalar T>
[[nodiscard]] tube_shot<T> shot_for(const shock_request<T>& request,
                                    const shock_model& model = {}) {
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
  const detail::shock_search found(plain, model);

  // The implicit-function theorem: the unknowns move so as to keep the wanted values.
  std::vector<T> moves;
  for (std::size_t i = 0; i < unknowns; ++i) {
    moves.push_back(detail::variation(T(log(request.wanted[i].value) -
                                        found.reached[i].derivative(0) * shot.fill_pressure -
                                        found.reached[i].derivative(1) * shot.fill_temperature -
                                        found.reached[i].derivative(2) * shot.shock_speed)));
  }
  found.factors.solve(moves);
  return {request.fill_pressure.value_or(found.shot.fill_pressure + moves.front()),
          request.fill_temperature,
          request.shock_speed.value_or(found.shot.shock_speed + moves.back())};
}

}  // namespace aerometry

#include <aerometry/numeric/detail/restore_macros.hpp>
