#pragma once
// The bodies of shock_tunnel/wanted_state.hpp.

#include <aerometry/numeric/detail/build_mode.hpp>
#include <aerometry/numeric/detail/newton.hpp>
#include <aerometry/shock_tunnel/wanted_state.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace aerometry::detail {

/// ln of the wanted quantities at a fill pressure, fill temperature and shock speed, with the
/// derivatives by those in directions 0 to 2.
[[nodiscard]] inline std::vector<tunnel_dual> reached_logarithms(
    gas_model& gas, const std::vector<shock_quantity>& wanted, const tube_shot<double>& shot) {
  auto states = solve_incident<tunnel_dual>(gas, {tunnel_dual::variable(shot.fill_pressure, 0),
                                                  tunnel_dual::variable(shot.fill_temperature, 1),
                                                  tunnel_dual::variable(shot.shock_speed, 2)});
  if (std::ranges::max(wanted) >= shock_quantity::reflected_pressure) {
    solve_reflected(gas, states);
  }
  std::vector<tunnel_dual> logarithms;
  logarithms.reserve(wanted.size());
  for (const auto quantity : wanted) {
    logarithms.push_back(log(quantity_of(states, quantity)));
  }
  return logarithms;
}

AEROMETRY_INLINE shock_search::shock_search(const shock_request<double>& request,
                                            const shock_model& model)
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
  fail("wanted state: no ", request.shock_speed ? "fill pressure" : "shock", " gives it", refusal_);
}

AEROMETRY_INLINE bool shock_search::converges_from(double mach) {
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
    last.jacobian(i, 0) = reached_[i].derivative(0);
    last.jacobian(i, x.size() - 1) = reached_[i].derivative(request_.shock_speed ? 0 : 2);
  }
  factors = lu_factors(last.jacobian);
  return size(last.values) < 1e-6;
}

AEROMETRY_INLINE linearised<shock_search::point> shock_search::misses(const point& x) {
  shot = {request_.fill_pressure.value_or(std::exp(x.front())), request_.fill_temperature,
          request_.shock_speed.value_or(sound_speed_ * (1 + std::exp(x.back())))};
  linearised<point> result{point(x.size(), std::numeric_limits<double>::quiet_NaN()),
                           matrix(x.size(), x.size())};
  if (const auto refusal = refusal_of([&] {
        require(request_.fill_pressure || std::abs(std::log10(shot.fill_pressure) - 3) < 5,
                "a fill pressure outside 0.01 Pa to 100 MPa");
        reached_ = reached_logarithms(gas_, quantities_, shot);
      })) {
    refusal_ = "; the search was stopped by " + refusal->text();
    return result;
  }
  for (std::size_t i = 0; i < x.size(); ++i) {
    result.values[i] = reached_[i].value() - std::log(request_.wanted[i].value);
    result.jacobian(i, 0) = reached_[i].derivative(0) * shot.fill_pressure;
    if (!request_.shock_speed) {
      result.jacobian(i, x.size() - 1) =
          reached_[i].derivative(2) * (shot.shock_speed - sound_speed_);
    }
  }
  return result;
}

}  // namespace aerometry::detail
